package column

// restore fills values[from:to] from the errors: it undoes subtract.
//
// Each value waits for the one before, so the loops for the usual models keep that in a register.
func (m *model) restore(s, partner series, from, to int) {
	values, errors, offset := s.values[from:to], s.errors[from:to], m.offset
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
	case m.row > 0 && m.taps == 4:
		m.restoreGrid(s.values, steps, start)
	case m.row == 0 && m.taps == 4:
		m.restoreFour(s.values[start-5:to], steps)
	case m.row == 0 && m.taps == 8:
		m.restoreEight(s.values[start-9:to], steps)
	default:
		m.restoreAny(s.values, steps, start)
	}
}

// leftWeight returns the weight of the value before, if the taps count in full
// and not by their distance from it. That is the same sum, with fewer subtractions.
func (m *model) leftWeight() (weight int64) {
	for _, w := range m.weights[:m.taps] {
		weight -= w
	}
	return weight
}

func (m *model) restoreAny(values, steps []int64, from int) {
	var distances [maxTaps]int
	for tap := range m.taps {
		distances[tap] = m.distance(tap)
	}
	left, own := values[from-1], m.leftWeight()
	for i, step := range steps {
		sum := int64(half)
		for tap, distance := range distances[:m.taps] {
			sum += m.weights[tap] * values[from+i-distance]
		}
		left += step + m.offset + (sum+own*left)>>weightShift
		values[from+i] = left
	}
}

func (m *model) restoreGrid(values, steps []int64, from int) {
	out, above := values[from:][:len(steps)], values[from-m.row-1:][:len(steps)+2]
	left, second, own := values[from-1], values[from-2], m.leftWeight()
	for i, step := range steps {
		sum := half + m.weights[0]*above[i+1] + m.weights[1]*above[i] + m.weights[2]*above[i+2] + m.weights[3]*second
		left, second = left+step+m.offset+(sum+own*left)>>weightShift, left
		out[i] = left
	}
}

// restoreFour takes the five values before the first that it fills.
func (m *model) restoreFour(values, steps []int64) {
	left, own, w := values[4], m.leftWeight(), &m.weights
	for i, step := range steps {
		v := (*[6]int64)(values[i : i+6])
		sum := half + w[3]*v[0] + w[2]*v[1] + w[1]*v[2] + w[0]*v[3]
		left += step + m.offset + (sum+own*left)>>weightShift
		v[5] = left
	}
}

// restoreEight takes the nine values before the first that it fills.
func (m *model) restoreEight(values, steps []int64) {
	left, own, w := values[8], m.leftWeight(), &m.weights
	for i, step := range steps {
		v := (*[10]int64)(values[i : i+10])
		sum := half + w[7]*v[0] + w[6]*v[1] + w[5]*v[2] + w[4]*v[3] + w[3]*v[4] + w[2]*v[5] + w[1]*v[6] + w[0]*v[7]
		left += step + m.offset + (sum+own*left)>>weightShift
		v[9] = left
	}
}
