package lzw_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// shortLog returns the lines of a web server's log, of about 70 bytes each.
func shortLog(count int) (lines [][]byte) {
	rng := rand.New(rand.NewPCG(1, 1))
	paths := []string{"users", "orders", "items", "search"}
	for i := range count {
		lines = append(lines, fmt.Appendf(nil, "2026-03-01T12:%02d:%02dZ INFO GET /api/v1/%s/%d status=200 took=%dms\n",
			i/600%60, i/10%60, paths[rng.IntN(len(paths))], rng.IntN(10000), rng.IntN(100)))
	}
	return lines
}

// flushedSizes returns the sizes of a log that is flushed after every line, and of the same in gzip.
func flushedSizes(t *testing.T, lines [][]byte) (ours, theirs int) {
	t.Helper()
	f := pack(t, lzw.WriterConfig{}, append(lines, nil)...)
	checkSound(t, f)
	var zipped bytes.Buffer
	z := gzip.NewWriter(&zipped)
	for _, line := range lines {
		must(z.Write(line))
		succeed(t, z.Flush())
	}
	succeed(t, z.Close())
	return len(f.packed), zipped.Len()
}

func TestFlushedLogsAreNearGzip(t *testing.T) {
	t.Parallel()
	check := func(t *testing.T, ours, theirs int) {
		t.Helper()
		t.Logf("%d bytes, or %.3f of gzip's", ours, float64(ours)/float64(theirs))
		if ours > theirs+theirs/4 {
			t.Errorf("%d bytes, over 1.25 times gzip's %d", ours, theirs)
		}
	}
	t.Run("short lines", func(t *testing.T) {
		ours, theirs := flushedSizes(t, shortLog(5000))
		check(t, ours, theirs)
	})
	t.Run("corpus", func(t *testing.T) {
		var ourTotal, theirTotal int
		for _, log := range sample.Corpus(t, "logs") {
			ours, theirs := flushedSizes(t, slices.Collect(bytes.Lines(log.Data)))
			ourTotal, theirTotal = ourTotal+ours, theirTotal+theirs
		}
		check(t, ourTotal, theirTotal)
	})
}

// A new Huffman code's description can be longer than a line. If that made the
// piece plain, every few dozen lines would not shrink.
func TestShortLinesKeepTheirDictionary(t *testing.T) {
	t.Parallel()
	for seed := range uint64(8) {
		rng, paths := rand.New(rand.NewPCG(seed, 1)), []string{"users", "orders", "items"}
		var lines [][]byte
		for i := range 2000 {
			line := fmt.Appendf(nil, "2026-03-01T12:%02d:%02d.%03dZ INFO GET /api/%s/%d status=200 took=%dms\n",
				i/600%60, i/10%60, rng.IntN(1000), paths[rng.IntN(len(paths))], rng.IntN(10000), rng.IntN(100))
			lines = append(lines, line[seed%2*24:])
		}
		if ours, theirs := flushedSizes(t, lines); ours > theirs+theirs/5 {
			t.Errorf("seed %d: %d bytes, and gzip takes %d", seed, ours, theirs)
		}
	}
}

// oddLines returns short lines that a log's codes would lengthen.
func oddLines(seed uint64) map[string][]byte {
	var chinese []byte
	for rng := rand.New(rand.NewPCG(seed, 2)); len(chinese) < 100; {
		chinese = utf8.AppendRune(chinese, 0x4E00+rng.Int32N(0x5000))
	}
	return map[string][]byte{"Chinese": chinese, "binary": sample.Random(seed, 100)}
}

func TestALineThatDoesNotShrinkKeepsTheDictionary(t *testing.T) {
	t.Parallel()
	lines := shortLog(300)
	log := slices.Concat(lines...)
	for name, odd := range oddLines(1) {
		for level := lzw.BestSpeed; level <= lzw.BestCompression; level++ {
			// repeat returns what the log takes the second time.
			repeat := func(between ...[]byte) int {
				var out bytes.Buffer
				z, before := must(lzw.NewWriterLevel(&out, level)), 0
				for _, part := range slices.Concat(between, lines, between, [][]byte{log}) {
					before = out.Len()
					must(z.Write(part))
					succeed(t, z.Flush())
				}
				return out.Len() - before
			}
			if usual, got := repeat(), repeat(odd); got > usual+usual/10+len(odd) {
				t.Errorf("level %d: the repeat takes %d bytes after a %s line, and %d without", level, got, name, usual)
			}
		}
	}
}

func TestALogWithOddLinesIsNearGzip(t *testing.T) {
	t.Parallel()
	for name := range oddLines(0) {
		var lines [][]byte
		for i, line := range shortLog(3000) {
			lines = append(lines, line)
			if i%10 == 9 {
				lines = append(lines, oddLines(uint64(i))[name])
			}
		}
		ours, theirs := flushedSizes(t, lines)
		t.Logf("%s: %.3f of gzip's size", name, float64(ours)/float64(theirs))
		if ours > theirs+theirs/5 {
			t.Errorf("%s: %d bytes, over 1.2 times gzip's %d", name, ours, theirs)
		}
	}
}

func TestAFlushedWriterHoldsLittleMemory(t *testing.T) {
	const writers, most = 3, 4 << 20
	data := sample.Text(1, 512*kib)
	for _, size := range []int{300, 64 * kib, 250 * kib, 512 * kib} {
		var held [writers]*lzw.Writer
		before := sample.LiveHeap()
		for i := range held {
			held[i] = lzw.NewWriter(io.Discard)
			for message := range slices.Chunk(data, size) {
				if i == 0 {
					must(held[i].ReadFrom(bytes.NewReader(message)))
				} else {
					must(held[i].Write(message))
				}
				succeed(t, held[i].Flush())
			}
		}
		each := (sample.LiveHeap() - before) / writers
		t.Logf("flushes of %d: %d KiB", size, each/kib)
		if each > most {
			t.Errorf("flushed every %d bytes, a Writer holds %d", size, each)
		}
		runtime.KeepAlive(held)
	}
}

func TestFlushKeepsTheDictionary(t *testing.T) {
	t.Parallel()
	for name, config := range everyScheme {
		if config.Method == lzw.MethodStored {
			continue
		}
		line := sample.Random(1, 20) // A first part that does not shrink must not make its block stored.
		f := pack(t, config, slices.Repeat([][]byte{line}, 12)...)
		checkSound(t, f)
		if blocks := f.blocks(t); blocks[10].CompressedSize >= len(line) {
			t.Errorf("%s: a repeated line takes %d bytes", name, blocks[10].CompressedSize)
		}
	}
}

func TestBlocksHasABoundaryAtEachFlush(t *testing.T) {
	t.Parallel()
	sizes := []int{1, 1022, 1, 1, 2 * kib, 1023, 5}
	want := []lzw.BlockInfo{
		{Size: 1}, {Size: 1022, Continues: true}, {Size: 1, Continues: true}, {Size: 1}, {Size: 1023, Continues: true},
		{Size: kib}, {Size: 1}, {Size: 1023, Continues: true}, {Size: 5},
	}
	var parts [][]byte
	for _, size := range sizes {
		parts = append(parts, refrain(1, size))
	}
	f := pack(t, smallBlocks, parts...)
	checkSound(t, f)
	if got := f.blocks(t); !slices.EqualFunc(got, want,
		func(a, b lzw.BlockInfo) bool { return a.Size == b.Size && a.Continues == b.Continues }) {
		t.Errorf("the blocks are %+v", got)
	}
}

func TestABlockEndsAtItsMostParts(t *testing.T) {
	t.Parallel()
	const most = 1 << 16
	f := pack(t, lzw.WriterConfig{Method: lzw.MethodStored},
		slices.Collect(slices.Chunk(sample.Random(1, most+2), 1))...)
	checkSound(t, f)
	if blocks := f.blocks(t); !blocks[most-1].Continues || blocks[most].Continues {
		t.Errorf("around the limit the blocks are %+v", blocks[most-1:])
	}
}

func TestAFlushOfManyPiecesThatShrinkToNothing(t *testing.T) {
	t.Parallel()
	checkSound(t, pack(t, lzw.WriterConfig{}, first, make([]byte, 2*pieceSize+1), second))
}

func TestFlushesOfManyPiecesWithThreads(t *testing.T) {
	t.Parallel()
	data := longText(5 * pieceSize)
	parts := [][]byte{data[:10], data[:pieceSize+1], data[:pieceSize], data, data[:100], data[:2*pieceSize], nil}
	config := lzw.WriterConfig{Method: lzw.MethodClassic, Code: lzw.CodeFlat, BlockSize: 3 * pieceSize}
	f := pack(t, config, parts...)
	checkSound(t, f)
	config.Threads = 2
	wantBytes(t, "with threads", pack(t, config, parts...).packed, nil, f.packed)
	got, err := readStream(lzw.ReaderConfig{Threads: 2}, bytes.NewReader(f.packed))
	wantBytes(t, "a seekable input", got, err, f.original)
}
