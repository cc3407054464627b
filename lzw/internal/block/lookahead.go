package block

const (
	maxLookahead = 8
	// goodEnough is a phrase too long for a better choice to matter.
	goodEnough = 256

	// byteWorth is how many bits it is worth to reach one byte further, and
	// cutPenalty what a shorter phrase must save to make up for the poorer entry
	// that it leaves. They were measured on prose, source, binaries, logs, JSON
	// and HTML, where values taken from the data's own ratio did worse.
	byteWorth  = 8
	cutPenalty = 1
)

// parseAhead is parseGreedy with a better choice of phrases.
func (e *prefixEncoder) parseAhead(at, end, lookahead uint32) (next, longest uint32) {
	e.prices.learn(&e.section)
	for size := uint32(len(e.data)); at < end; {
		s := e.search(at)
		m, branch := e.finder.longest(s, size-at)
		longest = max(longest, m.length)
		if m.length > 1 && m.length < goodEnough && at+m.length < size {
			var pairs [maxLookahead + 1]pair
			m = e.cheapest(at, m, e.contenders(pairs[:0], s, m, min(lookahead, maxLookahead, m.length-1)))
		}
		// However short the phrase, its entry parts from the others at the same place.
		e.finder.insert(branch, at)
		e.emit(at, m, e.dictionary.describe(at, m))
		at += m.length
	}
	return at, longest
}

// pair is a phrase and the longest that would follow it.
type pair struct{ first, second match }

// contenders takes the longest match and those up to cuts bytes shorter, and
// appends the pairs that reach to within a byte of the farthest.
func (e *prefixEncoder) contenders(pairs []pair, here search, longest match, cuts uint32) []pair {
	// Each step is taken for all the cuts at once, so that their loads overlap.
	end := here.at + longest.length
	for cut := range cuts + 1 {
		e.finder.prefetch(e.dictionary.context(end-cut), end-cut)
	}
	var searches [maxLookahead + 1]search
	for cut := range cuts + 1 {
		searches[cut] = e.search(end - cut)
	}
	var seconds [maxLookahead + 1]match
	var farthest uint32
	for cut, s := range searches[:cuts+1] {
		seconds[cut], _ = e.finder.longest(s, min(uint32(len(e.data))-s.at, 2*goodEnough))
		farthest = max(farthest, s.at+seconds[cut].length)
	}
	for cut, s := range searches[:cuts+1] {
		p := pair{longest, seconds[cut]}
		if s.at+p.second.length+1 < farthest {
			continue
		}
		if cut > 0 {
			// The entry for the shorter phrase may have been overwritten.
			if p.first, _ = e.finder.longest(here, s.at-here.at); here.at+p.first.length != s.at {
				continue
			}
		}
		e.dictionary.prefetch(p.first)
		e.dictionary.prefetch(p.second)
		pairs = append(pairs, p)
	}
	return pairs
}

// cheapest returns the first phrase of the pair that costs least for how far
// it reaches, or longest if there is no pair.
func (e *prefixEncoder) cheapest(at uint32, longest match, pairs []pair) match {
	if len(pairs) == 1 {
		return pairs[0].first
	}
	best, bestCost := longest, 1<<30
	for _, p := range pairs {
		cost := e.prices.of(e.dictionary.describe(at, p.first)) +
			e.prices.of(e.dictionary.describe(at+p.first.length, p.second)) -
			byteWorth*int(p.first.length+p.second.length)
		if p.first != longest {
			cost += cutPenalty
		}
		if cost < bestCost {
			best, bestCost = p.first, cost
		}
	}
	return best
}
