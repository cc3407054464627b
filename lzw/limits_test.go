package lzw_test

import (
	"bytes"
	"io"
	"testing"

	"github.com/plzw/plzw/lzw"
)

func TestMaxOutput(t *testing.T) {
	t.Parallel()
	f := joined(textFile(t, 1, 2), textFile(t, 2, 2))
	for _, threads := range []int{0, 2} {
		for _, limit := range []int{1, kib, 3*kib - 1, 4*kib - 1, 4 * kib} {
			config, want := lzw.ReaderConfig{Threads: threads, MaxOutput: int64(limit)}, lzw.ErrMaxOutput
			if limit == len(f.original) {
				want = nil
			}
			got, err := readStream(config, bytes.NewReader(f.packed))
			wantError(t, "Reader", err, want)
			wantBytes(t, "Reader", got, nil, f.original[:limit/kib*kib])

			_, err = config.Decompress([]byte("dst does not count"), f.packed)
			wantError(t, "Decompress", err, want)

			var output bytes.Buffer
			_, err = config.Recover(&output, bytes.NewReader(f.packed))
			wantError(t, "Recover", err, want)
			wantBytes(t, "Recover", output.Bytes(), nil, got)
		}
	}
}

func TestReaderAtKeepsToMaxOutput(t *testing.T) {
	t.Parallel()
	f := textFile(t, 1, 2)
	for name, open := range openers {
		_, err := open(lzw.ReaderConfig{MaxOutput: 2 * kib}, bytes.NewReader(f.packed), int64(len(f.packed)))
		succeed(t, err)
		_, err = open(lzw.ReaderConfig{MaxOutput: 2*kib - 1}, bytes.NewReader(f.packed), int64(len(f.packed)))
		wantError(t, name, err, lzw.ErrMaxOutput)
	}
}

func TestBombsAreRefusedBeforeTheyCostMemory(t *testing.T) {
	inBothVersions(t, func(t *testing.T, version byte) {
		f := newForger(version, 24)
		for range 65 {
			f.claim(1, lzw.MaxBlockSize, sequelPause)
		}
		bomb, config := f.end().packed, lzw.ReaderConfig{MaxOutput: 1000}
		used := allocated(func() {
			_, err := lzw.Decompress(nil, bomb)
			wantError(t, "Decompress", err, lzw.ErrMaxOutput)
			wantMessage(t, err, "1073741824")
			_, err = readStream(config, bytes.NewReader(bomb))
			wantMessage(t, err, "maximum output of 1000")
		})
		// Recover holds the file's start, to weigh its records against each other.
		usedToRecover := allocated(func() {
			_, err := config.Recover(io.Discard, bytes.NewReader(bomb))
			wantError(t, "Recover", err, lzw.ErrMaxOutput)
		})
		if used > 256*kib || usedToRecover > 256*kib+4*uint64(len(bomb)) {
			t.Errorf("%d bytes allocated, and %d to recover", used, usedToRecover)
		}
		used = allocated(func() {
			if _, err := (lzw.ReaderConfig{MaxOutput: 1 << 40}).Decompress(nil, bomb); !isDamage(err) {
				t.Errorf("Decompress: error %v", err)
			}
		})
		if used > 512<<20 {
			t.Errorf("%d bytes allocated on the word of the headers", used)
		}
	})
}

func TestOversizedBlocksAreRefusedBeforeTheyCostMemory(t *testing.T) {
	inBothVersions(t, func(t *testing.T, version byte) {
		for _, f := range []file{
			newForger(version, 10).claim(1, lzw.MaxBlockSize, sequelEnd).end(),
			newForger(version, 24).claim(1, lzw.MaxBlockSize+1, sequelEnd).end(),
			newForger(version, 25).end(),
			newForger(version, 9).end(),
		} {
			for reader, read := range readers {
				var err error
				if used := allocated(func() { _, err = read(f.packed) }); used > 256*kib || !isDamage(err) {
					t.Errorf("%s allocated %d bytes, and gave error %v", reader, used, err)
				}
				wantMessage(t, err, "limit")
			}
		}
	})
}

func TestNewerFormats(t *testing.T) {
	t.Parallel()
	newer := [][]byte{newForger(0, 10).end().packed, newForger(9, 10).end().packed, newForger(2, 0x80+24).end().packed}
	for version := byte(1); version <= 2; version++ {
		for _, scheme := range []byte{0x0F, 0x7F, 0xC0, 0xFF} {
			method := newForger(version, 10).claim(scheme, 100, sequelEnd).end().packed
			_, _, err := recovered(method)
			wantMessage(t, err, "a newer plzw is needed")
			newer = append(newer, method, append(pack(t, smallBlocks).packed, method...))
		}
	}
	for _, packed := range newer {
		for reader, read := range readers {
			_, err := read(packed)
			wantError(t, reader, err, lzw.ErrHeader)
			wantMessage(t, err, "a newer plzw is needed")
		}
		_, err := listBlocks(bytes.NewReader(packed))
		wantMessage(t, err, "a newer plzw is needed")
	}
}

func TestRecoverDoesNotFillAForgedOffset(t *testing.T) {
	t.Parallel()
	inBothVersions(t, func(t *testing.T, version byte) {
		claiming := func(offset int64) []byte {
			f := newForger(version, 10)
			f.blocks, f.offset = 1, offset
			return f.begin(sequelEnd, []byte("data")).packed
		}
		for _, offset := range []int64{2 << 30, 1 << 40, 1<<62 - 1} {
			wantRecovery(t, "a huge offset", claiming(offset), []byte("data"), unknownAt(0))
		}
		var output bytes.Buffer
		_, err := lzw.ReaderConfig{MaxOutput: 1 << 20}.Recover(&output, bytes.NewReader(claiming(1<<29)))
		wantError(t, "a plausible offset", err, lzw.ErrMaxOutput)
		wantBytes(t, "a plausible offset", output.Bytes(), nil, nil)
	})
}
