package transform

import (
	"bytes"

	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// trial is what the estimates said of a span.
type trial struct {
	gain int // in percent
	// side and text are the shares of the span, in percent, that went into each.
	// A next span that is much the same is taken to gain as much.
	side, text int  // negative if only a sample has been priced
	trusted    int  // how many more spans may be taken so
	fresh      bool // the last span was priced, and not taken on trust
}

// enoughGain is the gain, in percent, that makes up for the estimates' errors and for the time to decode.
const enoughGain = 4

// gains reports whether a span is smaller as text and so many bytes of side data.
func (s *splitter) gains(k kind, span, text []byte, side int) bool {
	resumed := s.last == k
	t, before := trial{side: 100 * side / len(span), text: 100 * len(text) / len(span)}, &s.trial
	near := func(a, b int) bool { return max(a-b, b-a) <= 2+b/6 }
	if before.trusted > 0 && (before.side < 0 || near(t.side, before.side) && near(t.text, before.text)) {
		if before.trusted, before.fresh = before.trusted-1, false; before.side < 0 {
			before.side, before.text = t.side, t.text
		}
		return true
	}
	// The estimate is too kind to regrouped text, whose groups need their own Huffman codes.
	const codes = 160
	plain := s.parser.Price(span, 0)
	apart := s.parser.Price(text, 0)*17/16 + estimate.Price(side+min(codes, 8+len(text)/32))*estimate.Byte
	t.gain = int(100 - 100*apart/max(plain, 1))
	t.trusted, t.fresh = t.gain/2, true
	if resumed && k == tableSpan {
		t.trusted = max(t.trusted, 8) // Its dialect says that it is the same table.
	} else if t.gain < 3*enoughGain {
		t.trusted = min(t.trusted, 1)
	}
	s.trial = t
	// The dictionary holds the last span as it was taken apart, so a change back has its own cost.
	if resumed {
		return t.gain > -enoughGain
	}
	if k == tableSpan && t.gain < 3*enoughGain && !s.isSmall && !s.thorough {
		// Each cell takes time to decode, and in a large block the dictionary wins back a slight gain.
		cells := bytes.Count(span, []byte{'\n'}) * len(s.span.table.Columns)
		return t.gain >= enoughGain && plain-apart >= estimate.Price(cells)*estimate.Bit
	}
	return t.gain >= enoughGain
}

// gainsAsWhole reports whether a block's first piece is smaller in its spans. Each span
// has gained alone, but in a short file, one may be much of what the rest repeats.
func (s *splitter) gainsAsWhole(piece []byte) bool {
	if len(piece) > 64<<10 || s.longest > len(piece)*15/16 {
		return true
	}
	side := estimate.Price(len(s.columns.Side.Payload)+len(s.descriptions.Payload)) * estimate.Byte
	return s.parser.Price(s.columns.Text, 0)+side < s.parser.Price(piece, 0)
}
