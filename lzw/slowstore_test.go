package lzw_test

import (
	"bytes"
	"io"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// openStore returns a ReaderAt whose input calls hook first, from now on.
func openStore(config lzw.ReaderConfig, f file, hook func()) *lzw.ReaderAt {
	store := &countingFile{Reader: bytes.NewReader(f.packed)}
	z := must(config.NewReaderAt(store, store.Size()))
	store.failure = func() error {
		hook()
		return nil
	}
	return z
}

func wantRange(t *testing.T, z *lzw.ReaderAt, f file, offset, length int) {
	t.Helper()
	got := make([]byte, length)
	if _, err := z.ReadAt(got, int64(offset)); err != nil || !bytes.HasPrefix(f.original[offset:], got) {
		t.Errorf("%d bytes at %d are wrong: %v", length, offset, err)
	}
}

var storeBlocks = lzw.WriterConfig{Method: lzw.MethodStored, BlockSize: 64 * kib}

func TestReaderAtJoinsNeighbouringReads(t *testing.T) {
	t.Parallel()
	large, small := pack(t, storeBlocks, longText(9*mib)), manyBlocks(1100)
	for name, c := range map[string]struct {
		file
		offset, length, calls int
	}{
		"8 MiB":                      {large, 1000, 8 * mib, 1},
		"across an index and an end": {joined(small, small), 1, 4300, 1},
		"but not across padding":     {joined(small, padding(mib), small), 1, 4300, 2},
	} {
		calls := 0
		z := openStore(lzw.ReaderConfig{}, c.file, func() { calls++ })
		wantRange(t, z, c.file, c.offset, c.length)
		wantRange(t, z, c.file, c.offset, c.length)
		if calls != c.calls {
			t.Errorf("%s: %d calls, want %d", name, calls, c.calls)
		}
	}
}

func TestInterleavedScannersFetchEachBlockOnce(t *testing.T) {
	t.Parallel()
	const scanners, share = 9, 4 * 64 * kib
	f, calls := pack(t, storeBlocks, longText(scanners*share)), 0
	z := openStore(lzw.ReaderConfig{}, f, func() { calls++ })
	for at := 0; at < share; at += 4 * kib {
		for scanner := range scanners {
			wantRange(t, z, f, scanner*share+at, 4*kib)
		}
	}
	if calls != 4*scanners {
		t.Errorf("%d calls for %d blocks", calls, 4*scanners)
	}
}

func TestReaderAtStopsAtThePieceItNeeds(t *testing.T) {
	f, calls := pack(t, lzw.WriterConfig{Method: lzw.MethodStored, BlockSize: 8 * mib}, longText(8*mib)), 0
	z := openStore(lzw.ReaderConfig{}, f, func() { calls++ })
	if used := allocated(func() { wantRange(t, z, f, pieceSize, 10) }); used > uint64(len(f.packed))+4*pieceSize {
		t.Errorf("%d bytes allocated", used)
	}
	wantRange(t, z, f, 3*pieceSize, 10)
	if allocated(func() { wantRange(t, z, f, 8*mib-10, 10) }) > kib || calls != 1 {
		t.Errorf("going on in the block took %d calls, or left more to decode", calls-1)
	}
}

func TestConcurrentReadsWaitForMemory(t *testing.T) {
	t.Parallel()
	const readers, blockSize = 128, 128 * kib
	f := pack(t, lzw.WriterConfig{Method: lzw.MethodStored, BlockSize: blockSize}, longText(readers*blockSize))
	synctest.Test(t, func(t *testing.T) {
		var calls atomic.Int32
		answer := make(chan struct{})
		z := openStore(lzw.ReaderConfig{CacheSize: 8 * mib}, f, func() {
			calls.Add(1)
			<-answer
		})
		var group sync.WaitGroup
		for i := range readers {
			group.Go(func() { wantRange(t, z, f, i*blockSize, 10) })
		}
		synctest.Wait()
		// Each holds a block's compressed bytes and its original ones.
		if held := calls.Load() * 2 * blockSize; held > 8*mib || held < 4*mib {
			t.Errorf("%d reads are under way at once", calls.Load())
		}
		close(answer)
		group.Wait()
	})
}

func TestConcurrentReadsOfOneBlockShareAFetch(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 3)
	synctest.Test(t, func(t *testing.T) {
		var calls atomic.Int32
		answer := make(chan struct{})
		z := openStore(lzw.ReaderConfig{}, f, func() {
			calls.Add(1)
			<-answer
		})
		var group sync.WaitGroup
		for i := range 20 {
			group.Go(func() { wantRange(t, z, f, kib+i, 10) })
		}
		synctest.Wait()
		close(answer)
		group.Wait()
		if calls.Load() != 1 {
			t.Errorf("%d calls", calls.Load())
		}
	})
}

func TestATinyCacheKeepsTheLatestBlock(t *testing.T) {
	t.Parallel()
	f, calls := textFile(t, 1, 3), 0
	z := openStore(lzw.ReaderConfig{CacheSize: 1}, f, func() { calls++ })
	for offset := range len(f.original) {
		wantRange(t, z, f, offset, 1)
	}
	if calls != 3 {
		t.Errorf("%d calls for 3 blocks", calls)
	}
}

func TestScanningKeepsRandomAccess(t *testing.T) {
	t.Parallel()
	inBothVersions(t, func(t *testing.T, version byte) {
		f := storedFile(version, sample.Random(1, 1100*50), 50)
		blocks := f.blocks(t)
		_, index := bounds(blocks[1023])
		lost, _ := bounds(blocks[500])
		damaged := overwritten(overwritten(f.packed, index+9, index+10), lost, lost+8)
		_, err := openAt(damaged)
		wantError(t, "by the index", err, lzw.ErrCorrupt)

		z := must(lzw.ReaderConfig{}.ScanReaderAt(bytes.NewReader(damaged), int64(len(damaged))))
		wantRange(t, z, f, 501*50, 599*50)
		n, err := z.ReadAt(make([]byte, 200), 499*50)
		wantError(t, "across the lost block", err, lzw.ErrCorrupt)
		if n != 50 || z.Size() != int64(len(f.original)) {
			t.Errorf("%d bytes read, and %d in all", n, z.Size())
		}
		_, err = z.ReadAt(make([]byte, 2), z.Size()-1)
		wantError(t, "at the end", err, io.EOF)
	})
}
