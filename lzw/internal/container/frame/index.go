package frame

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// Index locates the blocks of a file.
type Index struct {
	Extents    []Extent     // in order; a gap between two is a loss
	Notes      []PlacedNote // in order
	Size       int64        // of the original bytes
	Incomplete bool         // a loss of unknown length follows those
	Layers     *layer.Map   // turns the extents' positions into those of the file
}

// ReadIndex lists the blocks of a file of one or more streams, by following
// the trailers back from its end. Every block that it lists takes up room in
// the file, so the file's size bounds the list.
func ReadIndex(file io.ReaderAt, size int64) (Index, error) {
	// A foreign file deserves a better message than "no trailer".
	size = max(size, 0)
	near := newEnds(file, size)
	var front Reader
	front.Reset(io.NewSectionReader(near, 0, size))
	if err := front.begin(); err != nil && !errors.Is(err, errAtNote) {
		return Index{}, unexpectedEOF(err)
	}
	layers := new(layer.Map)
	w := backwardWalk{file: layers.View(file), near: layers.View(near), layers: layers, size: size, end: size}
	var compact compactList
	if front.isCompact && front.Parity() == 0 {
		if err := w.listCompact(&compact); err != nil {
			return Index{}, err
		}
	}
	for w.end > 0 {
		if err := w.passPadding(); err != nil {
			return Index{}, err
		}
		if w.passCompact(&compact) {
			continue
		}
		passed, err := w.passLayer()
		if err == nil && !passed {
			err = w.passStreamOrNote(&compact)
		}
		if err != nil {
			return Index{}, err
		}
	}
	if !w.passedStream {
		return Index{}, io.ErrUnexpectedEOF
	}
	slices.Reverse(w.extents)
	var offset int64
	for i := range w.extents {
		e := &w.extents[i]
		if e.group != nil && e.Offset == 0 {
			e.group.start.Offset = offset
		}
		if e.group != nil && (i == 0 || e.group != w.extents[i-1].group) {
			e.group.first = Place{offset, e.Position}
		}
		e.Offset = offset
		offset += int64(e.size)
	}
	index := Index{Extents: w.extents, Notes: w.notes, Size: offset, Layers: layers}
	slices.Reverse(index.Notes)
	for i, note := range index.Notes {
		index.Notes[i].Offset = index.offsetAt(note.Position)
	}
	return index, nil
}

type backwardWalk struct {
	file    io.ReaderAt
	near    io.ReaderAt // the same, for reads just before w.end
	layers  *layer.Map
	size    int64        // of the file
	end     int64        // all after this has been passed
	extents []Extent     // last first, with offsets counted within each stream
	notes   []PlacedNote // last first, with no offsets
	buffer  []byte
	trailer Trailer // the one passed last

	passedStream bool
	stream       *streamFacts // of the one passed last, unless it was compact
}

// before returns the n bytes before w.end.
func (w *backwardWalk) before(n int) ([]byte, error) {
	if int64(n) > w.end {
		return nil, w.broken()
	}
	w.buffer = slices.Grow(w.buffer[:0], n)[:n]
	return fault.CheckedReadAt(w.near, w.buffer, w.end-int64(n))
}

func (w *backwardWalk) broken() error {
	return corruptAt(Place{fault.UnknownOffset, w.layers.FilePosition(w.end)},
		"the index is missing or damaged: the file may be cut short, or have trailing bytes")
}

func (w *backwardWalk) passPadding() error {
	for size := int64(1); w.end > 0; size = paddingChunk {
		chunk, err := w.before(int(min(size, w.end)))
		if err != nil {
			return err
		}
		rest := bytes.TrimRight(chunk, "\x00")
		w.end -= int64(len(chunk) - len(rest))
		if len(rest) > 0 {
			break
		}
	}
	return nil
}

func (w *backwardWalk) passTrailer() (Trailer, error) {
	footer, err := w.before(maxFooterSize)
	if err != nil {
		return Trailer{}, err
	}
	record, err := w.before(min(trailerSize([maxFooterSize]byte(footer)), MaxTrailerSize))
	if err != nil {
		return Trailer{}, err
	}
	if w.trailer.Parse(record) != len(record) || w.trailer.Position > w.end-int64(len(record)) {
		return Trailer{}, w.broken()
	}
	w.end -= int64(len(record))
	return w.trailer, nil
}

func (w *backwardWalk) passStream() error {
	t, err := w.passTrailer()
	if err != nil {
		return err
	}
	if t.IsIndex() {
		return io.ErrUnexpectedEOF
	}
	if t.marker == endMarker && int64(t.group[0].size) == t.Offset {
		return w.broken() // One block takes a short end.
	}
	stream := &streamFacts{start: Place{Position: w.end - t.Position}, tag: t.Tag, tagged: t.HasTag()}
	if t.marker == shortEndMarker && t.Offset > 0 {
		length := t.Position - FirstPlace.Position
		if t.Offset > MaxBlockSize {
			return corruptAt(Place{fault.UnknownOffset, w.end}, "a block exceeds the block size limit")
		}
		if length < MinBlockLength || length > MaxBlockLength {
			return w.broken()
		}
		t.group = append(t.group, listing{int32(t.Offset), int32(length)})
	}
	for {
		place, blocks := t.Place, &group{streamFacts: stream, after: t.Digest}
		if t.HasTag() {
			blocks.count = len(t.group)
		}
		for _, block := range slices.Backward(t.group) {
			place = Place{place.Offset - int64(block.size), place.Position - int64(block.length)}
			w.extents = append(w.extents, Extent{place.Offset, stream.start.Position + place.Position, block, blocks})
		}
		if place != FirstPlace && (place.Offset <= 0 || place.Position <= FirstPlace.Position) {
			return w.broken()
		}
		w.end = stream.start.Position + place.Position
		if place == FirstPlace {
			return w.passHeader(stream)
		}
		if t, err = w.passTrailer(); err != nil {
			return err
		}
		if !t.IsIndex() || t.Tag != stream.tag || t.Place != (Place{place.Offset, w.end - stream.start.Position}) {
			return w.broken()
		}
		blocks.before = t.Digest
	}
}

func (w *backwardWalk) passHeader(stream *streamFacts) error {
	record, err := w.before(HeaderSize)
	if err != nil {
		return err
	}
	if stream.Header, err = ParseHeader(record); err != nil {
		return w.broken()
	}
	w.end, w.stream = stream.start.Position, stream
	return nil
}
