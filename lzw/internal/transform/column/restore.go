package column

import "slices"

// restorer undoes a model, one stretch of a series after another.
type restorer struct {
	model
	// For a grid:
	above      [maxTaps + 1]term
	aboveCount int
	sums       [batchSize]int64
	narrow     bool // the weights [areNarrow], and so are the values up to tested
	tested     int
}

// restore fills values[from:to] from the errors: it undoes subtract.
//
// Each value waits for the one before, so the loops for the usual models keep that in a register.
func (m *restorer) restore(s, partner series, from, to int) {
	values, errors := s.values[from:to], s.errors[from:to]
	offset := m.offset
	switch m.predictor {
	case constant:
		for i, e := range errors {
			values[i] = e + offset
		}
		return
	case beside:
		for i, other := range partner.values[from:to] {
			values[i] = errors[i] + other + offset
		}
		return
	}
	m.leanOn(errors, partner, from, 1)
	start := to
	if m.taps > 0 {
		start = min(max(from, m.reach()), to)
	}
	last := m.before(s.values, from)
	for i, step := range errors[:start-from] {
		last += step + offset
		values[i] = last
	}
	switch steps := errors[start-from:]; {
	case start == to:
	case m.row > 0:
		m.restoreGrid(s.values, steps, start)
	case m.taps == 4:
		m.restoreFour(s.values[start-5:to], steps)
	case m.taps == 8:
		m.restoreEight(s.values[start-9:to], steps)
	default:
		m.restoreAny(s.values, steps, start)
	}
}

func (m *model) restoreAny(values, steps []int64, from int) {
	var reversed [maxTaps]int64
	weights := reversed[:m.taps]
	copy(weights, m.weights[:])
	slices.Reverse(weights)
	left, own := values[from-1], m.leftWeight()
	for i, step := range steps {
		sum := int64(half)
		for tap, value := range values[from+i-1-len(weights):][:len(weights)] {
			sum += weights[tap] * value
		}
		left += step + m.offset + (sum+own*left)>>weightShift
		values[from+i] = left
	}
}

// restoreGrid sums the taps in the rows above for many values at once. Only those to the left must wait.
func (m *restorer) restoreGrid(values, steps []int64, from int) {
	if m.aboveCount == 0 {
		m.aboveCount, m.narrow = len(m.terms(&m.above, 4)), m.hasNarrowWeights()
	}
	for len(steps) > 0 {
		m.narrow, m.tested = m.narrow && areNarrow(values[m.tested:from]), from
		batch := m.sums[:copy(m.sums[:min(len(steps), batchSize, m.row-3)], halves)]
		addTerms(batch, values, from, m.above[:m.aboveCount], m.narrow)
		m.restoreRow(values[from-3:from+len(batch)], steps, batch)
		from, steps = from+len(batch), steps[len(batch):]
	}
}

// halves begin the sums, which then need no rounding while the next value waits.
var halves = slices.Repeat([]int64{half}, batchSize)

// restoreRow takes the three values before the first that it fills.
func (m *model) restoreRow(values, steps, above []int64) {
	own, offset := m.leftWeight(), m.offset
	w2, w3 := m.weights[3], m.weights[len(gridTaps)-1]
	third, second := values[0], values[1]
	left := values[2]
	values, steps = values[3:][:len(above)], steps[:len(above)]
	for i, sum := range above {
		sum += w3*third + w2*second
		third, second = second, left
		left += steps[i] + offset + (sum+own*left)>>weightShift
		values[i] = left
	}
}

// restoreFour takes the five values before the first that it fills.
func (m *model) restoreFour(values, steps []int64) {
	left, own := values[4], m.leftWeight()
	w := &m.weights
	for i, step := range steps {
		v := (*[6]int64)(values[i : i+6])
		sum := half + w[3]*v[0] + w[2]*v[1] + w[1]*v[2] + w[0]*v[3]
		left += step + m.offset + (sum+own*left)>>weightShift
		v[5] = left
	}
}

// restoreEight takes the nine values before the first that it fills.
func (m *model) restoreEight(values, steps []int64) {
	left, own := values[8], m.leftWeight()
	w := &m.weights
	for i, step := range steps {
		v := (*[10]int64)(values[i : i+10])
		sum := half + w[7]*v[0] + w[6]*v[1] + w[5]*v[2] + w[4]*v[3] + w[3]*v[4] + w[2]*v[5] + w[1]*v[6] + w[0]*v[7]
		left += step + m.offset + (sum+own*left)>>weightShift
		v[9] = left
	}
}
