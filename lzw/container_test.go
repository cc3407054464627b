package lzw_test

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

func TestOverheadOnTinyInputs(t *testing.T) {
	t.Parallel()
	data := sample.Random(1, 300)
	for level := range lzw.BestCompression + 1 {
		for size := 0; size <= len(data); size += stride(13) {
			if overhead := len(must(lzw.Compress(nil, data[:size], level))) - size; overhead > 32 {
				t.Fatalf("level %d adds %d bytes to %d", level, overhead, size)
			}
		}
	}
}

func TestOverheadOnRandomData(t *testing.T) {
	t.Parallel()
	data := sample.Random(1, 8<<20/stride(128)+1)
	// Lengths in records grow at powers of two, and blocks end there.
	for power := 128; power < len(data); power *= 2 {
		for _, size := range []int{power * 3 / 4, power - 20, power, power + 1} {
			if overhead := len(must(lzw.Compress(nil, data[:size],
				lzw.DefaultCompression))) - size; overhead > 32+size/5000 {
				t.Errorf("%d bytes added to %d", overhead, size)
			}
		}
	}
}

// manyBlocks is a stream of count tiny blocks. An index follows every 1024.
func manyBlocks(count int) file {
	return storedFile(2, sample.Random(1, 2*count), 2)
}

func TestManyBlocks(t *testing.T) {
	t.Parallel()
	for _, count := range []int{1023, 1024, 1025, 2048, 2049, 3500} {
		if testing.Short() && count > 1025 {
			break
		}
		t.Run(fmt.Sprint(count), func(t *testing.T) {
			f := manyBlocks(count)
			if got := len(f.blocks(t)); got != count {
				t.Fatalf("%d blocks", got)
			}
			checkSound(t, f)
			checkSound(t, joined(f, padding(5), f))
		})
	}
}

func TestFlushThenCloseOnAFullIndex(t *testing.T) {
	t.Parallel()
	checkSound(t, pack(t, lzw.WriterConfig{Method: lzw.MethodStored, BlockSize: kib, Threads: 2},
		make([]byte, 1024*kib), nil))
}

func TestDamagedIndex(t *testing.T) {
	t.Parallel()
	f := manyBlocks(1030)
	blocks := f.blocks(t)
	_, start := bounds(blocks[1023])
	end, _ := bounds(blocks[1024])
	for name, damaged := range map[string][]byte{
		"overwritten": overwritten(f.packed, start+100, start+104),
		"dropped":     spliced(f.packed, start, end, nil),
		"repeated":    spliced(f.packed, start, start, f.packed[start:end]),
	} {
		for reader, read := range readers {
			got, err := read(damaged)
			wantError(t, name+": "+reader, err, lzw.ErrCorrupt)
			if !bytes.HasPrefix(f.original, got) {
				t.Errorf("%s: %s handed out wrong bytes", name, reader)
			}
		}
		wantRecovery(t, name, damaged, f.original)
	}
	for _, size := range []int{start, end} {
		for reader, read := range readers {
			if _, err := read(f.packed[:size]); !isDamage(err) {
				t.Errorf("cut to %d bytes: %s gave error %v", size, reader, err)
			}
		}
		wantRecovery(t, "cut at the index", f.packed[:size], f.original[:2048], unknownAt(2048))
	}
	loss := lossOf(blocks[1023:1025]...)
	wantRecovery(t, "the index and its neighbours", spliced(f.packed, start-2, end+1, nil), zeroed(f.original, loss),
		loss)
}

func TestZeroPadding(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 2)
	for _, size := range []int{1, 2, 512, 4096, 4097, 4098, 10240} {
		checkSound(t, joined(f, padding(size)))
		checkSound(t, joined(f, padding(size), pack(t, smallBlocks), padding(size), f, f))
	}
}

func TestTrailingBytes(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 2)
	secondTail := string(f.packed[len(f.packed)-1] + 1) // It leads back to the end's start too.
	for _, trailing := range []string{secondTail, "x", "\n", "more than a header's worth", "\x00\x00x", "\x89LZX..."} {
		damaged := append(slices.Clone(f.packed), trailing...)
		got, err := readers["Reader"](damaged)
		wantBytes(t, "before the trailing bytes", got, nil, f.original)
		wantError(t, "Reader", err, lzw.ErrHeader)
		wantMessage(t, err, fmt.Sprint("trailing bytes after the end of the stream, at byte ", len(f.packed)))
		_, err = listBlocks(bytes.NewReader(damaged))
		wantError(t, "Blocks", err, lzw.ErrHeader)
		_, err = openAt(damaged)
		wantMessage(t, err, "trailing bytes")
	}
}

func TestForeignInput(t *testing.T) {
	t.Parallel()
	for _, input := range []string{"x", "plain text, long enough", "\x1f\x8b\x08\x00\x00\x00\x00\x00",
		"\x00" + string(pack(t, smallBlocks).packed)} {
		for reader, read := range readers {
			_, err := read([]byte(input))
			wantError(t, reader, err, lzw.ErrHeader)
			wantMessage(t, err, "not a plzw stream")
		}
	}
}

func TestBlocksSeeksOverPayloads(t *testing.T) {
	t.Parallel()
	f := pack(t, lzw.WriterConfig{Method: lzw.MethodStored, BlockSize: 100 * kib}, make([]byte, 300*kib))
	counted := &countingFile{Reader: bytes.NewReader(f.packed)}
	got, err := listBlocks(io.NewSectionReader(counted, 0, int64(len(f.packed))))
	want, pipeErr := listBlocks(plainReader{bytes.NewReader(f.packed)})
	if err != nil || pipeErr != nil || len(got) != 3 || !slices.Equal(got, want) || counted.read.Load() > kib {
		t.Errorf("read %d bytes for %v, %v; without seeking %v, %v", counted.read.Load(), got, err, want, pipeErr)
	}
	_, err = listBlocks(bytes.NewReader(f.packed[:len(f.packed)/2]))
	wantError(t, "a cut payload", err, io.ErrUnexpectedEOF)
}
