package transform

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/filter"
)

var errRestart = fault.Corrupt("the plain bytes do not fit the piece")

// Decoder is the [piece.Decoder] of a method that takes transforms.
type Decoder struct {
	Method piece.HistoryDecoder
	Spans  bool // the block's pieces may have spans

	// For as long as no piece has been changed, the block's bytes serve as its history.
	parted  bool
	history []byte
	joiner  *joiner
}

// Decode fills text[start:] from a piece's payload.
func (d *Decoder) Decode(text []byte, start int, payload []byte) error {
	if start == 0 {
		d.parted = false
		d.Method.Restart()
	}
	if d.Spans && payload[0] == spansOpening {
		return d.decodeSpans(text, start, payload)
	}
	in := bitio.Reader{Payload: payload}
	if how := readOpening(&in); !d.parted && (how == unchanged || how == restart) {
		_, err := d.decodeText(text, start, payload)
		return err
	}
	from := d.extendHistory(text, start, len(text)-start)
	chosen, err := d.decodeText(d.history, from, payload)
	copy(text[start:], d.history[from:])
	chosen.Undo(text[start:], from)
	return err
}

func (d *Decoder) decodeSpans(text []byte, start int, payload []byte) error {
	if d.joiner == nil {
		d.joiner = new(joiner)
	}
	side, inner, size, err := d.joiner.sections(payload, len(text)-start)
	if err != nil {
		return err
	}
	from := d.extendHistory(text, start, size)
	if size > 0 {
		if err := d.Method.Decode(d.history, from, bitio.Reader{Payload: inner}); err != nil {
			return err
		}
	}
	return d.joiner.join(text, start, payload, d.history[from:], side)
}

// decodeText fills history[start:] from a payload that has no spans, and returns the filter that is still to be undone.
func (d *Decoder) decodeText(history []byte, start int, payload []byte) (filter.Filter, error) {
	in := bitio.Reader{Payload: payload}
	if how := readOpening(&in); how != restart {
		chosen := readFilter(&in, how)
		return chosen, d.Method.Decode(history, start, in)
	}
	if !in.Align() || len(payload)-1 != len(history)-start {
		return filter.None, errRestart
	}
	copy(history[start:], payload[1:])
	d.Method.Restart()
	return filter.None, nil
}

// extendHistory makes room for size more bytes, which stand for the piece text[start:], and returns where they begin.
func (d *Decoder) extendHistory(text []byte, start, size int) int {
	earlier := d.history
	if !d.parted {
		earlier = text[:start]
	} else if len(earlier)+size+piece.Slack <= cap(earlier) {
		d.history = earlier[:len(earlier)+size]
		return len(earlier)
	}
	if size := piece.ExpectedBlockSize(text); size+piece.Slack > cap(d.history) {
		d.history = piece.Resize(nil, size)
	}
	d.history, d.parted = d.history[:len(earlier)+size], true
	return copy(d.history, earlier)
}
