package parity_test

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/container/layer"
	"github.com/plzw/plzw/lzw/parity"
)

func TestPercentagesOutOfRange(t *testing.T) {
	for _, percent := range []int{-1, 0, parity.MaxPercent + 1} {
		if _, err := parity.NewWriter(io.Discard, percent); err == nil {
			t.Errorf("%d %% is accepted", percent)
		}
	}
}

func TestOutputIsTheSameForAnyWrites(t *testing.T) {
	skipIfShort(t)
	data := sample.Random(1, 2*layer.GroupSize+5)
	var file bytes.Buffer
	w := must(parity.NewWriter(&file, 1))
	for chunk := range slices.Chunk(data, 64*kib) {
		must(w.Write(chunk))
		must(w.Write(nil))
	}
	succeed(t, w.Close())
	succeed(t, w.Close())
	if _, err := w.Write(data[:1]); err == nil || !bytes.Equal(file.Bytes(), protect(data, 1)) {
		t.Errorf("the files differ, or a write after Close gives %v", err)
	}
}

func TestZeroWriter(t *testing.T) {
	stream, _ := stored(1, 300)
	var file bytes.Buffer
	var w parity.Writer
	if _, err := w.Write(stream); err == nil {
		t.Error("a write before Reset succeeds")
	}
	w.Reset(&file)
	must(w.Write(stream))
	if succeed(t, w.Close()); !bytes.Equal(file.Bytes(), protect(stream, parity.DefaultPercent)) {
		t.Error("the file is not that of DefaultPercent")
	}
}

func TestWriterMakesNoUnreadableLayer(t *testing.T) {
	stream, _ := stored(1, 300)
	for _, input := range [][]byte{protect(stream, 5), slices.Concat(stream, protect(stream, 1), stream)} {
		w := must(parity.NewWriter(io.Discard, 5))
		if must(w.Write(input)); w.Close() == nil {
			t.Error("input with parity is accepted")
		}
	}
	if empty := protect(nil, 5); len(empty) > 0 {
		t.Errorf("nothing became a layer of %d bytes", len(empty))
	}
}

// fullDisk has room for so many bytes.
type fullDisk int

func (room *fullDisk) Write(p []byte) (int, error) {
	n := min(len(p), int(*room))
	if *room -= fullDisk(n); n < len(p) {
		return n, io.ErrShortBuffer
	}
	return n, nil
}

func TestWriteErrorsStick(t *testing.T) {
	for _, room := range []fullDisk{0, 500, 1100} {
		want := min(max(int(room)-layer.HeaderSize, 0), 1000)
		w := must(parity.NewWriter(&room, 5))
		n, _ := w.Write(make([]byte, 1000))
		if err := w.Close(); n != want || !errors.Is(err, io.ErrShortBuffer) || !errors.Is(w.Close(), err) {
			t.Errorf("%d bytes written for %d, and %v", n, want, err)
		}
	}
}

// heapWatch notes the most that the heap holds when it is written to.
type heapWatch struct{ written, next, peak int64 }

func (h *heapWatch) Write(p []byte) (int, error) {
	if h.written += int64(len(p)); h.written > h.next {
		h.next, h.peak = h.written+5*mib, max(h.peak, sample.LiveHeap())
	}
	return len(p), nil
}

func TestMemoryIsBounded(t *testing.T) {
	skipIfShort(t)
	data := sample.Random(1, 6*layer.GroupSize)
	file := newDamager(1).overwritten(protect(data, 5), 200*kib, mib, 30*mib)
	for name, work := range map[string]func(io.Writer){
		"Writer":   func(w io.Writer) { must(must(parity.NewWriter(w, 5)).Write(data)) },
		"Repairer": func(w io.Writer) { must(io.Copy(w, parity.NewRepairer(bytes.NewReader(file)))) },
	} {
		var watch heapWatch
		before := sample.LiveHeap()
		// Each large buffer may reserve up to 2 MiB more than it uses.
		if work(&watch); watch.peak-before > 28*mib {
			t.Errorf("the %s holds %d MiB", name, (watch.peak-before)/mib)
		}
	}
}
