package inflate

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// A payload's first byte is a form, below a number that is 0 if the block's text goes on. Otherwise
// the text and the method begin afresh, with room for 2 to that power of bytes.
type form uint8

const (
	plainForm    form = iota // the piece joins the text as it is
	recipeForm               // a layout, a recipe, and the text in payloads of its own
	verbatimForm             // the piece's bytes, after which the text must begin afresh

	formBits = 2
	// minRoomLog is that of the least block limit.
	minRoomLog = 10
	// maxLead is more bits than any header or token has.
	maxLead = 1 << 12
)

// Room returns the room that a payload asks for its block's text, or 0 if it asks for none.
func Room(payload []byte) int {
	const maxLog = 30 // which fits in any int, and is beyond any block limit
	return 1 << min(payload[0]>>formBits, maxLog) &^ 1
}

// layout says what a piece with a recipe adds to the text: its segments' texts, with all its other
// bytes together at one place among them. So a stream that goes on from the last piece has no gap.
type layout struct {
	text     int // the size of it all
	plain    int // the number of other bytes
	plainAt  int
	segments int
	// These are for the first segment:
	skipped int // bytes of text before its own, which only serve as its window
	window  int // how many bytes before its own text it may match
	lead    int // bits before the first that it can parse
}

func (l *layout) write(out *bitio.Writer, size int) {
	out.Flat(l.text, maxRatio*size+1)
	out.Flat(l.plain, min(l.text, size)+1)
	out.Flat(l.plainAt, l.text-l.plain+1)
	out.Flat(l.segments, size/minSegment+1)
	out.Flat(l.skipped, min(l.plainAt, windowSize)+1)
	out.Flat(l.window, windowSize+1)
	out.Flat(l.lead, maxLead)
}

func (l *layout) read(in *bitio.Reader, size int) {
	l.text = in.Flat(maxRatio*size + 1)
	l.plain = in.Flat(min(l.text, size) + 1)
	l.plainAt = in.Flat(l.text - l.plain + 1)
	l.segments = in.Flat(size/minSegment + 1)
	l.skipped = in.Flat(min(l.plainAt, windowSize) + 1)
	l.window = in.Flat(windowSize + 1)
	l.lead = in.Flat(maxLead)
}

// writeSlice writes the payload of the next size bytes of a piece's text, of which left are still to come.
func writeSlice(out *bitio.Writer, payload []byte, size, left int) {
	out.Flat(size-1, min(left, piece.MaxSize))
	out.Flat(len(payload)-1, piece.MaxPayload(size))
	out.Bytes(payload)
}

// readSlice undoes writeSlice. The payload is nil if it is not all there.
func readSlice(in *bitio.Reader, left int) (payload []byte, size int) {
	size = in.Flat(min(left, piece.MaxSize)) + 1
	length := in.Flat(piece.MaxPayload(size)) + 1
	if !in.Align() || in.Offset/8+uint64(length) > uint64(len(in.Payload)) {
		return nil, 0
	}
	payload = in.Payload[in.Offset/8:][:length]
	in.Offset += 8 * uint64(length)
	return payload, size
}

// Describe reads the start of the payload of a piece of a size. It returns how many of the piece's bytes
// are deflate, and the size of their text, or false if it needs more of the payload.
func Describe(start []byte, size int) (deflated, inflated int, ok bool) {
	in := bitio.Reader{Payload: start}
	if form(in.Bits(8))%(1<<formBits) != recipeForm {
		return 0, 0, !in.Overrun()
	}
	var l layout
	l.read(&in, size)
	if in.Overrun() {
		return 0, 0, false
	}
	return size - l.plain, l.text - l.plain - l.skipped, true
}
