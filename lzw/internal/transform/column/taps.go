package column

// A model's weights apply to how far each tap is from the value before. It comes to the same,
// and is quicker, to weigh the taps in full, and the value before by minus their weights' sum.

// term is a weight, and how far back the value is that it applies to.
type term struct {
	distance int
	weight   int64
}

// terms lists a model's taps that are at least so far back, and the value before if that is.
func (m *model) terms(room *[maxTaps + 1]term, least int) []term {
	terms := room[:0]
	for tap, weight := range m.weights[:m.taps] {
		if m.distance(tap) >= least {
			terms = append(terms, term{m.distance(tap), weight})
		}
	}
	if least <= 1 {
		terms = append(terms, term{1, m.leftWeight()})
	}
	return terms
}

// leftWeight returns the weight of the value before.
func (m *model) leftWeight() (weight int64) {
	for _, w := range m.weights[:m.taps] {
		weight -= w
	}
	return weight
}

// addTerms adds terms to sums, which are for the values from a place on.
// narrow says that the values and the weights [areNarrow].
func addTerms(sums, values []int64, from int, terms []term, narrow bool) {
	for ; len(terms) > 0; terms = terms[min(4, len(terms)):] {
		var t fourTaps
		for i := range t.values {
			t.values[i] = values[from-terms[min(i, len(terms)-1)].distance:][:len(sums)]
			if i < len(terms) {
				t.weights[i] = terms[i].weight
			}
		}
		if narrow {
			t.addNarrow(sums)
		} else {
			t.add(sums, 0)
		}
	}
}

// fourTaps is as many terms as one loop can keep in registers.
type fourTaps struct {
	values  [4][]int64
	weights [4]int64
}

func (t *fourTaps) add(sums []int64, from int) {
	sums = sums[from:]
	a, b := t.values[0][from:][:len(sums)], t.values[1][from:][:len(sums)]
	c, d := t.values[2][from:][:len(sums)], t.values[3][from:][:len(sums)]
	for i := range sums {
		sums[i] += t.weights[0]*a[i] + t.weights[1]*b[i] + t.weights[2]*c[i] + t.weights[3]*d[i]
	}
}

// hasNarrowWeights reports whether the weights, and their sum, [areNarrow].
func (m *model) hasNarrowWeights() bool {
	return areNarrow(m.weights[:m.taps]) && areNarrow([]int64{m.leftWeight()})
}
