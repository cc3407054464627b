package parity_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/internal/container/layer"
	"github.com/plzw/plzw/lzw/parity"
)

// This file tests how package lzw reads files with parity.

type pipe struct{ io.Reader }

func readAll(src io.Reader) ([]byte, error) {
	r, err := lzw.NewReader(src)
	if err != nil {
		return nil, err
	}
	var original bytes.Buffer
	_, err = r.WriteTo(&original)
	return original.Bytes(), err
}

func readAt(r *lzw.ReaderAt, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	original := make([]byte, r.Size())
	_, err = r.ReadAt(original, 0)
	return original, err
}

var readers = map[string]func(file []byte) ([]byte, error){
	"Reader":           func(file []byte) ([]byte, error) { return readAll(bytes.NewReader(file)) },
	"Reader of a pipe": func(file []byte) ([]byte, error) { return readAll(pipe{bytes.NewReader(file)}) },
	"Decompress":       func(file []byte) ([]byte, error) { return lzw.Decompress(nil, file) },
	"ReaderAt": func(file []byte) ([]byte, error) {
		return readAt(lzw.NewReaderAt(bytes.NewReader(file), int64(len(file))))
	},
}

func wantSound(tb testing.TB, file, original []byte) {
	tb.Helper()
	for how, read := range readers {
		if got, err := read(file); err != nil || !bytes.Equal(got, original) {
			tb.Fatalf("%s: %d bytes of %d, %v", how, len(got), len(original), err)
		}
	}
	got, err := readAt(lzw.ReaderConfig{}.ScanReaderAt(bytes.NewReader(file), int64(len(file))))
	if err != nil || !bytes.Equal(got, original) {
		tb.Fatalf("ScanReaderAt: %d bytes of %d, %v", len(got), len(original), err)
	}
	recovered := bytes.NewBuffer(got[:0])
	report, err := lzw.ReaderConfig{}.RecoverReport(recovered, bytes.NewReader(file))
	if err != nil || len(report.Losses)+len(report.Repairs)+len(report.Harmless) > 0 ||
		!bytes.Equal(recovered.Bytes(), original) {
		tb.Fatalf("Recover: %+v, %v", report, err)
	}
	for _, src := range []io.Reader{bytes.NewReader(file), pipe{bytes.NewReader(file)}} {
		size := 0
		for b, err := range lzw.Blocks(src) {
			if size += b.Size; err != nil || file[b.CompressedOffset] < 0xE0 {
				tb.Fatalf("Blocks: no block starts at %+v: %v", b, err)
			}
		}
		if size != len(original) {
			tb.Fatalf("Blocks: %d bytes of %d", size, len(original))
		}
	}
}

// A record may stand just before, in or just after the end of a stream, or be the last.
func TestStreamsThatEndNearARecord(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	second, secondOriginal := stored(2, 300)
	for _, past := range []int{-3, 0, 1}[:min(rounds(2), 3)] {
		t.Run(fmt.Sprint(past), func(t *testing.T) {
			first, original := stored(1, 2*layer.GroupSize+past)
			alone, joined := protect(first, 1), protect(slices.Concat(first, second), 3)
			file := slices.Concat(second, alone, joined, second)
			wantSound(t, file, slices.Concat(secondOriginal, original, original, secondOriginal, secondOriginal))
			wantMended(t, "sound", file, file)
			stripped := must(io.ReadAll(parity.Strip(bytes.NewReader(file))))
			if !bytes.Equal(stripped, slices.Concat(second, first, first, second, second)) {
				t.Error("Strip does not give the streams back")
			}
		})
	}
}

func TestJoinedAndPadded(t *testing.T) {
	t.Parallel()
	stream, original := stored(1, 3000)
	zeros := make([]byte, 5000)
	file := slices.Concat(protect(slices.Concat(stream, zeros, stream, zeros), 5), zeros, stream, protect(stream, 7),
		zeros)
	wantSound(t, file, bytes.Repeat(original, 4))
	var percents []int
	for b, err := range lzw.Blocks(bytes.NewReader(file)) {
		succeed(t, err)
		percents = append(percents, b.Parity)
	}
	if !slices.Equal(percents, []int{5, 5, 0, 7}) {
		t.Errorf("Blocks gives the percentages %v", percents)
	}
}

func TestALayerIsOneStreamWithoutMultistream(t *testing.T) {
	t.Parallel()
	stream, original := stored(1, 3000)
	src := bytes.NewReader(append(protect(slices.Concat(stream, stream), 5), "more"...))
	r := must(lzw.NewReader(pipe{src}))
	r.Multistream(false)
	if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, slices.Concat(original, original)) || src.Len() != 4 {
		t.Errorf("%d bytes, %v, and %d left", len(got), err, src.Len())
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	t.Parallel()
	stream, original := stored(1, 200)
	file := protect(slices.Concat(stream, stream), 5)
	for size := 1; size < len(file); size++ {
		for how, read := range readers {
			_, err := read(file[:size])
			if err == nil || how != "ReaderAt" && !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Fatalf("%s of %d bytes: %v", how, size, err)
			}
		}
		report, err := lzw.ReaderConfig{}.RecoverReport(io.Discard, bytes.NewReader(file[:size]))
		if err == nil && len(report.Losses)+len(report.Harmless) == 0 {
			t.Fatalf("Recover finds no damage in %d bytes", size)
		}
		if size > layer.HeaderSize+len(stream) && size < layer.HeaderSize+2*len(stream) {
			wantNoWrongByte(t, fmt.Sprint(size), bytes.NewReader(file[:size]), slices.Concat(original, original))
		}
	}
}

func TestDamagedParityCostsNoData(t *testing.T) {
	t.Parallel()
	stream, original := stored(1, 300*kib)
	file := protect(stream, 5)
	for at := layer.HeaderSize + len(stream); at+sector < len(file)-layer.FooterSize; at += 3000 {
		damaged := newDamager(at).overwritten(file, sector, at)
		for how, read := range readers {
			if got, err := read(damaged); err != nil || !bytes.Equal(got, original) {
				t.Fatalf("%s, with damage at %d: %v", how, at, err)
			}
		}
		report, err := lzw.ReaderConfig{}.RecoverReport(io.Discard, bytes.NewReader(damaged))
		if err != nil || len(report.Losses) > 0 || len(report.Harmless) != 1 || report.Harmless[0] > int64(at) {
			t.Fatalf("Recover, with damage at %d: %+v, %v", at, report, err)
		}
	}
}

type inPlace []byte

func (f inPlace) WriteAt(p []byte, at int64) (int, error) { return copy(f[at:], p), nil }

func TestRepairBytesGoesByPositionsInTheFile(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	stream, _ := stored(1, 2*layer.GroupSize+mib)
	file := protect(stream, 2)
	at := layer.HeaderSize + 2*layer.GroupSize + layer.RecordSize(2) + 1000
	damaged := inPlace(bytes.Clone(file))
	damaged[at]++
	report, err := lzw.ReaderConfig{}.RepairBytes(damaged, bytes.NewReader(damaged))
	if err != nil || !slices.Equal(report.Repairs, []int64{int64(at)}) || !bytes.Equal(damaged, file) {
		t.Errorf("%+v, %v; want a repair at %d", report, err, at)
	}
}

// forgedLayer returns a layer around any data, with junk for its parity.
func forgedLayer(data []byte) []byte {
	l := layer.Layer{Percent: 5, DataSize: int64(len(data))}
	record := forgedPackets(l.LastGroup(), 0, l.LastGroup().Shape().Packets())
	return l.AppendFooter(slices.Concat(layer.AppendHeader(nil, l.Percent), data, record))
}

func TestLayersDoNotNest(t *testing.T) {
	t.Parallel()
	stream, _ := stored(1, 300)
	must(lzw.Decompress(nil, forgedLayer(stream)))
	for _, file := range [][]byte{forgedLayer(protect(stream, 5)), forgedLayer(nil)} {
		for how, read := range readers {
			if _, err := read(file); err == nil {
				t.Errorf("%s reads a layer that holds no stream of its own", how)
			}
		}
	}
}

func TestFlushesPassThrough(t *testing.T) {
	t.Parallel()
	var file bytes.Buffer
	w := lzw.NewWriter(must(parity.NewWriter(&file, 5)))
	var r *lzw.Reader
	for seed := range uint64(5) {
		line := sample.Text(seed, 80)
		must(w.Write(line))
		if succeed(t, w.Flush()); r == nil {
			r = must(lzw.NewReader(&file))
		}
		got := make([]byte, len(line))
		if _, err := io.ReadFull(r, got); err != nil || !bytes.Equal(got, line) {
			t.Fatalf("line %d: %v", seed, err)
		}
	}
}
