package lzw_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// Under this limit no default window fits, so a Reader fetches the sources of copies again.
var refetching = lzw.ReaderConfig{MaxMemory: 24 * mib}

var wideWindow = lzw.WriterConfig{Window: lzw.DefaultWindow, BlockSize: 8 * kib}

func isCut(err error) bool { return errors.Is(err, io.ErrUnexpectedEOF) }

func TestFetchingAgainGivesTheSameBytesAndErrors(t *testing.T) {
	t.Parallel()
	data := versions(1, 12*kib, 50*kib)
	f := joined(pack(t, wideWindow, data[:100], data[100:30*kib], data[30*kib:]), padding(3), textFile(t, 1, 2))
	for at := 0; at < len(f.packed); at += 211 * stride(5) {
		for _, packed := range [][]byte{f.packed[:at], overwritten(f.packed, at, min(at+9, len(f.packed)))} {
			want, wantErr := readStream(lzw.ReaderConfig{}, bytes.NewReader(packed))
			got, err := readStream(refetching, bytes.NewReader(packed))
			wantBytes(t, "before the damage", got, nil, want)
			if isDamage(err) != isDamage(wantErr) || isCut(err) != isCut(wantErr) {
				t.Fatalf("at %d of %d: error %v, want %v", at, len(packed), err, wantErr)
			}
		}
	}
}

func TestFetchingAgainOneStreamAtATime(t *testing.T) {
	t.Parallel()
	a, b := pack(t, wideWindow, versions(1, 12*kib, 40*kib)), pack(t, wideWindow, versions(2, 12*kib, 30*kib))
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
