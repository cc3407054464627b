package transform

import (
	"math"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/filter"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

// Search says how hard an Encoder looks for records and tables.
type Search int

// The searches.
const (
	NoSearch Search = iota
	Quick
	Thorough
)

// Edition says how much of the format of spans a block uses. Its header tells, for the sake of older decoders.
type Edition int

// The editions.
const (
	NoSpans       Edition = iota
	FirstEdition          // records, tables and repeats
	SecondEdition         // the additions too: slots, printed floats and UTF-16
)

// minFlushed is the least piece that is searched in a block that is written flush by flush.
// Shorter ones gain more from the dictionary, and a server's many Writers should stay small.
const minFlushed = 32 << 10

// Encoder is the [piece.Encoder] of a method that takes transforms.
type Encoder struct {
	Method  piece.HistoryEncoder
	Search  Search
	Flushed bool // the block's first part is not its last

	used      Edition // by the block's pieces so far
	committed bool    // they may use no later one
	searcher  searcher
	padded    []byte       // see [piece.History]
	out       bitio.Writer // a local one would escape to the heap
}

// BeginBlock undoes Commit. It comes before each block, even one whose pieces all go without this Encoder.
func (e *Encoder) BeginBlock() { e.used, e.committed = NoSpans, false }

// Commit returns the edition that the block's pieces have used, or least if that is later.
// Its further pieces keep to that, since its header is now written.
func (e *Encoder) Commit(least Edition) Edition {
	e.used, e.committed = max(e.used, least), true
	return e.used
}

func (e *Encoder) barsSpans() bool { return e.committed && e.used == NoSpans }

// WantsNewBlock reports whether text[start:] would have spans, but for Commit.
func (e *Encoder) WantsNewBlock(text []byte, start int) bool {
	end := min(start+piece.MaxSize, len(text))
	return e.barsSpans() && end-start >= 2*minFlushed && e.split(text[:end], start)
}

// FindsSpans reports whether text[:end], as the first piece of a block, would have spans.
func (e *Encoder) FindsSpans(text []byte, end int) bool {
	if e.Search == NoSearch || end < finder.MinSpan {
		return false
	}
	e.BeginBlock()
	e.searcher.beginBlock(len(text), e.Search)
	return e.split(text[:end], 0)
}

// Encode appends the payload of the piece text[start:end] to dst.
func (e *Encoder) Encode(dst, text []byte, start, end int) []byte {
	if start == 0 {
		e.padded = e.padded[:0]
		e.searcher.beginBlock(len(text), e.Search)
	}
	p := pieceInHand{original: text[start:end], blockSize: len(text), isFirst: start == 0}
	p.from = max(len(e.padded)-1, 0)
	chosen := filter.Choose(p.original, p.from)
	if chosen != filter.None || e.barsSpans() || !e.split(text[:end], start) {
		return e.encodeWhole(dst, p, chosen)
	}
	// The search goes by estimates. Before there is a dictionary to spoil, the method itself can check them.
	toBeat := math.MaxInt
	if p.isFirst {
		toBeat = len(e.encodeWhole(dst, p, filter.None))
	}
	payload := e.encodeText(dst, p, e.searcher.out.finish(e.open(dst)), filter.None)
	if len(payload) < toBeat {
		e.used = max(e.used, e.searcher.edition)
		return payload
	}
	e.searcher.beginBlock(len(text), e.Search)
	return e.encodeWhole(dst, p, filter.None)
}

// pieceInHand is what an Encoder knows of the piece that it is encoding.
type pieceInHand struct {
	original  []byte
	from      int // where it goes in the history
	blockSize int // at least
	isFirst   bool
}

// encodeWhole appends a payload without spans.
func (e *Encoder) encodeWhole(dst []byte, p pieceInHand, chosen filter.Filter) []byte {
	writeFilter(e.open(dst), chosen)
	return e.encodeText(dst, p, p.original, chosen)
}

// encodeText has the method finish the payload that has been opened after dst.
func (e *Encoder) encodeText(dst []byte, p pieceInHand, rewritten []byte, chosen filter.Filter) []byte {
	if p.isFirst {
		e.Method.Restart()
	}
	limit := len(dst) + piece.PayloadLimit(len(p.original))
	chosen.Apply(e.setHistory(p.from, rewritten, p.blockSize), p.from)
	if len(rewritten) > 0 {
		e.Method.Encode(&e.out, piece.History{Padded: e.padded, Start: p.from, BlockSize: p.blockSize}, 8*limit)
	}
	if len(e.out.Payload) > limit {
		e.out.Payload = Plain{}.Encode(e.out.Payload[:len(dst)], p.original, 0, len(p.original))
		e.setHistory(p.from, p.original, p.blockSize)
		e.Method.Restart()
		e.searcher.forget()
	}
	return e.out.Payload
}

// split looks for spans in the piece block[start:], and reports whether it has found any.
func (e *Encoder) split(block []byte, start int) bool {
	least := finder.MinSpan
	if e.Flushed {
		least = minFlushed
	}
	e.searcher.scene.NoAdditions = e.committed && e.used == FirstEdition
	return e.Search != NoSearch && len(block)-start >= least && e.searcher.split(block, start)
}

// open starts a payload after the bytes of dst.
func (e *Encoder) open(dst []byte) *bitio.Writer {
	e.out = bitio.Writer{Payload: dst, Offset: 8 * uint64(len(dst))}
	return &e.out
}

// setHistory makes the history end with a piece from a place on, and returns its copy
// of that. The block has at least blockSize bytes.
func (e *Encoder) setHistory(from int, rewritten []byte, blockSize int) []byte {
	kept := e.padded
	if size := 1 + blockSize + piece.Slack; size > cap(e.padded) {
		e.padded = memory.Frugal(e.padded, size)
		copy(e.padded, kept)
	}
	e.padded = append(e.padded[:1+from], rewritten...)
	e.padded[0] = 0
	clear(e.padded[len(e.padded):][:piece.Slack])
	return e.padded[1+from:]
}
