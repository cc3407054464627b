package lzw_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// Under this limit a window has room for 8 MiB. After that a Reader fetches the sources of copies again.
var refetching = lzw.ReaderConfig{MaxMemory: 24 * mib}

// filling returns a stream that leaves a refetching Reader no room for its window.
func filling(t *testing.T) file { return pack(t, wideWindow, sample.Random(1, 8*mib+8*kib)) }

var wideWindow = lzw.WriterConfig{Window: lzw.DefaultWindow, BlockSize: 8 * kib}

func isCut(err error) bool { return errors.Is(err, io.ErrUnexpectedEOF) }

func TestFetchingAgainGivesTheSameBytesAndErrors(t *testing.T) {
	t.Parallel()
	data := versions(1, 12*kib, 50*kib)
	first := filling(t)
	_, err := readStream(refetching, iotest.OneByteReader(bytes.NewReader(first.packed)))
	wantError(t, "from a pipe", err, lzw.ErrMaxMemory)
	f := joined(first, pack(t, wideWindow, data[:100], data[100:30*kib], data[30*kib:]), padding(3), textFile(t, 1, 2))
	for at := len(first.packed) - 24*kib; at < len(f.packed); at += 997 * stride(5) {
		for _, packed := range [][]byte{f.packed[:at], overwritten(f.packed, at, min(at+9, len(f.packed)))} {
			want, wantErr := readStream(lzw.ReaderConfig{}, bytes.NewReader(packed))
			got, err := readStream(refetching, bytes.NewReader(packed))
			wantBytes(t, fmt.Sprintf("before the damage at %d", at), got, nil, want)
			if isDamage(err) != isDamage(wantErr) || isCut(err) != isCut(wantErr) {
				t.Fatalf("at %d of %d: error %v, want %v", at, len(packed), err, wantErr)
			}
		}
	}
}

func TestFetchingAgainOneStreamAtATime(t *testing.T) {
	t.Parallel()
	a, b := filling(t), pack(t, wideWindow, versions(2, 12*kib, 30*kib))
	input := bytes.NewReader(append(joined(a, b, padding(5), a).packed, "other data"...))
	z := newReader(t, refetching, input)
	for i, want := range []file{a, b, a} {
		if i > 0 {
			succeed(t, z.Reset(input))
		}
		z.Multistream(false)
		got, err := io.ReadAll(z)
		wantBytes(t, "a stream", got, err, want.original)
	}
	wantBytes(t, "the rest", must(io.ReadAll(input)), nil, []byte("other data"))
}

func TestFetchingAgainFromTheMiddleOfABlock(t *testing.T) {
	t.Parallel()
	// Only as the last block is decoded do its lists turn out to be too long.
	data := slices.Concat(sample.Random(1, 9*mib), sample.Letters(1, "0123456789abcdef", 3*mib))
	config := lzw.WriterConfig{Window: 32 * mib, BlockSize: 4 * mib}
	for _, f := range []file{pack(t, config, data), pack(t, config, data[:10*mib], data[10*mib:])} {
		var bypassed bool
		for limit := int64(70 * mib); limit < 110*mib; limit += 8 * mib {
			reader := lzw.ReaderConfig{MaxMemory: limit}
			piped, pipeErr := readStream(reader, struct{ io.Reader }{bytes.NewReader(f.packed)})
			got, err := readStream(reader, bytes.NewReader(f.packed))
			if err != nil && pipeErr != nil {
				wantError(t, "with too little for either way", err, lzw.ErrMaxMemory)
				continue
			}
			wantBytes(t, "under a limit", got, err, data)
			bypassed = bypassed || pipeErr != nil && len(piped) > 8*mib
		}
		if !bypassed {
			t.Error("no limit was reached inside the last block")
		}
	}
}

func TestAScanKeepsTheBlockLimit(t *testing.T) {
	t.Parallel()
	data := sample.Repeat(sample.Random(1, 8*kib), 16*mib)
	packed := pack(t, lzw.WriterConfig{Window: mib, BlockSize: 512 * kib}, data).packed
	z := must(lzw.ReaderConfig{MaxMemory: 48 * mib}.ScanReaderAt(bytes.NewReader(packed), int64(len(packed)-1)))
	got, err := io.ReadAll(io.NewSectionReader(z, 15*mib, 100))
	wantBytes(t, "a block of copies", got, err, data[15*mib:][:100])
}

func TestReadsAtOnceShareTheirSources(t *testing.T) {
	t.Parallel()
	f := pack(t, wideWindow, versions(1, 40*kib, 300*kib))
	for _, config := range []lzw.ReaderConfig{{}, {CacheSize: 1}, refetching} {
		z := must(config.NewReaderAt(bytes.NewReader(f.packed), int64(len(f.packed))))
		var readers sync.WaitGroup
		for range 6 {
			readers.Go(func() {
				got := make([]byte, 9*kib)
				for range 30 / stride(3) {
					offset := rand.IntN(len(f.original) - len(got))
					_, err := z.ReadAt(got, int64(offset))
					if err != nil || !bytes.HasPrefix(f.original[offset:], got) {
						t.Errorf("at %d: wrong bytes, or %v", offset, err)
					}
				}
			})
		}
		readers.Wait()
	}
}
