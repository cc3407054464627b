package transform

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/transform/records"
	"github.com/plzw/plzw/lzw/internal/transform/tables"
	"github.com/plzw/plzw/lzw/internal/transform/utf16"
)

// A piece with records, tables or slots in it is cut into spans, and its payload is:
//
//	spansOpening | each span's description | sizes | side data | the payload of the text
//
// The text is the plain spans, and those columns of the others that have repeats.
// It takes the piece's place in the history. The side data is all the rest.

// spansOpening is a payload's first byte. To a decoder that knows no spans, it is a restart with bad padding.
const spansOpening = 0x01

// kind says what a span holds.
type kind int

const (
	plainSpan kind = iota
	recordsSpan
	tableSpan
	repeatSpan
	slotsSpan
	wideTableSpan // in UTF-16
	wideSlotsSpan
	kinds
)

// The first edition has the kinds before slotsSpan. A later one is written as a repeat
// from laterKind bytes back, which is before any block's start, and then its own number.
const firstKinds, laterKind = slotsSpan, 1 << distanceBits

// maxSpans is the most spans in a piece.
const maxSpans = 128

const distanceBits = 24

// span describes a span. Only its kind's layouts count.
type span struct {
	kind     kind
	size     int
	records  records.Layout
	table    tables.Layout
	wide     utf16.Layout
	distance int // of a repeat
}

// writeSpan begins a span's description, with left bytes of its piece still to be described.
func writeSpan(out *bitio.Writer, k kind, size, left int) {
	out.Flat(int(min(k, repeatSpan)), int(firstKinds))
	out.Flat(size-1, left)
	if k >= firstKinds {
		out.Bits(laterKind-1, distanceBits)
		out.Flat(int(k-firstKinds), int(kinds-firstKinds))
	}
}

func (s *span) read(in *bitio.Reader, left int) error {
	s.kind, s.size = kind(in.Flat(int(firstKinds))), 1+in.Flat(left)
	if s.kind == repeatSpan {
		s.distance = 1 + in.Bits(distanceBits)
		if s.distance == laterKind {
			s.kind = firstKinds + kind(in.Flat(int(kinds-firstKinds)))
		}
	}
	if s.isWide() {
		s.wide.Read(in, s.size)
	}
	switch s.kind {
	case recordsSpan:
		return s.records.Read(in)
	case tableSpan, wideTableSpan:
		return s.table.Read(in)
	}
	return nil
}

func (s *span) isWide() bool { return s.kind == wideTableSpan || s.kind == wideSlotsSpan }

// words describes a span to a user. It returns nothing for one that is not taken apart.
func (s *span) words() (words string) {
	switch s.kind {
	case recordsSpan:
		words = s.records.String()
	case tableSpan, wideTableSpan:
		words = s.table.String()
	case slotsSpan, wideSlotsSpan:
		words = "slots"
	}
	if s.isWide() {
		words += ", UTF-16"
	}
	return words
}

// each reads the descriptions of a piece's spans, and calls visit with each one's offset.
func (s *span) each(in *bitio.Reader, size int, visit func(at int) error) error {
	for at, count := 0, 0; at < size; at, count = at+s.size, count+1 {
		if err := s.read(in, size-at); err != nil {
			return err
		}
		if count == maxSpans || in.Overrun() {
			return errSpans
		}
		if err := visit(at); err != nil {
			return err
		}
	}
	return nil
}

// Describe tells what the transforms found in a piece of size bytes, from the start of its
// payload. It calls found with the size of each span that is taken apart, and its layout in
// words. It returns false, and has not called found, if the start is too short or is damaged.
func Describe(start []byte, size int, found func(size int, layout string)) bool {
	if start[0] != spansOpening {
		return true
	}
	var s span
	if s.each(&bitio.Reader{Payload: start, Offset: 8}, size, func(int) error { return nil }) != nil {
		return false
	}
	return s.each(&bitio.Reader{Payload: start, Offset: 8}, size, func(int) error {
		if words := s.words(); words != "" {
			found(s.size, words)
		}
		return nil
	}) == nil
}
