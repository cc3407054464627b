package prefix

import (
	"github.com/plzw/plzw/lzw/internal/bitio"
	"github.com/plzw/plzw/lzw/internal/filter"
	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/lzw/internal/piece"
)

// Encoder is a [piece.Encoder]. The zero value is ready for Configure.
type Encoder struct {
	parser
	quick quickParser
	path  pathParser
	// block is a zero byte, then the pieces so far as the filter left them, then
	// piece.Slack zeros. So no hash depends on bytes past the piece's end.
	block     []byte
	restarted bool // the last piece emptied the dictionary
}

// Configure sets the effort, as a level from 0 to 9, and the method for the next block.
func (e *Encoder) Configure(level int, contexts bool) {
	e.effort, e.contextMask = effortFor(level, contexts), 0
	if contexts {
		e.contextMask = 0xFF
	}
	e.quick.parser, e.path.parser = &e.parser, &e.parser
}

// Encode appends the payload of the piece text[start:end] to dst.
func (e *Encoder) Encode(dst, text []byte, start, end int) []byte {
	chosen := e.takeIn(text, start, end)
	if start == 0 || e.restarted {
		e.beginDictionary(len(text))
	} else {
		e.grow(e.effort, len(text))
	}

	e.steps.beginPiece()
	e.end = uint32(end)
	e.parse(uint32(start), len(text))

	out := bitio.Writer{Payload: dst, Offset: 8 * uint64(len(dst))}
	writeOpening(&out, chosen)
	e.steps.pack(&out, lanedFrom(end-start, e.contextMask != 0), 8*(len(dst)+piece.MaxPayload(end-start)))
	if e.restarted = len(out.Payload)-len(dst) > piece.MaxPayload(end-start); e.restarted {
		out = bitio.Writer{Payload: out.Payload[:len(dst)], Offset: 8 * uint64(len(dst))}
		out.Unary(int(restart), int(restart))
		out.Bytes(text[start:end])
		copy(e.block[1+start:], text[start:end])
	}
	return out.Payload
}

// parse cuts the piece into steps, with the parser for the effort and the text's size.
func (e *Encoder) parse(at uint32, textSize int) {
	switch {
	case e.effort.pathAbove < textSize && textSize <= e.effort.pathUpTo:
		e.path.parse(at)
	case len(e.effort.keys) > 1:
		e.quick.parse(at)
	default:
		greedyParser{&e.parser}.parse(at)
		return // It needs no prices.
	}
	e.prices.endPiece(&e.steps)
}

func (e *Encoder) beginDictionary(textSize int) {
	e.reset(e.effort, textSize)
	e.prices.beginBlock()
	e.steps.beginBlock()
	e.path.beginBlock()
	e.quick.priceAges()
}

// lanedFrom returns the size from which a section gets lanes. It is higher for a
// small piece and for the context method, where lanes save little time.
func lanedFrom(pieceSize int, contexts bool) int {
	if contexts || pieceSize < 64<<10 {
		return 16 << 10
	}
	return 1 << 10
}

// takeIn copies a piece into the block, and filters it if it is machine code.
func (e *Encoder) takeIn(text []byte, start, end int) filter.Filter {
	if size := 1 + len(text) + piece.Slack; size > len(e.block) {
		kept := e.block[:min(1+start, len(e.block))]
		e.block = memory.Sized(e.block, size)
		e.block = e.block[:cap(e.block)]
		copy(e.block, kept)
	}
	e.block[0] = 0
	block := e.block[1:]
	copy(block[start:], text[start:end])
	clear(block[end:][:piece.Slack])
	e.text, e.before = textOf(block), e.block

	chosen := filter.Choose(block[start:end], start)
	chosen.Apply(block[start:end], start)
	return chosen
}
