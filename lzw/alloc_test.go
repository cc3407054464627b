package lzw_test

import (
	"bytes"
	"cmp"
	"io"
	"runtime"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// allocated returns how many bytes work allocates.
func allocated(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// steadyAllocations counts what work allocates once its buffers have grown.
func steadyAllocations(work func()) float64 {
	for range 5 {
		work()
	}
	return testing.AllocsPerRun(10, work)
}

func TestReuseAllocatesNothing(t *testing.T) {
	blockSize := 16 * kib / stride(16)
	data := slices.Concat(sample.Text(1, 5*blockSize), sample.Random(2, blockSize+100))
	for name, config := range everyScheme {
		for threads := 1; threads <= 2; threads++ {
			config.BlockSize, config.Threads = blockSize, threads
			packed := slices.Repeat(pack(t, config, data).packed, 2)
			var input bytes.Reader

			w := newWriter(t, config, io.Discard)
			writing := steadyAllocations(func() {
				w.Reset(io.Discard)
				input.Reset(data[kib:])
				must(w.Write(data[:kib]))
				must(w.ReadFrom(&input))
				succeed(t, cmp.Or(w.Flush(), w.Close()))
			})

			r, buffer := newReader(t, lzw.ReaderConfig{Threads: threads}, bytes.NewReader(packed)), make([]byte, kib)
			reading := steadyAllocations(func() {
				input.Reset(packed)
				succeed(t, r.Reset(&input))
				must(r.Read(buffer))
				must(r.WriteTo(io.Discard))
				succeed(t, r.Close())
			})
			if writing > 0 || reading > 0 {
				t.Errorf("%s, %d threads: %v allocations to write, %v to read", name, threads, writing, reading)
			}
		}
	}
}

func TestSmallInputsAreCheap(t *testing.T) {
	f := pack(t, lzw.WriterConfig{}, sample.Text(1, kib))
	for name, work := range map[string]func(){
		"Write": func() { succeed(t, writeParts(lzw.NewWriter(io.Discard), f.original)) },
		"ReadFrom": func() {
			z := lzw.NewWriter(io.Discard)
			must(z.ReadFrom(bytes.NewReader(f.original)))
			succeed(t, z.Close())
		},
		"Write with threads": func() {
			succeed(t, writeParts(newWriter(t, lzw.WriterConfig{Threads: 8}, io.Discard), f.original))
		},
		"Read":              func() { must(readStream(lzw.ReaderConfig{}, bytes.NewReader(f.packed))) },
		"Read with threads": func() { must(readStream(lzw.ReaderConfig{Threads: 8}, bytes.NewReader(f.packed))) },
	} {
		if used := allocated(work); used >= 128*kib {
			t.Errorf("%s allocates %d bytes for 1 KiB", name, used)
		} else {
			t.Logf("%s allocates %d bytes", name, used)
		}
	}
}
