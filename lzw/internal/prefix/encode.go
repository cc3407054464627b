package prefix

import (
	"github.com/plzw/plzw/lzw/internal/bitio"
	"github.com/plzw/plzw/lzw/internal/filter"
	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/lzw/internal/piece"
)

// Encoder is a [piece.Encoder]. The zero value is ready for Configure.
type Encoder struct {
	// block is a zero byte, then the pieces so far as the filter left them, then zeros.
	block     []byte
	restarted bool
	quickParser
	path *pathParser
}

// Configure sets the effort, as a level from 0 to 9, and the method for the next block.
func (e *Encoder) Configure(level int, contexts bool) {
	e.dictionary.effort, e.dictionary.contextMask = effortFor(level, contexts), 0
	if contexts {
		e.dictionary.contextMask = 0xFF
	}
}

// Encode appends the payload of the piece text[start:end] to dst.
func (e *Encoder) Encode(dst, text []byte, start, end int) []byte {
	chosen := e.takeIn(text, start, end)
	if start == 0 || e.restarted {
		e.dictionary.reset(len(text))
		e.prices.beginBlock()
		e.steps.beginBlock()
	} else {
		e.dictionary.grow(len(text))
	}
	e.steps.beginPiece()
	e.prices.counted = [sequenceCount]int{}
	e.prices.update(&e.steps)
	if e.dictionary.effort.window > 0 {
		if e.path == nil {
			e.path = new(pathParser)
		}
		e.path.dictionary, e.path.prices, e.path.out = &e.dictionary, &e.prices, &e.steps
		e.path.parse(uint32(start), uint32(end))
	} else {
		e.parse(uint32(start), uint32(end))
	}

	out := bitio.Writer{Payload: dst, Offset: 8 * uint64(len(dst))}
	writeOpening(&out, chosen)
	e.steps.pack(&out, e.dictionary.effort.laned)
	if e.restarted = len(out.Payload)-len(dst) > piece.MaxPayload(end-start); e.restarted {
		out = bitio.Writer{Payload: out.Payload[:len(dst)], Offset: 8 * uint64(len(dst))}
		out.Unary(int(restart), int(restart))
		out.Bytes(text[start:end])
		copy(e.block[1+start:], text[start:end])
	}
	return out.Payload
}

// takeIn copies a piece into the block, and filters it if it is machine code.
func (e *Encoder) takeIn(text []byte, start, end int) filter.Filter {
	if size := 1 + len(text) + piece.Slack; size > len(e.block) {
		kept := e.block[:min(1+start, len(e.block))]
		e.block = memory.Sized(e.block, size)
		copy(e.block, kept)
	}
	e.block[0] = 0
	block := e.block[1:]
	copy(block[start:], text[start:end])
	clear(block[end:][:piece.Slack])
	e.dictionary.text, e.dictionary.before = textOf(block), e.block

	chosen := filter.Choose(block[start:end], start)
	chosen.Apply(block[start:end], start)
	return chosen
}
