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
)

// Room returns the room that a payload asks for its block's text, or 0 if it asks for none.
func Room(payload []byte) int {
	const maxLog = 30 // which fits in any int, and is beyond any block limit
	return 1 << min(payload[0]>>formBits, maxLog) &^ 1
}

// layout has the sums of a recipe, so that a listing need not read that.
type layout struct {
	text  int // what the piece adds to its block's text
	aside int // how much of that is set aside
	plain int // how much of that is written
}

func (l *layout) write(out *bitio.Writer, size int) {
	out.Flat(l.text-1, maxRatio*size)
	out.Flat(l.aside, l.text+1)
	out.Flat(l.plain, min(l.aside, size)+1)
}

func (l *layout) read(in *bitio.Reader, size int) {
	l.text = in.Flat(maxRatio*size) + 1
	l.aside = in.Flat(l.text + 1)
	l.plain = in.Flat(min(l.aside, size) + 1)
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
	return size - l.plain, l.text - l.aside, true
}
