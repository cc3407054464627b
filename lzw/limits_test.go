package lzw_test

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/internal/frame"
)

// forged returns a stream of well-formed records around payloads of zeros.
func forged(blockLimit int, blocks ...frame.Block) []byte {
	var ledger frame.Ledger
	packed := ledger.Begin(nil, blockLimit)
	for _, b := range blocks {
		packed = append(ledger.AppendBlock(packed, b), make([]byte, b.PayloadSize)...)
	}
	return ledger.AppendEnd(packed)
}

func TestMaxOutput(t *testing.T) {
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

func TestBombsAreRefusedBeforeTheyCostMemory(t *testing.T) {
	huge := frame.Block{Scheme: 1, Size: lzw.MaxBlockSize, PayloadSize: 10, Sequel: frame.Pause}
	bomb := forged(lzw.MaxBlockSize, slices.Repeat([]frame.Block{huge}, 65)...)
	config := lzw.ReaderConfig{MaxOutput: 1000}
	used := allocated(func() {
		_, err := lzw.Decompress(nil, bomb)
		wantError(t, "Decompress", err, lzw.ErrMaxOutput)
		wantMessage(t, err, "1073741824")
		_, err = readStream(config, bytes.NewReader(bomb))
		wantMessage(t, err, "maximum output of 1000")
		_, err = config.Recover(io.Discard, bytes.NewReader(bomb))
		wantError(t, "Recover", err, lzw.ErrMaxOutput)
	})
	if used > 256*kib {
		t.Errorf("%d bytes allocated", used)
	}
}

func TestOversizedBlocksAreRefusedBeforeTheyCostMemory(t *testing.T) {
	for _, packed := range [][]byte{
		forged(kib, frame.Block{Scheme: 1, Size: lzw.MaxBlockSize, PayloadSize: 10, Sequel: frame.End}),
		forged(lzw.MaxBlockSize, frame.Block{Scheme: 1, Size: lzw.MaxBlockSize + 1, PayloadSize: 10, Sequel: frame.End}),
		forged(2 * lzw.MaxBlockSize),
	} {
		for reader, read := range readers {
			var err error
			if used := allocated(func() { _, err = read(packed) }); used > 256*kib || !isDamage(err) {
				t.Errorf("%s allocated %d bytes, and gave error %v", reader, used, err)
			}
			wantMessage(t, err, "limit")
		}
	}
}

func TestNewerFormats(t *testing.T) {
	version := pack(t, smallBlocks, []byte("data")).packed
	version[len(lzw.Magic)] = 2
	method := forged(kib, frame.Block{Scheme: 0x7f, Size: 100, PayloadSize: 10, Sequel: frame.End})
	for _, packed := range [][]byte{version, method, append(pack(t, smallBlocks).packed, method...)} {
		for reader, read := range readers {
			_, err := read(packed)
			wantError(t, reader, err, lzw.ErrHeader)
			wantMessage(t, err, "a newer plzw is needed")
		}
		_, err := listBlocks(bytes.NewReader(packed))
		wantMessage(t, err, "a newer plzw is needed")
	}
	_, _, err := recovered(method)
	wantMessage(t, err, "a newer plzw is needed")
}

func TestRecoverDoesNotFillAForgedOffset(t *testing.T) {
	claiming := func(offset int64) []byte {
		var ledger frame.Ledger
		packed := ledger.Begin(nil, kib)
		ledger.Offset = offset
		payload := []byte("data")
		b := frame.Block{Size: 4, PayloadSize: 4, Checksum: frame.Checksum(payload), Sequel: frame.End}
		frame.Mask(payload, b.Checksum)
		return append(ledger.AppendBlock(packed, b), payload...)
	}
	for _, offset := range []int64{2 << 30, 1 << 40, 1<<62 - 1} {
		wantRecovery(t, "a huge offset", claiming(offset), []byte("data"), unknownAt(0))
	}
	var output bytes.Buffer
	_, err := lzw.ReaderConfig{MaxOutput: 1 << 20}.Recover(&output, bytes.NewReader(claiming(1<<29)))
	wantError(t, "a plausible offset", err, lzw.ErrMaxOutput)
	wantBytes(t, "a plausible offset", output.Bytes(), nil, nil)
}
