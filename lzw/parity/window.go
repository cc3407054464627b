package parity

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

const (
	// maxShift is how far added bytes may have moved a group's record from its data.
	maxShift = 1 << 20
	// readAhead is how much more than it needs a window takes in. It moves its bytes down once for so much input.
	readAhead = 2 << 20
	minRead   = 32 << 10
)

// window holds the input that has not been dealt with, and the marks in it.
// An index into it holds until the next fill.
type window struct {
	source fault.CheckedReader
	err    error // what ended the source: io.EOF or a failure

	buffer   []byte
	base     int // the bytes before it have been dealt with
	finder   layer.Finder
	searched int
	marks    []layer.Mark // in order, and none before base
}

// reach returns how much of the input a group and its record can take up.
func reach(percent int) int {
	largest := layer.Group{Percent: max(percent, layer.MinPercent), Size: 2 * layer.GroupSize, Last: true}
	return layer.HeaderSize + largest.Size + largest.RecordSize() + maxShift
}

func (w *window) len() int { return len(w.buffer) - w.base }

// fill makes the window hold at least n bytes, or all that are left.
func (w *window) fill(n int) {
	if w.len() < n && w.err == nil {
		w.remove(0, w.base)
		w.read(n + min(n, readAhead))
	}
	// A record's packets are looked for among the maxMarks after one of the first maxMarks.
	for len(w.marks) < 2*maxMarks {
		m, searched, found := w.finder.Next(w.buffer, w.searched, w.err != nil)
		w.searched = searched
		if !found {
			return
		}
		w.marks = append(w.marks, m)
	}
}

// read makes the buffer full bytes long, unless the source ends first.
func (w *window) read(full int) {
	for len(w.buffer) < full && w.err == nil {
		w.buffer = grown(w.buffer, min(minRead, full-len(w.buffer)), full)
		var n int
		n, w.err = w.source.Read(w.buffer[len(w.buffer):min(cap(w.buffer), full)])
		w.buffer = w.buffer[:len(w.buffer)+n]
	}
}

// abandon ends the input with an error, and drops what is left of it.
func (w *window) abandon(err error) {
	w.take(len(w.buffer))
	w.err = err
}

// take returns the bytes up to an index, which count as dealt with from then on.
func (w *window) take(end int) []byte {
	end = w.clamp(end)
	taken := w.buffer[w.base:end]
	w.base, w.searched = end, max(w.searched, end)
	for len(w.marks) > 0 && w.marks[0].At < end {
		w.marks = w.marks[1:]
	}
	return taken
}

// remove closes the window up over the bytes between two indices.
func (w *window) remove(from, to int) {
	moved := func(index int) int { return index - min(max(index-from, 0), to-from) }
	w.buffer = append(w.buffer[:from], w.buffer[to:]...)
	w.base, w.searched = moved(w.base), moved(w.searched)
	w.marks = slices.DeleteFunc(w.marks, func(m layer.Mark) bool { return m.End > from && m.At < to })
	for i := range w.marks {
		m := &w.marks[i]
		m.At, m.End = moved(m.At), moved(m.End)
	}
}

// forget drops the marks of a record from those that are weighed. Its bytes stay.
func (w *window) forget(r layer.Record) {
	near := w.nearMarks()
	kept := slices.DeleteFunc(near, func(m layer.Mark) bool { return m.Record == r })
	w.marks = w.marks[len(near)-len(kept):]
	copy(w.marks, kept)
}

// clamp returns the nearest index that is in the window.
func (w *window) clamp(index int) int { return min(max(index, w.base), len(w.buffer)) }

// between returns as much of the bytes between two indices as is in the window.
func (w *window) between(from, to int) []byte { return w.buffer[w.clamp(from):w.clamp(max(from, to))] }

// headerAtBase returns the percentage of the layer that begins the window, or 0.
func (w *window) headerAtBase() int {
	percent, _ := layer.ParseHeader(w.buffer[w.base:])
	return percent
}
