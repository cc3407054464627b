package lzw_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// sharedShare returns the share of b's compressed bytes that lie in payloads which a has too.
func sharedShare(t *testing.T, a, b file) float64 {
	t.Helper()
	payloads, shared := map[string]bool{}, 0
	for _, span := range a.pieceSpans(t) {
		payloads[string(a.packed[span[0]:span[1]])] = true
	}
	for _, span := range b.pieceSpans(t) {
		if payloads[string(b.packed[span[0]:span[1]])] {
			shared += span[1] - span[0]
		}
	}
	return float64(shared) / float64(len(b.packed))
}

var newLine = []byte("one more line at the top\n")

func TestRsyncableBlocksSurviveChanges(t *testing.T) {
	t.Parallel()
	const blockSize = 16 * kib
	config := lzw.WriterConfig{Method: lzw.MethodClassic, Code: lzw.CodeFlat, Rsyncable: true, BlockSize: blockSize}
	for name, data := range map[string][]byte{"text": longText(40 * blockSize), "numbers": numbers(100000),
		"random": sample.Random(1, 40*blockSize)} {
		f := pack(t, config, data)
		checkSound(t, f)
		for change, changed := range map[string][]byte{
			"a line in front":    slices.Concat(newLine, data),
			"much put in":        spliced(data, 5*blockSize, 5*blockSize, refrain(1, blockSize*3/2)),
			"a stretch left out": spliced(data, 5*blockSize, 7*blockSize+1234, nil),
		} {
			if share := sharedShare(t, f, pack(t, config, changed)); share < 0.8 {
				t.Errorf("%s with %s: %.2f of the output is the same", name, change, share)
			}
		}
		blocks := f.blocks(t)
		for _, b := range blocks[:len(blocks)-1] {
			if b.Size < blockSize/3 || b.Size > blockSize {
				t.Errorf("%s: a block of %d bytes", name, b.Size)
			}
		}
	}
}

func TestRsyncableBlocksEndAfterTheLastFlush(t *testing.T) {
	t.Parallel()
	config := lzw.WriterConfig{Rsyncable: true, BlockSize: kib}
	for _, size := range []int{1, 500, kib - 1, kib} {
		checkSound(t, pack(t, config, slices.Collect(slices.Chunk(longText(8*kib), size))...))
	}
}

func TestRsyncableOnRealData(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("too large for -short")
	}
	var all bytes.Buffer
	for _, each := range sample.Corpus(t, "silesia") {
		all.Write(each.Data[:min(len(each.Data), 6_000_000, 22_000_000-all.Len())])
	}
	data, config := all.Bytes(), lzw.WriterConfig{Threads: lzw.AllCores}
	plain := pack(t, config, data)
	config.Rsyncable = true
	f := pack(t, config, data)
	share, growth := sharedShare(t, f, pack(t, config, slices.Concat(newLine, data))),
		float64(len(f.packed))/float64(len(plain.packed))
	t.Logf("%.3f of the output is the same, for %.3f times the size", share, growth)
	if share < 0.8 || growth > 1.05 {
		t.Fail()
	}
}
