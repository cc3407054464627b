package inflate

import "github.com/plzw/plzw/lzw/internal/basics/bitio"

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
	if roomLog := payload[0] >> formBits; roomLog > 0 {
		return 1 << min(roomLog, maxLog)
	}
	return 0
}

// layout has the sums of a recipe, so that a listing need not read that.
type layout struct {
	text    int // what the piece adds to its block's text
	plain   int // how much of that is no stream's
	skipped int // how much only serves as a window
}

func (l *layout) write(out *bitio.Writer, size int) {
	out.Flat(l.text-1, maxRatio*size)
	out.Flat(l.plain, min(l.text, size)+1)
	out.Flat(l.skipped, l.text-l.plain+1)
}

func (l *layout) read(in *bitio.Reader, size int) {
	l.text = in.Flat(maxRatio*size) + 1
	l.plain = in.Flat(min(l.text, size) + 1)
	l.skipped = in.Flat(l.text - l.plain + 1)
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
