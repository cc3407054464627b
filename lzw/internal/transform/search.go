package transform

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/transform/estimate"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
	"github.com/plzw/plzw/lzw/internal/transform/records"
	"github.com/plzw/plzw/lzw/internal/transform/slots"
	"github.com/plzw/plzw/lzw/internal/transform/tables"
	"github.com/plzw/plzw/lzw/internal/transform/utf16"
)

// finders is the table of the transforms that take spans apart.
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

// maxStride is the furthest from one probe to the next.
const maxStride = 32 << 10

// search adds the spans that lie in the block between from and end. The bytes from s.done to from are plain.
//
// It first lets the last span's layout go on. Then it probes its way through the rest, for as long as the budget
// lasts. Wherever a probe fires, that finder makes offers, and the trial keeps one of them or none.
func (s *searcher) search(from, end int) {
	if end-from < finder.MinSpan {
		return
	}
	s.resume(end)
	for at := max(s.done, from); end-at >= finder.MinSpan && s.scene.Budget > 0 && !s.out.isFull(); {
		s.offers = s.offers[:0]
		looked := s.collect(at, end)
		if s.trial(s.offers) {
			// Spans come in company, so the probes are close together after one.
			at, s.stride = s.done, 0
		} else {
			s.stride = min(max(2*s.stride, finder.MinSpan), maxStride)
			at = max(looked, at+s.stride)
		}
	}
}

// resume goes on in the layout of the last span, as far as that fits. Mostly the layout is taken on trust.
// Now and then, and when the bytes have changed, it stands a trial against whatever is found in its place.
func (s *searcher) resume(end int) {
	if !s.last.goesOn {
		return
	}
	s.last.goesOn = false
	resumed, ok := s.finder(s.last.row).Resume(s.show(end), s.done-s.last.end)
	if !ok {
		return
	}
	held := offer{Offer: resumed, row: s.last.row, resumed: true}
	if s.trust(held) {
		return
	}
	s.scene.Resumed, s.offers = resumed, append(s.offers[:0], held)
	s.collect(s.done+held.From, end)
	s.scene.Resumed = finder.Offer{}
	s.trial(s.offers)
}

// collect adds to s.offers what the finders offer at a place. It returns how far they have looked.
func (s *searcher) collect(at, end int) (looked int) {
	var lookedTo [len(finders)]int
	for row := range finders {
		count := len(s.offers)
		lookedTo[row] = s.ask(row, at, end)
		// The finders after one that has offers see no further, so that all meet on the same bytes.
		if len(s.offers) > count {
			end = max(s.done+s.offers[count].To, at+finder.MinSpan)
		}
	}
	// Those that saw nothing here look again in the middle of the first offer, since a title may hide a table.
	for row, to := range lookedTo {
		if to == 0 && len(s.offers) > 0 {
			s.ask(row, s.done+(s.offers[0].From+s.offers[0].To)/2, end)
		}
	}
	return slices.Max(lookedTo[:])
}

// ask adds a finder's offers, if its probe fires at a place. It returns how far that has looked, or else zero.
func (s *searcher) ask(row, at, end int) (looked int) {
	if s.scene.Budget <= 0 || end-at < finder.MinSpan || !finders[row].probe(s.block[at:end]) {
		return 0
	}
	found, to := s.finder(row).Find(s.show(end), at-s.done)
	for _, o := range found {
		s.offers = append(s.offers, offer{Offer: o, row: row})
	}
	return s.done + max(to, 1)
}

// finder returns the finder of a row. Most data sets off no probe, and so needs none.
func (s *searcher) finder(row int) finder.Finder {
	if s.finders[row] == nil {
		s.finders[row] = finders[row].new()
	}
	return s.finders[row]
}

// show returns the scene from s.done to end.
func (s *searcher) show(end int) *finder.Scene {
	if s.scene.Parser == nil {
		s.scene.Parser = new(estimate.Parser)
	}
	s.scene.Bytes = s.block[s.done:end]
	return &s.scene
}
