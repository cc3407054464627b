//go:build !amd64 || purego

package column

func joinMany(_ []int64, _, _ []byte, taken uint) (done int, _ uint) { return 0, taken }

func (t *fourTaps) addNarrow(sums []int64) { t.add(sums, 0) }

func areNarrow([]int64) bool { return false }
