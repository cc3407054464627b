package transform

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

// offer is what a finder has offered. Its places count from s.done.
type offer struct {
	finder.Offer
	row     int  // in the table of finders
	resumed bool // its layout is that of the last span
}

// enoughGain, in percent, makes up for the estimate's errors and for the time to decode.
// It was measured on the corpora of numbers, tables and logs.
const enoughGain = 4

// trial prices the stretch that s.offers cover, as it is and with each offer taken apart.
// It keeps the cheapest offer if that gains enough, and reports whether it does.
func (s *searcher) trial() bool {
	offers := s.offers
	from, to := offers[0].From, offers[0].To
	for _, o := range offers {
		from, to = min(from, o.From), max(to, o.To)
	}
	stretch := s.block[s.done:][from:to]
	plain := s.scene.Price(stretch)
	toBeat := plain * (100 - enoughGain) / 100
	if offers[0].resumed {
		// The dictionary holds the last span as it was taken apart, so a change back has its own cost.
		toBeat = plain * (100 + enoughGain) / 100
	}

	// The likeliest offer comes last, so that it seldom has to be taken apart again.
	before, best := s.out.mark(), -1
	for i, o := range slices.Backward(offers) {
		s.out.rewind(before)
		s.scene.Budget -= o.Work
		text, side := s.takeApart(o)
		if len(text) > o.To-o.From {
			continue
		}
		price := s.scene.PriceApart(text, side)
		price += s.scene.Price(stretch[:o.From-from]) + s.scene.Price(stretch[o.To-from:])
		if price < toBeat {
			best, toBeat = i, min(toBeat, price*(100+finder.EnoughLead)/100)
		}
	}
	if best != 0 {
		s.out.rewind(before)
		if best < 0 {
			return false
		}
		s.takeApart(offers[best])
	}
	if !offers[best].resumed {
		s.last.covered = 0
	}
	s.last.shares, s.last.trustedTo = s.out.lastShares, s.last.covered*trustGrowth
	s.keep(offers[best])
	return true
}

// trustGrowth spaces the trials of a layout that goes on: in its second piece, its fifth, and its seventeenth.
const trustGrowth = 4

// trust keeps an offer without a trial, if it comes apart as the last span that stood one did.
func (s *searcher) trust(o offer) bool {
	if s.scene.Thorough || s.last.covered >= s.last.trustedTo {
		return false
	}
	before := s.out.mark()
	if text, _ := s.takeApart(o); len(text) > o.To-o.From || !s.out.lastShares.near(s.last.shares) {
		s.out.rewind(before)
		return false
	}
	s.keep(o)
	return true
}

// shares says how much of a span went to the text and to the side data, in percent.
type shares struct{ text, side int }

// near reports whether both shares are within two points and a sixth of the others.
func (a shares) near(b shares) bool {
	near := func(a, b int) bool { return max(a-b, b-a) <= 2+b/6 }
	return near(a.text, b.text) && near(a.side, b.side)
}
