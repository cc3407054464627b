package transform

import (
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

// minFlushed is the least piece that is searched in a block that is written flush by flush.
// Shorter ones gain more from the dictionary, and a server's many Writers should stay small.
const minFlushed = 32 << 10

// Encoder is the [piece.Encoder] of a method that takes transforms.
type Encoder struct {
	Method  piece.HistoryEncoder
	Search  Search
	Flushed bool // the block's first part is not its last

	usedSpans, barsSpans bool // in the block
	searcher             searcher
	padded               []byte       // see [piece.History]
	out                  bitio.Writer // a local one would escape to the heap
}

// Commit reports whether a piece of the block has had spans. If none has, none will,
// since the block's header is now written, and tells a decoder so.
func (e *Encoder) Commit() (usedSpans bool) {
	e.barsSpans = !e.usedSpans
	return e.usedSpans
}

// WantsNewBlock reports whether text[start:] would have spans, but for Commit.
func (e *Encoder) WantsNewBlock(text []byte, start int) bool {
	end := min(start+piece.MaxSize, len(text))
	return e.barsSpans && end-start >= 2*minFlushed && e.split(text[:end], start)
}

// Encode appends the payload of the piece text[start:end] to dst.
func (e *Encoder) Encode(dst, text []byte, start, end int) []byte {
	if start == 0 {
		e.padded, e.usedSpans, e.barsSpans = e.padded[:0], false, false
		e.searcher.beginBlock(len(text), e.Search)
		e.Method.Restart()
	}
	original, from := text[start:end], max(len(e.padded)-1, 0)
	limit, chosen := len(dst)+piece.PayloadLimit(len(original)), filter.Choose(original, from)
	rewritten := original
	if chosen == filter.None && !e.barsSpans && e.split(text[:end], start) {
		rewritten, e.usedSpans = e.searcher.out.finish(e.open(dst)), true
	} else {
		writeFilter(e.open(dst), chosen)
	}
	chosen.Apply(e.setHistory(from, rewritten, len(text)), from)
	if len(rewritten) > 0 {
		e.Method.Encode(&e.out, piece.History{Padded: e.padded, Start: from, BlockSize: len(text)}, 8*limit)
	}
	if len(e.out.Payload) > limit {
		restart.write(e.open(e.out.Payload[:len(dst)]))
		e.out.Bytes(original)
		e.setHistory(from, original, len(text))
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
