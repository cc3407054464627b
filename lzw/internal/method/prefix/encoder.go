package prefix

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/noise"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// Encoder is a [piece.HistoryEncoder]. The zero value is ready for Configure.
type Encoder struct {
	// Flushed says that the block is written flush by flush. Servers hold many such, so its tables are smaller.
	Flushed bool

	parser
	lazy       lazyParser
	path       pathParser
	inNoise    bool // the last stretch was nearly all literals, or ended in many
	configured *Effort
	restarted  bool   // the next piece begins a dictionary
	toPrime    uint32 // how many bytes of a prelude that dictionary begins with
}

// Configure sets the effort and the method for the next block.
func (e *Encoder) Configure(effort *Effort, contexts bool) {
	e.configured, e.contextMask = effort, 0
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
	e.effort = e.configured
	if e.effort.ShortFrom <= h.BlockSize && h.BlockSize <= e.effort.ShortUpTo {
		e.effort = e.effort.Short
	}
	if e.restarted {
		e.beginDictionary(h.BlockSize)
	} else {
		e.grow(e.effort, extent{h.BlockSize, e.Flushed})
	}
	e.steps.beginPiece()
	opened := out.Offset
	sizes, sources := e.sizes, e.sources
	e.parse(uint32(h.Start))
	e.steps.pack(out, lanedFrom(h.End()-h.Start, e.contextMask != 0))
	if out.Offset > uint64(limit) {
		// Literals take only a few bytes more than a restart, and keep the dictionary.
		e.sizes, e.sources = sizes, sources
		e.enterAsLiterals(uint32(h.Start))
		out.Rewind(opened)
		e.steps.packLiterals(out, e.before[1+h.Start:1+e.end])
	}
}

// enterAsLiterals takes what the parser made of the piece out of the tables, and
// enters its bytes instead. Of a long piece, the tables get the first stretch and the anchors.
func (e *Encoder) enterAsLiterals(start uint32) {
	for i, s := range e.slots {
		if s.start() >= start {
			e.slots[i] = 0
		}
	}
	for at := start; at < e.end; at++ {
		if at-start >= stretch {
			at = e.enterAnchors(at, e.end)
		}
		if at < e.end {
			e.addLiteral(at)
		}
	}
}

// stretch is about how many bytes a parser gets at a time. In between, skim may take over.
const stretch = 1 << 10

// A stretch may be noise if phrases cover less than one of so many parts of it.
const noisyParts = 32

// parse cuts the piece into steps, with the effort's parser.
func (e *Encoder) parse(at uint32) {
	chosen := e.effort.Parser
	e.run, e.usesPrices = 0, chosen != Fast
	e.strideFrom = at
	if chosen != Path {
		at = e.begin(at)
	}
	if !e.usesPrices {
		e.shortest = shortestPhrase(e.before[1+at : 1+e.end])
	}
	for at < e.end {
		if e.inNoise || at < e.shortUntil {
			at = e.skim(at)
		}
		from, literals := at, len(e.steps.sequences[literalSequence])
		stop := min(at+e.stretchAt(at), e.end)
		switch chosen {
		case Fast:
			at = fastParser{&e.parser}.parse(at, stop)
		case Lazy:
			at = e.lazy.parse(at, stop)
		case Path:
			at = e.path.parse(at, stop)
		}
		literals = len(e.steps.sequences[literalSequence]) - literals
		e.inNoise = e.run >= noise.Window || literals > int(at-from)*(noisyParts-1)/noisyParts
	}
	if e.usesPrices {
		e.prices.endPiece(&e.steps)
	}
}

// stretchAt returns how many bytes the parser gets next.
func (e *Encoder) stretchAt(at uint32) uint32 {
	switch {
	case at < e.shortUntil:
		return shortStretch
	case e.effort.Parser == Fast:
		return 2 * stretch // Longer batches are quicker.
	}
	return stretch
}

func (e *Encoder) beginDictionary(textSize int) {
	e.restarted, e.inNoise = false, false
	e.shortUntil = 0
	e.reset(e.effort, extent{textSize, e.Flushed})
	for at := range e.toPrime {
		e.addLiteral(at)
	}
	e.toPrime = 0
	e.prices.beginBlock()
	e.steps.beginBlock(e.effort.Parser == Fast)
	e.path.beginBlock()
}

// lanedFrom returns the size from which a section gets lanes. It is higher for a
// small piece and for the context method, where lanes save little time.
func lanedFrom(pieceSize int, contexts bool) int {
	const smallPiece, high, low = 64 << 10, 16 << 10, 1 << 10
	if contexts || pieceSize < smallPiece {
		return high
	}
	return low
}
