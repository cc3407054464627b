package inflate

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

var (
	errForm = fault.Corrupt("a piece of a block with deflate streams has no valid form")
	errRoom = fault.Corrupt("the inflated text passes the room that its block has")
)

// Decoder is the [piece.Decoder] of a block in which streams were inflated.
type Decoder struct {
	Method     piece.Decoder // of the text
	BlockLimit int

	text      []byte
	room      int // of the text; 0 if it must begin afresh
	recipe    recipe
	columns   huffman.Reader
	rebuilder rebuilder
}

// Decode fills original[start:] from a piece's payload.
func (d *Decoder) Decode(original []byte, start int, payload []byte) error {
	if start == 0 {
		d.room = 0
	}
	original = original[start:]
	if room := Room(payload); room != 0 {
		if room < 1<<minRoomLog || room > d.BlockLimit {
			return errRoom
		}
		d.room, d.rebuilder.hasModel = room, false
		d.text = piece.Resize(d.text, d.room)[:0]
	}
	f, rest := form(payload[0])%(1<<formBits), payload[1:]
	switch {
	case f == verbatimForm && len(rest) == len(original):
		copy(original, rest)
		d.room = 0
		return nil
	case f == plainForm && len(rest) > 0:
		err := d.extend(len(original), rest)
		if err == nil {
			copy(original, d.text[len(d.text)-len(original):])
		}
		return err
	case f == recipeForm:
		return d.decodeRecipe(original, bitio.Reader{Payload: rest})
	}
	return errForm
}

// extend adds so many bytes to the text.
func (d *Decoder) extend(size int, payload []byte) error {
	start := len(d.text)
	if size > d.room-start {
		return errRoom
	}
	d.text = d.text[:start+size]
	// The method sizes its tables by the capacity.
	return d.Method.Decode(d.text[:start+size:d.room+piece.Slack], start, payload)
}

func (d *Decoder) decodeRecipe(original []byte, in bitio.Reader) error {
	var l layout
	l.read(&in, len(original))
	if err := d.recipe.read(&in, len(original), &d.columns); err != nil {
		return err
	}
	for left := l.text; left > 0; left -= piece.MaxSize {
		size := min(left, piece.MaxSize)
		length := uint64(in.Flat(piece.MaxPayload(size)) + 1)
		if !in.Align() || in.Offset/8+length > uint64(len(in.Payload)) {
			return errRecipe
		}
		if err := d.extend(size, in.Payload[in.Offset/8:][:length]); err != nil {
			return err
		}
		in.Offset += 8 * length
	}
	if in.Offset != 8*uint64(len(in.Payload)) || !d.rebuilder.rebuild(original, d.text, l, &d.recipe) {
		return errRecipe
	}
	return nil
}
