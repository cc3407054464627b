package transform

import (
	"github.com/plzw/plzw/lzw/internal/bitio"
	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/piece"
	"github.com/plzw/plzw/lzw/internal/transform/filter"
)

var errRestart = fault.Corrupt("the plain bytes do not fit the piece")

// Decoder is the [piece.Decoder] of a method that takes transforms.
type Decoder struct {
	Method  piece.HistoryDecoder
	history []byte // empty for as long as it equals the text
}

// Decode fills text[start:] from a piece's payload.
func (d *Decoder) Decode(text []byte, start int, payload []byte) error {
	if start == 0 {
		d.history = d.history[:0]
		d.Method.Restart()
	}
	in := bitio.Reader{Payload: payload}
	how := readOpening(&in)
	if how == restart {
		return d.restart(text, start, &in)
	}
	chosen := readFilter(&in, how)
	if chosen == filter.None && len(d.history) == 0 {
		return d.Method.Decode(text, start, in)
	}
	d.extendHistory(text, start)
	if err := d.Method.Decode(d.history, start, in); err != nil {
		return err
	}
	copy(text[start:], d.history[start:])
	chosen.Undo(text[start:], start)
	return nil
}

// restart takes a piece of plain bytes.
func (d *Decoder) restart(text []byte, start int, in *bitio.Reader) error {
	if !in.Align() || len(in.Payload)-1 != len(text)-start {
		return errRestart
	}
	copy(text[start:], in.Payload[1:])
	if len(d.history) > 0 {
		d.extendHistory(text, start)
		copy(d.history[start:], text[start:])
	}
	d.Method.Restart()
	return nil
}

// extendHistory makes room in the history for the piece text[start:].
func (d *Decoder) extendHistory(text []byte, start int) {
	earlier := d.history
	if len(earlier) == 0 {
		earlier = text[:start]
	} else if len(text)+piece.Slack <= cap(earlier) {
		d.history = earlier[:len(text)]
		return
	}
	if size := piece.ExpectedBlockSize(text); size+piece.Slack > cap(d.history) {
		d.history = piece.Resize(nil, size)
	}
	d.history = d.history[:len(text)]
	copy(d.history, earlier)
}
