package slots

import (
	"math"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
	"github.com/plzw/plzw/lzw/internal/transform/pattern"
)

// verdict is what has been decided about a key. It stands for some spans, since judging takes longer than lifting.
type verdict struct {
	columnLayout
	lifted, named bool
	count         int // how many values were judged
	fitting       int // how many of those fit the pattern
	spans         int // how many have had the key since
}

// The prices were fitted to the marked, json and logs corpora, whose sizes change little with them.
const (
	// A value that the method cannot foresee ends a phrase, and another must begin after it.
	breakPrice = 12 * estimate.Bit
	digitPrice = 15 * estimate.Bit / 4
	// recallPrice is for a phrase that is an earlier value, but for how far back that is.
	recallPrice = 6 * estimate.Bit
	// columnPrice is for a column's description, its model and its code.
	columnPrice = 16 * estimate.Byte
)

// maxJudged is how many of a key's values are priced.
const maxJudged = 2048

// judge decides about a key.
func (e *encoder) judge(v *verdict, k *key, span []byte) {
	wasLifted := v.lifted
	v.lifted, v.spans = false, 0
	v.count, v.fitting = int(k.count), 0
	if !e.infer(&v.pattern, k, span) {
		return
	}
	e.parse(&v.pattern, k, span)
	v.fitting = len(e.numbers)
	if v.fitting < minValues {
		return
	}
	numbers := e.numbers[:min(len(e.numbers), maxJudged)]
	v.lanes = bestLanes(numbers)
	asText := e.priceAsText(numbers, v.lanes, span)
	dealt := e.dealt[:len(numbers)]
	deal(dealt, numbers, v.lanes)
	asColumn := column.Estimate(dealt, nil) + columnPrice
	// Each misfit makes the skeleton less regular.
	asColumn += estimate.Price(min(v.count-v.fitting, v.fitting)*len(numbers)/v.fitting) * breakPrice
	if wasLifted {
		asColumn -= asColumn / 8 // The dictionary holds the skeleton with this slot.
	}
	v.lifted = asColumn < asText
}

// infer finds the pattern of a key's values.
func (e *encoder) infer(p *pattern.Pattern, k *key, span []byte) bool {
	var bare, padded [pattern.MaxSample][]byte
	taken, alike, ragged := 0, 0, false
	for i, index := 0, k.first; i < int(k.count) && taken < len(bare); i, index = i+1, e.values[index].next {
		if i*len(bare) < taken*int(k.count) {
			continue
		}
		bare[taken] = e.values[index].cell(span, 0)
		padded[taken] = e.values[index].cell(span, maxWidth)
		if len(padded[taken]) == len(padded[0]) {
			alike++
		}
		ragged = ragged || len(bare[taken]) != len(bare[0])
		taken++
	}
	// In fixed columns, the spaces in front belong to the value.
	if ragged && alike == taken {
		return p.Infer(padded[:taken], true)
	}
	return p.Infer(bare[:taken], true)
}

// maxWidth is the widest fixed column.
const maxWidth = 32

// bestLanes returns how many places back each number has the one that foretells it best.
func bestLanes(numbers []int64) int {
	const samples, leastRounds = 96, 4
	most := min(len(numbers)/leastRounds, maxLanes)
	// The sample is one run, so that it meets each lane alike.
	run := numbers[most:min(most+max(samples, most), len(numbers))]
	best, toBeat := 1, math.MaxInt
	for lanes := 1; lanes <= most; lanes++ {
		cost, earlier := 0, numbers[most-lanes:]
		for i := 0; i < len(run) && cost < toBeat; i++ {
			cost += bits.Len64(uint64(max(run[i]-earlier[i], earlier[i]-run[i])))
		}
		if cost < toBeat {
			// The best of many is good by chance, so the next must be clearly better.
			best, toBeat = lanes, cost-max(len(run)/2, cost/9)
		}
	}
	return best
}

// priceAsText returns about what the numbers that parse has read would cost in the skeleton.
func (e *encoder) priceAsText(numbers []int64, lanes int, span []byte) (price estimate.Price) {
	clear(e.seen[:])
	// recall reports how many places back a hash has been seen, or 0.
	recall := func(hash uint64, i int) int {
		hash *= multiplier
		slot := &e.seen[hash>>(64-seenBits)]
		was := *slot
		*slot = sighting{tag: uint16(hash >> 32), place: uint16(i + 1)}
		if was.place == 0 || was.tag != slot.tag {
			return 0
		}
		return i + 1 - int(was.place)
	}
	for i, n := range numbers {
		index := e.fitting[i]
		cell, last := e.values[index].cell(span, 0), e.values[e.fitting[max(i-lanes, 0)]].cell(span, 0)
		// A phrase goes on through a value if that has followed the same one before.
		follows := recall(uint64(n)+hashOf(e.values[max(index-1, 0)].cell(span, 0)), i)
		recurs := recall(uint64(n), i)
		known := 0
		for i >= lanes && known < min(len(cell)-1, len(last)) && cell[known] == last[known] {
			known++
		}
		novel := breakPrice + estimate.Price(len(cell)-known)*digitPrice
		switch {
		case i >= lanes && n == numbers[i-lanes]:
			// The phrase around it goes on.
		case follows > 0:
			price += estimate.Log(follows) / 4
		case recurs > 0:
			price += min(novel, recallPrice+estimate.Log(recurs))
		default:
			price += novel
		}
	}
	return price
}

const seenBits = 13

// sighting is where a hash was last seen.
type sighting struct{ tag, place uint16 }

func hashOf(text []byte) (hash uint64) {
	for _, b := range text {
		hash = (hash + uint64(b)) * multiplier
	}
	return hash
}
