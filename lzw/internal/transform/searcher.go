package transform

import (
	"github.com/plzw/plzw/lzw/internal/transform/column"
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

func (s *searcher) beginPiece(block []byte, start int) {
	if s.out.columns == nil {
		s.out.columns = new(column.Writer)
		s.scene.Columns, s.scene.Parser = s.out.columns, new(estimate.Parser)
	}
	s.block, s.done = block, start
	s.longest, s.edition = 0, FirstEdition
	s.out.beginPiece(len(block)-start, s.scene.Thorough)
}

// endPiece reports whether the piece from start on has spans that are worth keeping.
func (s *searcher) endPiece(start int) bool {
	piece, rest := s.block[start:], s.block[s.done:]
	s.block, s.scene.Bytes = nil, nil // They may be the caller's.
	if s.done == start {
		return false
	}
	s.out.addPlain(rest)
	if s.out.side() > len(piece) || !s.hasSpans && !s.gainsAsWhole(piece) {
		s.forget()
		return false
	}
	s.hasSpans = true
	return true
}

func (s *searcher) earn(work finder.Work) { s.scene.Budget = min(s.scene.Budget+work, s.budget.most) }

// show returns the scene from s.done to end.
func (s *searcher) show(end int) *finder.Scene {
	s.scene.Bytes = s.block[s.done:end]
	return &s.scene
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
	return apart+s.scene.Price(s.out.columns.Text) < s.scene.Price(piece)
}
