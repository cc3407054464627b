package column

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// choice is a model with the way to write its errors.
type choice struct {
	model
	favourites bool
	price      estimate.Price // of the whole column
}

// fitter chooses models, on a sample that is made of short runs from all over a column.
type fitter struct {
	values  []int64
	partner series
	runs    []int // where each begins
	errors  []int64
	count   int // of the values that are in no gap
	squares leastSquares
	tally   Tally
}

const (
	runSize = 16
	// minWeighted is the fewest values that can pay for weights.
	minWeighted = 1024
)

// choose returns the cheapest of a few models.
func (f *fitter) choose(values []int64, partner series, shape Shape, thorough bool) choice {
	f.values, f.partner = values, partner
	f.count = len(values)
	for _, gap := range shape.Gaps {
		f.count -= gap.End - gap.Start
	}
	m := model{predictor: previous, first: values[0]}
	if 2*(shape.Row+maxTaps) > len(values) {
		shape.Row = 0
	}
	runs := min(max(len(values)/(16*runSize), 12), 128)
	if thorough {
		runs *= 4
	}
	f.sample(shape, runs)
	if len(f.runs) == 0 {
		return choice{model: m, price: estimate.Price(f.count) * estimate.Byte}
	}

	best := f.priced(m, true)
	try := func(m model, spiky bool) estimate.Price {
		// A model with weights is slower to undo, and is fitted to the very sample that prices it.
		c := f.priced(m, spiky)
		if c.price+c.price/512*estimate.Price(min(m.taps, 4)) < best.price {
			best = c
		}
		return c.price
	}
	m.offset = f.median()
	if 4*zigzag(m.offset) > zigzag(f.errors[len(f.errors)*3/4]) {
		try(m, true) // a counter or a clock
	}
	for _, p := range [...]predictor{constant, beside} {
		m = model{predictor: p, first: values[0]}
		if !m.needsPartner() || len(partner.values) > 0 {
			f.subtract(&m)
			m.offset = f.median()
			try(m, true)
		}
	}

	// tryWeights reports whether the model has come near to the best.
	tryWeights := func(taps, row int) bool {
		m := model{predictor: previous, first: values[0], taps: taps, row: row}
		return f.squares.fit(&m, f) && try(m, false) <= best.price*33/32
	}
	if len(partner.values) > 0 {
		tryWeights(0, 0)
	}
	if f.count < minWeighted || best.price < estimate.Price(f.count)*estimate.Bit {
		return best
	}
	if shape.Row > 0 {
		tryWeights(4, shape.Row)
	}
	if tryWeights(4, 0) && best.taps > 0 || thorough && best.row == 0 {
		tryWeights(8, 0)
	}
	for taps := 16; thorough && best.row == 0 && taps <= maxTaps && f.count > 256*taps; taps *= 2 {
		tryWeights(taps, 0)
	}
	if best.row > 0 && 12*shape.Row < len(values) {
		tryWeights(9, shape.Row)
		if thorough {
			tryWeights(len(gridTaps), shape.Row)
		}
	}
	return best
}

// sample spreads the runs over the column, clear of its gaps where it can, and of
// its two ends, which may belong to a header.
func (f *fitter) sample(shape Shape, runs int) {
	margin := min(len(f.values)/32, 512)
	first := min(margin+shape.Row+maxTaps+1, len(f.values)/2)
	room, gaps := len(f.values)-first-margin-runSize, shape.Gaps
	f.runs = f.runs[:0]
	if room < 0 {
		return
	}
	runs = min(runs, room/runSize+1)
	for run, end := 0, 0; run < runs; run++ {
		// The jitter keeps the runs out of step with the rows.
		start := max(first+int((int64(run)*16+int64(run*7%8)+4)*int64(room)/int64(16*runs)), end)
		for ; len(gaps) > 0 && gaps[0].Start < start+runSize/2; gaps = gaps[1:] {
			start = max(start, gaps[0].End)
		}
		end = start + runSize
		if end <= len(f.values) {
			f.runs = append(f.runs, start)
		}
	}
}

// subtract leaves the sample's errors in f.errors.
func (f *fitter) subtract(m *model) {
	f.errors = slices.Grow(f.errors[:0], len(f.runs)*runSize)[:len(f.runs)*runSize]
	for i, start := range f.runs {
		m.subtract(f.errors[i*runSize:][:runSize], f.values, f.partner, start)
		m.leanOn(f.errors[i*runSize:][:runSize], f.partner, start, -1)
	}
}

// median returns the middle one of some of the errors. It leaves just those, sorted.
func (f *fitter) median() int64 {
	n := min(len(f.errors), 63)
	for i := range n {
		f.errors[i] = f.errors[i*len(f.errors)/n]
	}
	f.errors = f.errors[:n]
	slices.Sort(f.errors)
	return f.errors[n/2]
}

// priced prices a model's errors as tokens. If they may be spiky, it also tries favourites.
func (f *fitter) priced(m model, spiky bool) choice {
	f.subtract(&m)
	var counts [256]uint32
	var raw uint
	for _, e := range f.errors {
		token, width := tokenOf(zigzag(e))
		counts[token]++
		raw += width
	}
	c := choice{model: m, price: estimate.SampleEntropy(counts[:]) + estimate.Price(raw)*estimate.Bit}
	if spiky && raw > 0 {
		price, list := f.tally.PriceFavourites(f.errors)
		price += list * estimate.Price(len(f.errors)) / estimate.Price(f.count+1)
		c.favourites, c.price = price < c.price, min(price, c.price)
	}
	c.price = c.price*estimate.Price(f.count)/estimate.Price(len(f.errors)) + estimate.Price(m.taps)*3*estimate.Byte
	return c
}

// Estimate returns about what a column would cost, by the two plainest models. It fills the gaps.
func Estimate(values []int64, gaps []Gap) estimate.Price {
	bridge(values, gaps)
	var changes, distances [256]uint32
	var changeBits, distanceBits uint
	last, centre := values[0], values[len(values)/2]
	centre = max(min(centre, last), min(max(centre, last), values[len(values)-1]))
	stretches(gaps, len(values), func(from, to int) {
		for _, value := range values[from:to] {
			token, width := tokenOf(zigzag(value - last))
			changes[token]++
			changeBits, last = changeBits+width, value
			token, width = tokenOf(zigzag(value - centre))
			distances[token]++
			distanceBits += width
		}
	})
	perGap := estimate.Log(len(values)/(len(gaps)+1)) + 3*estimate.Bit
	return estimate.Price(len(gaps))*perGap + min(
		estimate.SampleEntropy(changes[:])+estimate.Price(changeBits)*estimate.Bit,
		estimate.SampleEntropy(distances[:])+estimate.Price(distanceBits)*estimate.Bit)
}
