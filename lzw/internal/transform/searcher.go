package transform

import (
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

// searcher cuts the pieces of a block into spans, and takes those apart. search.go has its loop.
type searcher struct {
	finders [len(finders)]finder.Finder
	repeats repeatFinder
	scene   finder.Scene
	offers  []offer
	out     spanWriter

	budget    budget
	blockSize int
	hasSpans  bool // an earlier piece of the block has spans
	stride    int  // from one probe to the next
	last      keptSpan

	block   []byte  // as far as the end of the piece in hand
	done    int     // how much of the block is in spans, or in earlier pieces
	longest int     // of the piece's spans that were taken apart
	edition Edition // that they need
}

// keptSpan is what the search remembers of the last span that it took apart, to go on in its layout.
type keptSpan struct {
	goesOn    bool   // it has not been found to end
	row       int    // in the table of finders
	end       int    // in the block
	covered   int    // how many bytes its layout has served
	trustedTo int    // how many it may serve before its next trial
	shares    shares // at its last trial
}

func (s *searcher) beginBlock(size int, search Search) {
	s.budget = budgets[search]
	s.blockSize = size
	s.hasSpans = false
	s.stride = 0
	s.scene.Budget = s.budget.opening
	s.scene.Thorough = search == Thorough
	s.repeats.reset()
	s.forget()
}

// forget is for when the decoder will not have the spans that were last kept.
func (s *searcher) forget() {
	s.last = keptSpan{}
	for _, f := range s.finders {
		if f != nil {
			f.Reset()
		}
	}
}

// split takes apart the piece block[start:], and reports whether it has found anything.
// It searches the stretches between the piece's long repeats.
func (s *searcher) split(block []byte, start int) bool {
	size := len(block) - start
	s.block, s.done = block, start
	s.longest, s.edition = 0, FirstEdition
	s.out.beginPiece(size, s.scene.Thorough)
	s.earn(s.budget.perKiB * finder.Work(size>>10))
	for at := start; at < len(block); {
		r := s.repeats.next(block, at)
		s.search(at, r.from)
		// Until a span is taken apart, the dictionary finds the repeats.
		if r.from < r.to && (s.hasSpans || s.done > start) {
			s.out.addPlain(block[s.done:r.from])
			s.out.addRepeat(r)
			s.done = r.to
		}
		at = r.to
	}
	s.block, s.scene.Bytes = nil, nil // They may be the caller's.
	if s.done == start {
		return false
	}
	s.out.addPlain(block[s.done:])
	if s.out.side() > size || !s.hasSpans && !s.gainsAsWhole(block[start:]) {
		s.forget()
		return false
	}
	s.hasSpans = true
	return true
}

// takeApart writes the span of an offer, after the plain bytes before it. It returns the span's share of the output.
func (s *searcher) takeApart(o offer) (text []byte, side int) {
	rest := s.block[s.done:]
	s.out.addPlain(rest[:o.From])
	return s.out.addApart(finders[o.row].kind, o.Layout, rest[o.From:o.To])
}

// keep settles on the offer that was last taken apart.
func (s *searcher) keep(o offer) {
	o.Layout.Keep(s.block[s.done:][o.From:o.To])
	if o.Addition {
		s.edition = SecondEdition
	}
	s.done += o.To
	s.longest = max(s.longest, o.To-o.From)
	s.earn(s.budget.perApart * finder.Work(o.To-o.From))
	s.last.goesOn = true
	s.last.row, s.last.end = o.row, s.done
	s.last.covered += o.To - o.From
}

// blockPerSavedByte sets what a block's first piece with spans must save. From then on all of the block's pieces
// take a little longer to decode, which a stray short span in a large block is not worth.
const blockPerSavedByte = 1024

// gainsAsWhole reports whether a piece saves enough in its spans. Each span
// has gained alone, but one may be much of what the rest of the piece repeats.
func (s *searcher) gainsAsWhole(piece []byte) bool {
	if s.longest > len(piece)*15/16 {
		return true
	}
	apart := estimate.Price(s.out.side()+s.blockSize/blockPerSavedByte) * estimate.Byte
	return apart+s.price(s.out.columns.Text) < s.price(piece)
}
