//go:build !purego

package pattern

import "golang.org/x/sys/cpu"

// useAVX2 is a variable so that tests can compare the assembly with its twin.
var useAVX2 = cpu.X86.HasAVX2

// numbers fills a batch from its start, as far as that is quick, and returns how far.
func (s *shortPattern) numbers(to *Batch, numbers []int64) int {
	if useAVX2 {
		return numbersAVX2(s, to, numbers)
	}
	return 0
}

//go:noescape
func numbersAVX2(s *shortPattern, to *Batch, numbers []int64) (done int)

// packMany is like pack, but stops where it is no longer quick, and returns how far it has come.
func (l *longPattern) packMany(cells []Packed, numbers []int64) int {
	if useAVX2 {
		return packAVX2(l, cells, numbers)
	}
	return 0
}

//go:noescape
func packAVX2(l *longPattern, cells []Packed, numbers []int64) (done int)
