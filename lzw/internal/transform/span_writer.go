package transform

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

// spanWriter collects the spans of a piece: their descriptions, their text and their side data.
type spanWriter struct {
	descriptions bitio.Writer
	columns      *column.Writer
	size         int // of the piece
	left         int // of its bytes, which are in no span yet
	count        int // of the spans
	lastShares   shares
}

// checkpoint is a state of a spanWriter to go back to.
type checkpoint struct {
	described   uint64
	columns     column.Mark
	left, count int
}

func (w *spanWriter) beginPiece(size int, thorough bool) {
	w.descriptions.Rewind(0)
	w.size, w.left = size, size
	w.count = 0
	w.columns.Reset(thorough)
}

// mark returns the present state.
func (w *spanWriter) mark() checkpoint {
	return checkpoint{w.descriptions.Offset, w.columns.BeginSpan(), w.left, w.count}
}

func (w *spanWriter) rewind(to checkpoint) {
	w.descriptions.Rewind(to.described)
	w.columns.Rewind(to.columns)
	w.left, w.count = to.left, to.count
}

// isFull reports whether no more spans should be looked for. The other half of the most is left for repeats.
func (w *spanWriter) isFull() bool { return w.count >= maxSpans/4 }

func (w *spanWriter) describe(k kind, size int) {
	writeSpan(&w.descriptions, k, size, w.left)
	w.left -= size
	w.count++
}

func (w *spanWriter) addPlain(span []byte) {
	if len(span) > 0 {
		w.describe(plainSpan, len(span))
		w.columns.Text = append(w.columns.Text, span...)
	}
}

func (w *spanWriter) addRepeat(r repeat) {
	w.describe(repeatSpan, r.to-r.from)
	w.descriptions.Bits(r.distance-1, distanceBits)
}

// addApart adds a span in a layout. It returns what that adds to the text, and how many bytes to the rest.
func (w *spanWriter) addApart(k kind, layout finder.Layout, span []byte) (text []byte, side int) {
	sideBefore := w.side()
	w.describe(k, len(span))
	before := w.columns.BeginSpan()
	layout.Encode(w.columns, span)
	layout.Write(&w.descriptions)
	text, side = w.columns.Text[before.Text:], w.side()-sideBefore
	w.lastShares = shares{text: 100 * len(text) / len(span), side: 100 * side / len(span)}
	return text, side
}

// side returns the size of all but the text.
func (w *spanWriter) side() int { return len(w.descriptions.Payload) + len(w.columns.Side.Payload) }

// finish writes all of the piece's payload but that of its text, which it returns.
func (w *spanWriter) finish(out *bitio.Writer) (text []byte) {
	w.descriptions.Flat(len(w.columns.Text), w.size+1)
	w.descriptions.Flat(len(w.columns.Side.Payload), w.size+1)
	out.Bits(spansOpening, 8)
	out.Bytes(w.descriptions.Payload)
	out.Bytes(w.columns.Side.Payload)
	return w.columns.Text
}
