package prefix

import (
	"github.com/plzw/plzw/lzw/internal/bitio"
	"github.com/plzw/plzw/lzw/internal/piece"
)

// Encoder is a [piece.HistoryEncoder]. The zero value is ready for Configure.
type Encoder struct {
	parser
	lazy      lazyParser
	path      pathParser
	restarted bool // the next piece begins a dictionary
}

// Configure sets the effort and the method for the next block.
func (e *Encoder) Configure(effort *Effort, contexts bool) {
	e.effort, e.contextMask = effort, 0
	if contexts {
		e.contextMask = 0xFF
	}
	e.lazy.parser, e.path.parser = &e.parser, &e.parser
}

// Restart empties the dictionary.
func (e *Encoder) Restart() { e.restarted = true }

// Encode writes the steps of the history's last piece.
func (e *Encoder) Encode(out *bitio.Writer, h piece.History, limit int) {
	e.before = h.Padded[:cap(h.Padded)]
	e.text, e.end = textOf(e.before[1:]), uint32(h.End())
	if e.restarted {
		e.beginDictionary(h.BlockSize)
	} else {
		e.grow(e.effort, h.BlockSize)
	}
	e.steps.beginPiece()
	e.parse(uint32(h.Start), h.BlockSize)
	e.steps.pack(out, lanedFrom(h.End()-h.Start, e.contextMask != 0), limit)
}

// parse cuts the piece into steps, with the parser for the effort and the text's size.
func (e *Encoder) parse(at uint32, textSize int) {
	switch {
	case e.effort.PathAbove < textSize && textSize <= e.effort.PathUpTo:
		e.path.parse(at)
	case len(e.effort.Keys) > 1:
		e.lazy.parse(at)
	default:
		greedyParser{&e.parser}.parse(at)
		return // It needs no prices.
	}
	e.prices.endPiece(&e.steps)
}

func (e *Encoder) beginDictionary(textSize int) {
	e.restarted = false
	e.reset(e.effort, textSize)
	e.prices.beginBlock()
	e.steps.beginBlock()
	e.path.beginBlock()
	e.lazy.priceAges()
}

// lanedFrom returns the size from which a section gets lanes. It is higher for a
// small piece and for the context method, where lanes save little time.
func lanedFrom(pieceSize int, contexts bool) int {
	if contexts || pieceSize < 64<<10 {
		return 16 << 10
	}
	return 1 << 10
}
