package slots

import (
	"math"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
	"github.com/plzw/plzw/lzw/internal/transform/pattern"
)

// The prices were fitted to the marked, json and logs corpora, whose sizes change little with them.
const (
	// A value that the method cannot foresee ends a phrase, and another must begin after it.
	breakPrice = 16 * estimate.Bit
	digitPrice = 4 * estimate.Bit
	// recallPrice is for a phrase that is an earlier value, but for how far back that is.
	recallPrice = 8 * estimate.Bit
	// columnPrice is for a column's heading, its model and its code.
	columnPrice = 16 * estimate.Byte
)

const (
	// minValues is the fewest values that can pay for a column.
	minValues = 16
	// maxPriced is how many of a key's values are priced.
	maxPriced = 2048
	// maxWidth is the widest fixed column.
	maxWidth = 32
	seenBits = 12
)

// judge decides whether a key should have a column. If so, it is left with that column.
type judge struct {
	heading
	numbers []int64
	fitting []*value // that have those numbers

	verdicts [256]verdict // by the keys' hashes

	dealt [maxPriced]int64
	seen  [1 << seenBits]uint16 // the last place in numbers, by a number's hash
}

// verdict is what a judge has found of a key. It stands for the next few spans, since judging takes most of the time.
type verdict struct {
	hash    uint32
	gains   bool
	heading heading
	spare   int // how many more spans it serves
}

// verdictSpans is how many spans one verdict serves.
// The marked corpus grows 0.1 % by it, and long files take a quarter less time.
const verdictSpans = 4

// gains reports whether a key's values are cheaper as a column than in the skeleton.
func (j *judge) gains(k *key, values []value, span []byte) bool {
	if k.count < minValues {
		return false
	}
	v := &j.verdicts[k.hash%uint32(len(j.verdicts))]
	if v.hash == k.hash && v.spare > 0 && (!v.gains || j.stillFits(v, k, values, span)) {
		v.spare--
	} else {
		v.gains = j.infer(k, values, span) && j.price(k, values, span)
		v.hash, v.heading = k.hash, j.heading
		v.spare = verdictSpans - 1
	}
	return v.gains
}

// stillFits takes up the column of a verdict, and reports whether nearly all of a key's values fit that.
func (j *judge) stillFits(v *verdict, k *key, values []value, span []byte) bool {
	const misfitOneIn = 16
	j.heading = v.heading
	j.parse(k, values, span)
	return j.count >= max(int(k.count-k.count/misfitOneIn), j.lanes)
}

// parse takes the values that fit the pattern, and returns their size together.
func (j *judge) parse(k *key, values []value, span []byte) (size int) {
	j.numbers, j.fitting = j.numbers[:0], j.fitting[:0]
	for at := k.first; at >= 0; at = values[at].next {
		v := &values[at]
		if n, ok := j.pattern.Parse(v.cell(span, j.pattern.Width())); ok {
			j.numbers, j.fitting = append(j.numbers, n), append(j.fitting, v)
			size += int(v.size)
		}
	}
	j.count = len(j.numbers)
	return size
}

// price chooses the lanes, and reports whether the column gains.
func (j *judge) price(k *key, values []value, span []byte) bool {
	size := j.parse(k, values, span)
	if j.count < minValues {
		return false
	}
	priced := j.numbers[:min(j.count, maxPriced)]
	j.lanes = bestLanes(priced)
	dealt := j.dealt[:len(priced)]
	deal(dealt, priced, j.lanes)
	return column.Estimate(dealt, nil)+columnPrice < j.priceAsText(dealt, size/j.count)
}

// infer finds the pattern of a key's values, on an even sample.
func (j *judge) infer(k *key, values []value, span []byte) bool {
	var bare, padded [pattern.MaxSample][]byte
	seen, taken := 0, 0
	ragged, aligned := false, true
	for at := k.first; at >= 0; at = values[at].next {
		v := &values[at]
		if seen*len(bare) >= taken*int(k.count) {
			bare[taken], padded[taken] = v.cell(span, 0), v.cell(span, maxWidth)
			ragged = ragged || len(bare[taken]) != len(bare[0])
			aligned = aligned && len(padded[taken]) == len(padded[0])
			taken++
		}
		seen++
	}
	// In fixed columns, the spaces in front belong to the value.
	if ragged && aligned {
		return j.pattern.Infer(padded[:taken], true)
	}
	return j.pattern.Infer(bare[:taken], true)
}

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

// priceAsText returns about what a column of numbers, of so many bytes each, would cost in the skeleton.
// One that is the same as the last costs nothing, since the phrase around it goes on.
func (j *judge) priceAsText(numbers []int64, size int) (price estimate.Price) {
	clear(j.seen[:])
	novel := breakPrice + estimate.Price(size)*digitPrice
	for i, n := range numbers {
		seen := &j.seen[uint64(n)*multiplier>>(64-seenBits)]
		switch back := i - int(*seen); {
		case back == 0 || numbers[*seen] != n:
			price += novel
		case back > 1:
			price += min(novel, recallPrice+estimate.Log(back))
		}
		*seen = uint16(i)
	}
	return price
}
