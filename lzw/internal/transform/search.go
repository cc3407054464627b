package transform

// This page is the search's loop, and trial.go judges the offers. What happens to a piece:
//
//  1. It earns its share of the budget, and is cut at its long repeats.
//  2. In each stretch between those, the layout of the last span goes on as far as it fits.
//  3. The rest is probed, ever more sparsely while nothing is kept, and not at all once the budget is spent.
//     A finder that offers nothing spends some too, so columns late in a block of near misses may be missed.
//  4. Each finder whose probe fires tries a sample, and makes offers.
//     A trial keeps the cheapest, if that beats the plain bytes.
//  5. A block's first piece with spans must also gain as a whole, or else it stays as it is.
//     If it is the block's very first, the Encoder also has the method code it both ways, and keeps the shorter.
//  6. A whole block whose lines recur from piece to piece is measured without spans too: see recur.go.

import (
	"github.com/plzw/plzw/lzw/internal/transform/finder"
	"github.com/plzw/plzw/lzw/internal/transform/records"
	"github.com/plzw/plzw/lzw/internal/transform/slots"
	"github.com/plzw/plzw/lzw/internal/transform/tables"
	"github.com/plzw/plzw/lzw/internal/transform/utf16"
)

// finders is the table of the transforms that take spans apart. In a near tie, the earlier wins.
var finders = [...]struct {
	kind  kind
	probe finder.Probe
	new   func() finder.Finder
}{
	{recordsSpan, records.Probe, func() finder.Finder { return new(records.Finder) }},
	{tableSpan, tables.Probe, func() finder.Finder { return new(tables.Finder) }},
	{slotsSpan, slots.Probe, func() finder.Finder { return new(slots.Finder) }},
	{wideTableSpan, utf16.Probe, func() finder.Finder { return utf16.NewFinder(tables.Probe, new(tables.Finder)) }},
	{wideSlotsSpan, utf16.Probe, func() finder.Finder { return utf16.NewFinder(slots.Probe, new(slots.Finder)) }},
}

// budget bounds the time that a block's search takes, whatever its bytes. Finds and trials are paid from it.
// The last of them may overdraw it, and then the search rests until the pieces that pass have made up for that.
type budget struct {
	opening  finder.Work // with which a block begins
	most     finder.Work // that can be saved up
	perKiB   finder.Work // earned by each KiB of the block
	perApart finder.Work // earned besides by each byte that is taken apart
}

// budgets holds each search's budget. Quick's is what a tar of programs and their source can
// waste for a tenth of its time. Thorough goes with levels that are ten times as slow.
var budgets = [...]budget{
	Quick:    {opening: 288 << 10, most: 2 << 20, perKiB: 32, perApart: 4},
	Thorough: {opening: 1 << 20, most: 8 << 20, perKiB: 4 << 10, perApart: 8},
}

// maxStride is the furthest from one probe to the next.
const maxStride = 32 << 10

// split takes apart the piece block[start:], and reports whether it has found anything.
func (s *searcher) split(block []byte, start int) bool {
	s.beginPiece(block, start)
	s.earn(s.budget.perKiB * finder.Work((len(block)-start)>>10))
	for at := start; at < len(block); {
		r := s.repeats.next(block, at)
		s.resume(at, r.from)
		s.probe(at, r.from)
		// Until a span is taken apart, the dictionary finds the repeats.
		if r.from < r.to && (s.hasSpans || s.done > start) {
			s.out.addPlain(block[s.done:r.from])
			s.out.addRepeat(r)
			s.done = r.to
		}
		at = r.to
	}
	return s.endPiece(start)
}

// resume goes on in the layout of the last span, as far as that fits. Mostly the layout is taken on trust.
// Now and then, and when the bytes have changed, it stands a trial against whatever is found in its place.
func (s *searcher) resume(from, end int) {
	if !s.last.goesOn || end-from < finder.MinSpan {
		return
	}
	s.last.goesOn = false
	resumed, ok := s.finders[s.last.row].Resume(s.show(end), s.done-s.last.end)
	held := offer{Offer: resumed, row: s.last.row, resumed: true}
	if !ok || s.trust(held) {
		return
	}
	s.scene.Resumed, s.offers = resumed, append(s.offers[:0], held)
	s.collect(s.done+held.From, end)
	s.scene.Resumed = finder.Offer{}
	s.trial()
}

// probe adds the spans that it finds in the block between from and end. The bytes from s.done to from are plain.
func (s *searcher) probe(from, end int) {
	for at := max(s.done, from); end-at >= finder.MinSpan && s.scene.Budget > 0 && !s.out.isFull(); {
		s.offers = s.offers[:0]
		looked := s.collect(at, end)
		if len(s.offers) > 0 && s.trial() {
			// Spans come in company, so the probes are close together after one.
			at, s.stride = s.done, 0
		} else {
			s.stride = min(max(2*s.stride, finder.MinSpan), maxStride)
			at = max(looked, at+s.stride)
		}
	}
}

// collect adds to s.offers what the finders offer whose probes fire at a place. It returns how far they have looked.
func (s *searcher) collect(at, end int) (looked int) {
	// The budget is asked once, so that a finder which spends it in vain does not shut out the right one.
	if s.scene.Budget <= 0 {
		return 0
	}
	for row := range finders {
		if end-at < finder.MinSpan || !finders[row].probe(s.block[at:end]) {
			continue
		}
		// Most data sets off no probe, and so needs no finder.
		if s.finders[row] == nil {
			s.finders[row] = finders[row].new()
		}
		found, to := s.finders[row].Find(s.show(end), at-s.done)
		looked = max(looked, s.done+to)
		for _, o := range found {
			s.offers = append(s.offers, offer{Offer: o, row: row})
		}
		// The later finders see no further, so that all meet on the same bytes.
		if len(found) > 0 {
			end = max(s.done+found[0].To, at+finder.MinSpan)
		}
	}
	return looked
}
