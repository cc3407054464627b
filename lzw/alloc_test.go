package lzw_test

import (
	"bytes"
	"cmp"
	"fmt"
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
		if used := allocated(work); used >= 256*kib {
			t.Errorf("%s allocates %d bytes for 1 KiB", name, used)
		} else {
			t.Logf("%s allocates %d bytes", name, used)
		}
	}
}

func TestSmallBodiesStayBelowOneMiB(t *testing.T) {
	data := sample.Text(1, 20*kib)
	for name, write := range map[string]func(*lzw.Writer){
		"Write":    func(z *lzw.Writer) { must(z.Write(data)) },
		"ReadFrom": func(z *lzw.Writer) { must(z.ReadFrom(plainReader{bytes.NewReader(data)})) },
	} {
		used := allocated(func() {
			z := lzw.NewWriter(io.Discard)
			write(z)
			succeed(t, z.Close())
		})
		t.Logf("%s allocates %d bytes", name, used)
		if used > mib {
			t.Errorf("%s allocates %d bytes for 20 KiB", name, used)
		}
	}
}

func TestPooledWritersAndReadersShrink(t *testing.T) {
	large, small := pack(t, lzw.WriterConfig{}, longText(5*mib/stride(4))),
		pack(t, lzw.WriterConfig{}, sample.Text(1, 4*kib))
	w, r := new(lzw.Writer), new(lzw.Reader)
	for name, use := range map[string]func(file){
		"Writer": func(f file) {
			w.Reset(io.Discard)
			succeed(t, writeParts(w, f.original))
			w.Reset(nil)
		},
		"Reader": func(f file) {
			succeed(t, r.Reset(bytes.NewReader(f.packed)))
			must(r.WriteTo(io.Discard))
		},
	} {
		before := sample.LiveHeap()
		use(large)
		for range 10 {
			use(small)
		}
		if used := allocated(func() { use(large) }); used > 64*kib {
			t.Errorf("the %s let go too soon, and allocated %d bytes again", name, used)
		}
		peak := sample.LiveHeap() - before
		for range 20 {
			use(small)
		}
		if kept := sample.LiveHeap() - before; kept > peak/4 {
			t.Errorf("the %s keeps %d of %d bytes", name, kept, peak)
		} else {
			t.Logf("the %s keeps %d of %d bytes", name, kept, peak)
		}
	}
	runtime.KeepAlive([]any{w, r, large})
}

func TestMemoryIsFlatAndAsPromised(t *testing.T) {
	const blockSize = 128 * kib
	data := slices.Concat(longText(2*blockSize), sample.Random(1, blockSize))
	for _, level := range []int{lzw.NoCompression, lzw.BestSpeed, lzw.DefaultCompression} {
		for threads := 1; threads <= 2; threads++ {
			config, what := lzw.WriterConfig{BlockSize: blockSize, Threads: threads},
				fmt.Sprintf("level %d, %d threads", level, threads)
			var packed bytes.Buffer
			packed.Grow(16 * len(data))
			var w *lzw.Writer
			write := func(rounds int) {
				for range rounds {
					must(w.Write(data))
					succeed(t, w.Flush())
				}
			}
			before := sample.LiveHeap()
			w = must(config.NewWriterLevel(&packed, level))
			write(4)
			early := sample.LiveHeap() - before
			write(8 / stride(4))
			// A thread that was not needed at first may have started since.
			if late := sample.LiveHeap() - before; late > must(config.Memory(level)) ||
				threads == 1 && late > early+64*kib {
				t.Errorf("%s: the Writer holds %d bytes, then %d, and promised %d", what, early, late,
					must(config.Memory(level)))
			}
			succeed(t, w.Close())

			before = sample.LiveHeap()
			r := newReader(t, lzw.ReaderConfig{Threads: threads}, bytes.NewReader(packed.Bytes()))
			must(r.WriteTo(io.Discard))
			if held, promised := sample.LiveHeap()-before,
				(lzw.ReaderConfig{Threads: threads}).Memory(blockSize); held > promised {
				t.Errorf("%s: the Reader holds %d bytes, and promised %d", what, held, promised)
			}
			runtime.KeepAlive(r)
		}
	}
	if promised := must(lzw.WriterConfig{Threads: 2}.Memory(lzw.DefaultCompression)); promised > 140*mib {
		t.Errorf("the default level may need %d bytes with two threads", promised)
	}
}

func TestMemoryCoversLargeAndFlushedBlocks(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for -short")
	}
	for _, c := range []struct{ level, blockSize, flushEvery int }{
		{0, mib, 0}, {1, 4 * mib, 0}, {6, 4 * mib, 0},
		{0, 64 * kib, 1}, {0, 4 * mib, 250_000}, {6, 4 * mib, 250_000}, {8, 2 * mib, 250_000},
	} {
		// Hexadecimal digits make many phrases, and machine code a filtered copy.
		data := slices.Concat(sample.Letters(1, "0123456789abcdef", c.blockSize*3/4), sample.X86(1, c.blockSize/4),
			sample.Random(1, c.blockSize/2))
		config, packed := lzw.WriterConfig{BlockSize: c.blockSize}, bytes.NewBuffer(make([]byte, 0, 2*len(data)+mib))
		before, promised := sample.LiveHeap(), must(config.Memory(c.level))
		w := must(config.NewWriterLevel(packed, c.level))
		if c.flushEvery == 0 {
			must(w.ReadFrom(plainReader{bytes.NewReader(data)}))
		} else {
			promised *= 2
			for part := range slices.Chunk(data, c.flushEvery) {
				must(w.Write(part))
				succeed(t, w.Flush())
			}
		}
		succeed(t, w.Close())
		if held := sample.LiveHeap() - before; held > promised {
			t.Errorf("%+v: the Writer holds %d bytes, and promised %d", c, held, promised)
		}

		threaded := lzw.ReaderConfig{Threads: 2}
		before, promised = sample.LiveHeap(), threaded.Memory(c.blockSize)
		r := newReader(t, threaded, bytes.NewReader(packed.Bytes()))
		must(r.WriteTo(io.Discard))
		if held := sample.LiveHeap() - before; held > promised {
			t.Errorf("%+v: the Reader holds %d bytes, and promised %d", c, held, promised)
		}
		runtime.KeepAlive([]any{data, w, r})
	}
}

func TestAllCoresHasRoomForTwoDecodersOfTheLargestBlocks(t *testing.T) {
	t.Parallel()
	if promised := (lzw.ReaderConfig{Threads: 2}).Memory(lzw.MaxBlockSize); promised > 1024*mib {
		t.Errorf("two threads may need %d bytes", promised)
	}
}

func TestAllCoresHasRoomForTwoThreadsAtTheBestSettings(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	config := lzw.WriterConfig{Window: lzw.DefaultWindow, Inflate: true, Threads: lzw.AllCores}
	all := must(config.Memory(lzw.BestCompression))
	config.Threads = 2
	if two := must(config.Memory(lzw.BestCompression)); all != two {
		t.Errorf("a Writer takes %d bytes with all cores, and %d with two threads", all, two)
	}
	var packed bytes.Buffer
	w := must(config.NewWriterLevel(&packed, lzw.BestCompression))
	for range 3 {
		must(w.Write(refrain(1, kib)))
		succeed(t, w.EndBlock())
	}
	succeed(t, w.Close())
	runtime.GC() // The first collection starts goroutines of its own.
	before := goroutinesCreated()
	must(readStream(lzw.ReaderConfig{Threads: lzw.AllCores}, bytes.NewReader(packed.Bytes())))
	if goroutinesCreated() == before {
		t.Error("a Reader decodes on one thread")
	}
}
