package parity

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// Magic is the first five bytes of a file with parity. It starts with lzw.Magic.
const Magic = layer.HeaderMagic

// The amounts of parity, as percentages of the bytes that it protects.
const (
	MinPercent     = layer.MinPercent // 1
	DefaultPercent = 2
	MaxPercent     = layer.MaxPercent // 50
)

var errHasParity = errors.New("parity: the input has parity already; a Checker's Repair can change that")

// Writer adds parity to the plzw streams that are written to it. If they have some already, it
// fails, at the latest in Close. Their bytes pass straight through, so a flush needs no help from it,
// but the latest 16 MiB at most have no parity until Close. It keeps those in memory.
//
// It starts no goroutine. Its first error sticks. It is not safe for concurrent use.
type Writer struct {
	to      io.Writer
	percent int
	begun   bool
	group   int64  // the first that has no record yet
	data    []byte // from that group's start on
	coder   coder
	record  []byte
	err     error
}

// NewWriter returns a Writer that writes to w. The error is that of a percentage
// outside MinPercent to MaxPercent. The same bytes and percentage always give the same file.
func NewWriter(w io.Writer, percent int) (*Writer, error) {
	if percent < MinPercent || percent > MaxPercent {
		return nil, fmt.Errorf("parity: invalid percentage %d: it must be from %d to %d",
			percent, MinPercent, MaxPercent)
	}
	return &Writer{to: w, percent: percent}, nil
}

// Reset starts again on another writer, with the same percentage. It keeps the Writer's memory.
// The zero Writer is ready for Reset, and has DefaultPercent.
func (w *Writer) Reset(to io.Writer) {
	*w = Writer{
		to: to, percent: cmp.Or(w.percent, DefaultPercent),
		data: w.data[:0], coder: w.coder, record: w.record,
	}
}

// Write passes p on, with any record that is due.
func (w *Writer) Write(p []byte) (written int, err error) {
	for len(p) > 0 && w.begin() {
		if len(w.data) == 2*layer.GroupSize {
			// Only now that more has come is it known that this group is not the last.
			w.writeRecord(layer.Group{Percent: w.percent, Number: w.group, Size: layer.GroupSize})
			w.data = w.data[:copy(w.data, w.data[layer.GroupSize:])]
			w.group++
			continue
		}
		step := p[:min(len(p), 2*layer.GroupSize-len(w.data))]
		written += w.write(step)
		w.data = append(grown(w.data, len(step), 2*layer.GroupSize), step...)
		p = p[len(step):]
	}
	return written, w.err
}

// Close writes the last record. It does not close the underlying writer. Close
// the lzw.Writer that writes to w first. If nothing was written, the output is empty too.
func (w *Writer) Close() error {
	if w.err == fault.ErrClosed { //nolint:errorlint // It is set here, unwrapped.
		return nil
	}
	if w.begun && w.err == nil {
		w.writeRecord(layer.Group{Percent: w.percent, Number: w.group, Size: len(w.data), Last: true})
	}
	err := w.err
	if err == nil {
		w.err = fault.ErrClosed
	}
	return err
}

// begin writes the header if it is due, and reports whether all is well.
func (w *Writer) begin() bool {
	if !w.begun && w.err == nil {
		w.begun = true
		w.write(layer.AppendHeader(nil, w.percent))
	}
	return w.err == nil
}

func (w *Writer) writeRecord(g layer.Group) {
	if hasPacket(w.data[:g.Size]) {
		w.err = errHasParity
		return
	}
	slices := cut(w.data[:g.Size], g.Shape())
	w.record = w.coder.encode(w.record, layer.Record{Group: g, Digest: digestOf(slices)}, slices)
	w.write(w.record)
}

// hasPacket reports whether data holds any parity. Layers do not nest, as their records would look alike.
func hasPacket(data []byte) bool {
	for m := range layer.Marks(data) {
		if !m.IsHeader {
			return true
		}
	}
	return false
}

func (w *Writer) write(p []byte) (n int) {
	n, w.err = fault.CheckedWrite(w.to, p)
	return n
}
