package lzw_test

import (
	"bytes"
	"io"
	"runtime"
	"runtime/metrics"
	"slices"
	"sync"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

func goroutinesCreated() uint64 {
	created := []metrics.Sample{{Name: "/sched/goroutines-created:goroutines"}}
	metrics.Read(created)
	return created[0].Value.Uint64()
}

func TestGoroutinesOnlyWhenAskedFor(t *testing.T) {
	runtime.GC() // The first collection starts goroutines of its own.
	for threads := range 3 {
		before := goroutinesCreated()
		f := pack(t, lzw.WriterConfig{BlockSize: kib, Threads: threads}, sample.Text(1, 8*kib))
		afterWriting := goroutinesCreated()
		got, err := readStream(lzw.ReaderConfig{Threads: threads}, bytes.NewReader(f.packed))
		wantBytes(t, "Reader", got, err, f.original)
		got, err = readIndexed(f.packed)
		wantBytes(t, "ReaderAt", got, err, f.original)
		writing, reading := afterWriting-before, goroutinesCreated()-afterWriting
		if want := threads > 1; writing > 0 != want || reading > 0 != want {
			t.Errorf("Threads %d: %d goroutines to write and %d to read", threads, writing, reading)
		}
	}
}

func TestStoppingEarlyLeavesNoGoroutine(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 20)
	withThreads(t, func(t *testing.T, threads int) {
		start := func(r io.Reader) *lzw.Reader {
			z := newReader(t, lzw.ReaderConfig{Threads: threads}, r)
			_, err := z.Read(make([]byte, 10))
			succeed(t, err)
			return z
		}
		start(bytes.NewReader(f.packed)) // abandoned
		succeed(t, start(bytes.NewReader(f.packed)).Close())

		// The input stays open, with its last block never coming.
		r, w := io.Pipe()
		succeed(t, start(io.MultiReader(bytes.NewReader(f.packed[:len(f.packed)/2]), r)).Close())
		defer w.Close() //nolint:errcheck // It cannot fail.

		_, err := newWriter(t, lzw.WriterConfig{BlockSize: kib, Threads: threads},
			io.Discard).Write(f.original) // abandoned
		succeed(t, err)
	})
}

// The writer waits for the reader after each Flush, so a byte held back is a deadlock.
func TestFlushedDataArrives(t *testing.T) {
	t.Parallel()
	sizes := []int{0, 1, kib, kib - 1, kib + 1, 0, 2 * kib, 4 * kib, 9 * kib, 9*kib + 5}
	data := sample.Text(1, 10*kib)
	withThreads(t, func(t *testing.T, threads int) {
		r, w := io.Pipe()
		arrived := make(chan struct{})
		z := newWriter(t, lzw.WriterConfig{BlockSize: kib, Threads: threads}, w)
		go func() {
			for i, size := range slices.Concat(sizes, sizes) {
				// The Writer's errors stick, so Close reports them.
				if i < len(sizes) {
					_, _ = z.Write(data[:size])
				} else {
					_, _ = z.ReadFrom(plainReader{bytes.NewReader(data[:size])})
				}
				_ = z.Flush()
				<-arrived
			}
			_, _ = z.Write(data)
			err := z.Close()
			<-arrived
			w.CloseWithError(err)
		}()

		reader := newReader(t, lzw.ReaderConfig{Threads: threads}, r)
		for _, size := range slices.Concat(sizes, sizes) {
			got := make([]byte, size)
			_, err := io.ReadFull(reader, got)
			wantBytes(t, "after a Flush", got, err, data[:size])
			arrived <- struct{}{}
		}
		reader.Multistream(false)
		got, err := io.ReadAll(reader)
		wantBytes(t, "after Close", got, err, data)
		arrived <- struct{}{}
		_, err = r.Read(got)
		wantError(t, "the pipe", err, io.EOF)
	})
}

func TestSlicesConcurrently(t *testing.T) {
	t.Parallel()
	var group sync.WaitGroup
	for level := range lzw.BestCompression + 1 {
		group.Go(func() {
			for round := range 4 {
				data := sample.Text(uint64(level), 3000*round)
				packed, err := lzw.Compress(nil, data, level)
				got, readErr := lzw.ReaderConfig{Threads: round}.Decompress(nil, packed)
				if err != nil || readErr != nil || !bytes.Equal(got, data) {
					t.Errorf("level %d: no round trip: %v, %v", level, err, readErr)
				}
			}
		})
	}
	group.Wait()
}
