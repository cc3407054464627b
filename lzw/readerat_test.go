package lzw_test

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"
	"testing/iotest"

	"github.com/plzw/plzw/lzw"
)

// countingFile counts the bytes that ReadAt delivers, and fails on request.
type countingFile struct {
	*bytes.Reader
	read    atomic.Int64
	failure func() error
}

func (c *countingFile) ReadAt(p []byte, position int64) (int, error) {
	if c.failure != nil {
		if err := c.failure(); err != nil {
			return 0, err
		}
	}
	n, err := c.Reader.ReadAt(p, position)
	c.read.Add(int64(n))
	if position+int64(n) == c.Size() {
		err = io.EOF // io.ReaderAt allows it.
	}
	return n, err
}

// bytesToRead returns how many compressed bytes it takes to read a block's last byte.
func (c *countingFile) bytesToRead(tb testing.TB, z *lzw.ReaderAt, b lzw.BlockInfo) int {
	tb.Helper()
	c.read.Store(0)
	_, err := z.ReadAt(make([]byte, 1), b.Offset+int64(b.Size)-1)
	succeed(tb, err)
	return int(c.read.Load())
}

func openCounting(f file) (*lzw.ReaderAt, *countingFile) {
	counted := &countingFile{Reader: bytes.NewReader(f.packed)}
	return must(lzw.NewReaderAt(counted, counted.Size())), counted
}

func TestReaderAtKeepsItsContract(t *testing.T) {
	t.Parallel()
	f := joined(textFile(t, 1, 2), pack(t, smallBlocks), pack(t, smallBlocks, []byte("a"), []byte("bc")))
	z, _ := openCounting(f)
	succeed(t, iotest.TestReader(io.NewSectionReader(z, 0, z.Size()), f.original))
	for _, offset := range []int64{z.Size(), z.Size() + 1, math.MaxInt64} {
		_, err := z.ReadAt(make([]byte, 1), offset)
		wantError(t, "past the end", err, io.EOF)
	}
	_, err := z.ReadAt(make([]byte, 1), -1)
	wantMessage(t, err, "negative offset")
	for _, size := range []int64{-1, int64(len(f.packed)) + 1, math.MaxInt64} {
		if _, err := lzw.NewReaderAt(bytes.NewReader(f.packed), size); !isDamage(err) {
			t.Errorf("size %d: error %v", size, err)
		}
	}
}

func TestReaderAtReadsOnlyWhatItNeeds(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 50)
	z, counted := openCounting(f)
	if read := counted.read.Load(); read > 10*kib {
		t.Errorf("opening read %d bytes of %d", read, len(f.packed))
	}
	b := f.blocks(t)[25]
	if read := counted.bytesToRead(t, z, b); read != b.CompressedSize {
		t.Errorf("read %d bytes for a block of %d", read, b.CompressedSize)
	}
}

func TestReaderAtCacheIsBounded(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ blockSize, cacheSize, cached int }{{kib, 20 * kib, 20}, {4 * kib, 12 * kib, 3},
		{lzw.MaxBlockSize, 0, 2}} {
		if testing.Short() && c.cacheSize == 0 {
			break
		}
		f := pack(t, lzw.WriterConfig{Method: lzw.MethodStored, BlockSize: c.blockSize},
			make([]byte, (c.cached+1)*c.blockSize))
		counted := &countingFile{Reader: bytes.NewReader(f.packed)}
		z := must(lzw.ReaderConfig{CacheSize: int64(c.cacheSize)}.NewReaderAt(counted, counted.Size()))
		blocks := f.blocks(t)
		isCached := func(i int) bool { return counted.bytesToRead(t, z, blocks[i]) == 0 }
		for i := range 2 * c.cached {
			if isCached(i%c.cached) != (i >= c.cached) {
				t.Errorf("blocks of %d: the cache does not hold %d", c.blockSize, c.cached)
			}
		}
		if !isCached(0) || isCached(c.cached) || !isCached(0) || isCached(1) {
			t.Errorf("blocks of %d: one more block did not displace the one used longest ago", c.blockSize)
		}
	}
}

func TestReaderAtConcurrently(t *testing.T) {
	t.Parallel()
	f := joined(textFile(t, 1, 15), textFile(t, 2, 15))
	z, _ := openCounting(f)
	var group sync.WaitGroup
	for seed := range uint64(8) {
		group.Go(func() {
			rng := rand.New(rand.NewPCG(seed, 0))
			for range 200 / stride(10) {
				got := make([]byte, rng.IntN(3*kib))
				offset := rng.IntN(len(f.original) - len(got))
				if _, err := z.ReadAt(got, int64(offset)); err != nil || !bytes.HasPrefix(f.original[offset:], got) {
					t.Errorf("%d bytes at %d are wrong: %v", len(got), offset, err)
				}
			}
		})
	}
	group.Wait()
}

func TestReaderAtConfinesDamage(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 3)
	start, end := bounds(f.blocks(t)[1])
	z := must(openAt(overwritten(f.packed, start, end)))
	got := make([]byte, 3*kib)
	n, err := z.ReadAt(got, 0)
	wantError(t, "through the damage", err, lzw.ErrCorrupt)
	wantBytes(t, "before the damage", got[:n], nil, f.original[:kib])
	_, err = z.ReadAt(got[:kib], 2*kib)
	wantBytes(t, "after the damage", got[:kib], err, f.original[2*kib:])
}

func TestReaderAtWhoseInputFailsOnce(t *testing.T) {
	t.Parallel()
	f := joined(textFile(t, 1, 2), padding(3), textFile(t, 2, 1))
	for point, calls := 1, 1; point <= calls; point++ {
		calls = 0
		input := &countingFile{Reader: bytes.NewReader(f.packed), failure: func() error {
			calls++
			if calls == point {
				return errInjected
			}
			return nil
		}}
		z, err := lzw.NewReaderAt(input, input.Size())
		if err != nil {
			wantError(t, "NewReaderAt", err, errInjected)
			calls++ // There are later calls to try.
			continue
		}
		got := make([]byte, len(f.original))
		// Opening gets over a call that fails while it reads ahead.
		if calls < point {
			_, err = z.ReadAt(got, 0)
			wantError(t, "ReadAt", err, errInjected)
		}
		_, err = z.ReadAt(got, 0)
		wantBytes(t, "a second try", got, err, f.original)
		calls-- // A repeated call is no new point.
	}
}
