package phasein

import (
	"math"
	"math/bits"
	"strconv"
)

// Kind names one of the codes that need nothing but an alphabet's size.
type Kind uint8

// The kinds stand for the functions [Fixed], [Flat] and [Tree].
const (
	FixedCode Kind = iota
	FlatCode
	TreeCode
)

// String returns "fixed", "flat" or "tree".
func (k Kind) String() string {
	if k > TreeCode {
		return "Kind(" + strconv.Itoa(int(k)) + ")"
	}
	return [...]string{FixedCode: "fixed", FlatCode: "flat", TreeCode: "tree"}[k]
}

// Code returns the code of v over an alphabet of n.
func (k Kind) Code(v, n uint32) Code {
	switch k {
	case FixedCode:
		return Fixed(v, n)
	case FlatCode:
		return Flat(v, n)
	case TreeCode:
		return Tree(v, n)
	}
	return Code{invalid}
}

// MeanLen returns the mean length in bits of the codes of an alphabet of n,
// or NaN if n is 0. For the flat code it is never over lg n + 0.0861.
func (k Kind) MeanLen(n uint32) float64 {
	if n == 0 || k > TreeCode {
		return math.NaN()
	}
	var total uint64
	switch k {
	case FixedCode:
		return float64(Fixed(0, n).Len())
	case FlatCode:
		total = uint64(floorLog(n)+2)*uint64(n) - 2<<floorLog(n)
	case TreeCode:
		for first := uint32(0); first < n; {
			subtree := uint32(1) << (bits.Len32(n-first) - 1)
			total += uint64(subtree) * uint64(Tree(first, n).Len())
			first += subtree
		}
	}
	return float64(total) / float64(n)
}
