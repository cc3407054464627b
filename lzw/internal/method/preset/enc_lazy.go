package preset

// Gains are in quarters of a bit. These and the next were tuned on log lines and JSON records.
const (
	bit = 4
	// byteWorth is credited for each byte that a phrase covers, so that lengths can be compared.
	byteWorth = 13
	// newRun is about what a run's symbol costs.
	newRun = 4 * bit
	noGain = -1 << 20
)

const (
	// A phrase of sureLength bytes is always cheaper than literals, and one of longEnough is not
	// weighed against the next.
	sureLength, longEnough = 12, 48
	// The stride through a run grows by one for every skipAfter literals.
	skipAfter, longestStride = 64, 16
)

// choice is a phrase, and its gain: the worth of its bytes less its price.
type choice struct {
	offer
	gain int32
}

// best finds the phrase that gains most at a place.
func (f *finder) best(at, wanted uint32, c *context, code *spelling) choice {
	offers, best := f.offers(at, wanted, c, code), 0
	most := int32(noGain)
	if len(offers) == 0 {
		return choice{gain: noGain}
	}
	for i := range offers {
		if gain := byteWorth*int32(offers[i].Length) - bit*offers[i].price; gain > most {
			best, most = i, gain
		}
	}
	return choice{offers[best], most}
}

// beatsLiterals reports whether a phrase is cheaper than its bytes would be in a run.
func (f *finder) beatsLiterals(o *offer, at, run uint32, literals *spelling) bool {
	if o.Length >= sureLength || o.Length == 0 {
		return o.Length > 0
	}
	saved := -o.price
	if run > 0 {
		saved -= newRun / bit // The phrase would cut the run in two.
	}
	for _, b := range f.block[at : at+o.Length] {
		saved += literals.bits(b)
	}
	return saved > 0
}

// parseLazily takes the phrase that gains most at each place, unless a literal and the phrase after it gain more.
func (e *Encoder) parseLazily(at uint32) {
	c := e.context
	run, known := uint32(0), uint32(len(e.tables.text))
	for at < e.end {
		codes := &e.tables.states[c.state]
		here := e.best(at, 0, &c, &codes[min(run, uint32(AfterRun))])
		if !e.beatsLiterals(&here.offer, at, run, &codes[Literal]) {
			// Deep in a run a phrase is unlikely, so fewer places are searched.
			stride := min(1+run/skipAfter, longestStride, e.end-at)
			at, run = at+stride, run+stride
			continue
		}
		e.tables.prefetch(e.block, at+here.Length)
		for e.Parser.TriesNext && here.Length < longEnough && at+1 < e.end {
			next := e.best(at+1, here.Length+1, &c, &codes[AfterRun])
			delay := bit*codes[Literal].bits(e.block[at]) - byteWorth
			if run == 0 {
				delay += newRun
			}
			if next.gain-delay <= here.gain {
				break
			}
			here, at = next, at+1
			run++
		}
		e.addRun(run)
		e.steps = append(e.steps, here.Step)
		c.follow(here.Step, known+at, e.tables.entries)
		e.rememberTail(at, at+here.Length)
		at, run = at+here.Length, 0
	}
	e.addRun(run)
}

func (e *Encoder) addRun(length uint32) {
	if length > 0 {
		e.steps = append(e.steps, Step{Kind: Run, Length: length})
	}
}
