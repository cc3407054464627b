//go:build !purego

package column

import "golang.org/x/sys/cpu"

// useAVX2 is a variable so that tests can compare the assembly with its twins.
var useAVX2 = cpu.X86.HasAVX2

// joinMany is joinUsual, but may stop sooner.
func joinMany(errors []int64, tokens, raw []byte, taken uint) (done int, _ uint) {
	if !useAVX2 {
		return 0, taken
	}
	return joinAVX2(errors[:len(tokens)], tokens, raw, taken)
}

// addNarrow is add, for values and weights that areNarrow.
func (t *fourTaps) addNarrow(sums []int64) {
	done := len(sums) &^ 3
	addTapsAVX2(sums[:done], t)
	t.add(sums, done)
}

// areNarrow reports whether addNarrow may take these values, which it may if they fit in 32 bits.
func areNarrow(values []int64) bool {
	done := len(values) &^ 3
	for _, value := range values[done:] {
		if value != int64(int32(value)) {
			return false
		}
	}
	return useAVX2 && areNarrowAVX2(values[:done])
}

//go:noescape
func joinAVX2(errors []int64, tokens, raw []byte, from uint) (done int, taken uint)

//go:noescape
func addTapsAVX2(sums []int64, taps *fourTaps)

//go:noescape
func areNarrowAVX2(values []int64) bool
