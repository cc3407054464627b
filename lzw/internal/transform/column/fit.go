package column

import (
	"math"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// leastSquares finds the weights that make a model's errors least.
//
// Every product below is converted to float64, which forbids the compiler to fuse
// it with a sum. So all processors round alike, and give the same output.
type leastSquares struct {
	terms    []float64 // for each term and then for the target, its values over the sample
	products [maxTaps + 1][maxTaps + 2]float64
}

// fit sets the weights of m's taps, and its lean if there is a column before. It
// reports whether any is not zero.
func (l *leastSquares) fit(m *model, f *fitter) bool {
	terms := m.taps + min(len(f.partner.values), 1)
	size := l.gather(m, f, terms)
	for i := range terms {
		for j := i; j <= terms; j++ {
			l.products[i][j] = dot(l.terms[i*size:][:size], l.terms[j*size:][:size])
		}
		// A little more on the diagonal keeps the weights small where terms are alike.
		l.products[i][i] += float64(l.products[i][i]*0x1p-40) + 0x1p-20
	}
	var weights [maxTaps + 1]float64
	l.solve(weights[:terms])
	var all int64
	for i, weight := range weights[:terms] {
		if !(math.Abs(weight) < 1<<14) {
			return false
		}
		fixed := int64(math.Round(weight * (1 << weightShift)))
		all |= fixed
		if i < m.taps {
			m.weights[i] = fixed
		} else {
			m.lean = fixed
		}
	}
	return all != 0
}

// gather fills l.terms, and returns how many values each has.
func (l *leastSquares) gather(m *model, f *fitter, terms int) (size int) {
	runs := f.runs
	for len(runs) > 0 && runs[0] < max(m.reach(), 2) {
		runs = runs[1:]
	}
	size = len(runs) * runSize
	l.terms = memory.Scratch(l.terms, (terms+1)*size)
	for r, start := range runs {
		// An error costs its logarithm, so a loud run must count for no more than a quiet one.
		left, roughness := (*[runSize]int64)(f.values[start-1:]), float64(runSize)
		for i, value := range left {
			roughness += math.Abs(float64(f.values[start+i] - 2*value + f.values[start+i-2]))
		}
		scale := 1 / roughness
		for term := range terms + 1 {
			to := (*[runSize]float64)(l.terms[term*size+r*runSize:])
			if term == m.taps && term < terms {
				for i, e := range (*[runSize]int64)(f.partner.errors[start:]) {
					to[i] = float64(e) * scale
				}
				continue
			}
			from := start
			if term < m.taps {
				from -= m.distance(term)
			}
			for i, value := range (*[runSize]int64)(f.values[from:]) {
				to[i] = float64(value-left[i]) * scale
			}
		}
	}
	return size
}

// dot takes vectors whose length is a multiple of four.
func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	for i := 0; i+4 <= len(a); i += 4 {
		x, y := (*[4]float64)(a[i:i+4]), (*[4]float64)(b[i:i+4])
		s0, s1 = s0+float64(x[0]*y[0]), s1+float64(x[1]*y[1])
		s2, s3 = s2+float64(x[2]*y[2]), s3+float64(x[3]*y[3])
	}
	return s0 + s1 + s2 + s3
}

// solve solves the normal equations by Gaussian elimination. They are symmetric,
// so only the upper half of products is used.
func (l *leastSquares) solve(weights []float64) {
	p, n := &l.products, len(weights)
	for pivot := range n {
		for i := pivot + 1; i < n; i++ {
			factor := p[pivot][i] / p[pivot][pivot]
			for j := i; j <= n; j++ {
				p[i][j] -= float64(factor * p[pivot][j])
			}
		}
	}
	for i := n - 1; i >= 0; i-- {
		rest := p[i][n]
		for j := i + 1; j < n; j++ {
			rest -= float64(p[i][j] * weights[j])
		}
		weights[i] = rest / p[i][i]
	}
}
