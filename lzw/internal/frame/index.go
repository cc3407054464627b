package frame

import (
	"bytes"
	"io"
	"slices"
)

// Extent locates one block of a file.
type Extent struct {
	Offset   int64 // of its original bytes, counted over joined streams
	Position int64 // of its header in the file
	listing
	stream *streamFacts
}

// streamFacts is what a stream's block headers must agree with.
type streamFacts struct {
	start      Place // in the file
	tag        uint32
	tagged     bool
	blockLimit int
}

// Size returns the size of the block's original bytes.
func (e Extent) Size() int { return int(e.size) }

// FramedSize returns the size of the block's header and payload.
func (e Extent) FramedSize() int { return int(e.framedSize) }

// Read reads the block into framed, of FramedSize bytes, checks its header
// against the index, and returns that header and the masked payload.
func (e Extent) Read(file io.ReaderAt, framed []byte) (Block, []byte, error) {
	if e.Size() > e.stream.blockLimit {
		return Block{}, nil, corruptAt(e.Position, "a block exceeds the stream's block size limit")
	}
	if err := readAt(file, framed, e.Position); err != nil {
		return Block{}, nil, err
	}
	f := fields{record: framed}
	b, stream := f.block(), e.stream
	place := Place{e.Offset - stream.start.Offset, e.Position - stream.start.Position}
	if f.err != nil || b.Place != place || b.Size != e.Size() || b.FramedSize() != len(framed) ||
		stream.tagged && b.Tag != stream.tag {
		return Block{}, nil, corruptAt(e.Position, "a block's header is damaged or does not match the index")
	}
	return b, framed[f.used:], nil
}

// ReadIndex lists the blocks of a file of one or more streams, by following
// the trailers back from its end. Every block that it lists takes up room in
// the file, so the file's size bounds the list.
func ReadIndex(file io.ReaderAt, size int64) ([]Extent, error) {
	// A foreign file deserves a better message than "no trailer".
	var front Reader
	front.Reset(io.NewSectionReader(file, 0, max(size, 0)))
	if err := front.Begin(); err == io.EOF { //nolint:errorlint // Begin returns io.EOF itself.
		return nil, io.ErrUnexpectedEOF
	} else if err != nil {
		return nil, err
	}
	w := backwardWalk{file: file, end: size}
	for w.end > 0 {
		if err := w.passPadding(); err != nil {
			return nil, err
		}
		if err := w.passStream(); err != nil {
			return nil, err
		}
	}
	slices.Reverse(w.extents)
	var offset int64
	for i := range w.extents {
		e := &w.extents[i]
		if e.Offset == 0 {
			e.stream.start.Offset = offset
		}
		e.Offset = offset
		offset += int64(e.size)
	}
	return w.extents, nil
}

type backwardWalk struct {
	file    io.ReaderAt
	end     int64    // all after this has been passed
	extents []Extent // last first, with offsets counted within each stream
	buffer  []byte
	group   []listing
}

// before returns the n bytes before w.end.
func (w *backwardWalk) before(n int) ([]byte, error) {
	if int64(n) > w.end {
		return nil, w.broken()
	}
	w.buffer = slices.Grow(w.buffer[:0], n)[:n]
	return w.buffer, readAt(w.file, w.buffer, w.end-int64(n))
}

func (w *backwardWalk) broken() error {
	return corruptAt(w.end, "the index is missing or damaged: the file may be cut short, or have trailing bytes")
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

func (w *backwardWalk) passTrailer() (trailer, error) {
	tail, err := w.before(maxTailSize)
	if err != nil {
		return trailer{}, err
	}
	record, err := w.before(min(trailerSize([maxTailSize]byte(tail)), maxTrailerSize))
	if err != nil {
		return trailer{}, err
	}
	f := fields{record: record}
	t := f.trailer(w.group)
	if f.err != nil || f.used != len(record) || t.Position > w.end-int64(f.used) {
		return trailer{}, w.broken()
	}
	w.group = t.group
	w.end -= int64(f.used)
	return t, nil
}

func (w *backwardWalk) passStream() error {
	t, err := w.passTrailer()
	if err != nil {
		return err
	}
	if t.marker == indexMarker {
		return io.ErrUnexpectedEOF
	}
	stream := &streamFacts{start: Place{Position: w.end - t.Position}, tag: t.tag, tagged: t.marker == endMarker}
	if t.marker == shortEndMarker && t.Offset > 0 {
		framedSize := t.Position - firstPlace.Position
		if t.Offset > MaxBlockSize {
			return corruptAt(w.end, "a block exceeds the block size limit")
		}
		if framedSize < minFramedSize || framedSize > t.Offset+maxBlockHeaderSize {
			return w.broken()
		}
		t.group = append(t.group, listing{int32(t.Offset), int32(framedSize)})
	}
	for {
		place := t.Place
		for _, block := range slices.Backward(t.group) {
			place = Place{place.Offset - int64(block.size), place.Position - int64(block.framedSize)}
			w.extents = append(w.extents, Extent{place.Offset, stream.start.Position + place.Position, block, stream})
		}
		if place != firstPlace && (place.Offset <= 0 || place.Position <= firstPlace.Position) {
			return w.broken()
		}
		w.end = stream.start.Position + place.Position
		if place == firstPlace {
			return w.passHeader(stream)
		}
		if t, err = w.passTrailer(); err != nil {
			return err
		}
		if t.marker != indexMarker || t.tag != stream.tag || t.Place != (Place{place.Offset, w.end - stream.start.Position}) {
			return w.broken()
		}
	}
}

func (w *backwardWalk) passHeader(stream *streamFacts) error {
	header, err := w.before(HeaderSize)
	if err != nil {
		return err
	}
	if stream.blockLimit, err = parseHeader(header); err != nil {
		return w.broken()
	}
	w.end = stream.start.Position
	return nil
}

// readAt fills p, which may end exactly at the end of the file.
func readAt(r io.ReaderAt, p []byte, position int64) error {
	n, err := r.ReadAt(p, position)
	switch {
	case n == len(p):
		return nil
	case err == nil || err == io.EOF:
		return io.ErrUnexpectedEOF
	}
	return err
}
