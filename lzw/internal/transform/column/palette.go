package column

import (
	"math/bits"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// MaxPalette is the most values in a palette.
const MaxPalette = 1 << 15

// palette lists the values that occur in a column, in rising order. Measurements
// are often a few thousand steps of an instrument, scaled and kept as floats.
// Their ranks are as smooth as they are, without the noise of the low digits.
type palette struct {
	series
	order []uint16 // the rank of each place in a tally
	ranks []int64
}

// rank returns each value's rank, and about what the palette would cost.
// It returns nil if there are too many different values, or if they are nearly consecutive.
func (p *palette) rank(values []int64, t *Tally) ([]int64, estimate.Price) {
	const sampleSize = 256
	if len(values) < sampleSize/2 {
		return nil, 0
	}
	// A sample turns most columns away. If it has no two values alike, there are many thousands.
	var sample [sampleSize]int64
	taken := sample[:min(sampleSize, len(values))]
	for i := range taken {
		taken[i] = values[i*len(values)/len(taken)]
	}
	slices.Sort(taken)
	distinct := slices.Compact(taken)
	if len(distinct) == len(taken) || consecutive(distinct) > len(distinct)/8 || len(distinct) == 1 {
		return nil, 0
	}
	t.Reset(min(len(values)/2, MaxPalette))
	p.ranks = memory.Scratch(p.ranks, len(values))
	for i, value := range values {
		p.ranks[i] = int64(t.Add(value))
		if p.ranks[i] < 0 {
			return nil, 0
		}
	}
	p.values = append(p.values[:0], t.Values...)
	p.errors = memory.Scratch(p.errors, len(p.values))
	slices.Sort(p.values)
	if consecutive(p.values) > len(p.values)*3/4 {
		return nil, 0
	}
	p.order = memory.Scratch(p.order, len(p.values))
	var price estimate.Price
	for rank, value := range p.values {
		p.order[t.Add(value)] = uint16(rank)
		price += estimate.Price(2+bits.Len64(uint64(value-p.values[max(rank-1, 0)]))) * estimate.Bit
	}
	for i, place := range p.ranks {
		p.ranks[i] = int64(p.order[place])
	}
	return p.ranks, price + 32*estimate.Byte
}

// consecutive returns how many of the sorted values follow on from the one before.
func consecutive(sorted []int64) (count int) {
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1]+1 {
			count++
		}
	}
	return count
}

// lookUp replaces ranks by their values, and reports whether all are in the palette.
func lookUp(ranks, palette []int64) bool {
	for i, rank := range ranks {
		if uint64(rank) >= uint64(len(palette)) {
			return false
		}
		ranks[i] = palette[rank]
	}
	return true
}
