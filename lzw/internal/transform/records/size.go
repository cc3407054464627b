package records

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

const (
	// minCount is the fewest records in which a layout is looked for.
	minCount = 16
	// sizesWindow is how many bytes the size is judged by.
	sizesWindow = 32 << 10
	// A record above longRecord bytes is taken for a row, unless it beats its divisors by rowHandicap percent.
	longRecord, rowHandicap = 128, 38
)

// likelySizes returns the likeliest size of the records that data begins with, and a second best or else zero.
func likelySizes(data []byte) (best, second int) {
	const shortlist, mostWords = 8, 96
	data = data[:min(len(data), sizesWindow)]
	longest := min(len(data)/minCount, MaxSize)
	var prices [MaxSize + 1]estimate.Price
	for size := range prices {
		prices[size] = never
	}
	consider := func(size int) {
		if prices[size] == never {
			prices[size] = withHandicap(differenceEntropy(data, size, longest), size)
		}
	}
	// 1. Price the sizes that sound and images have, and those at which most bytes recur.
	for _, size := range [...]int{1, 2, 3, 4, 6, 8} {
		consider(size)
	}
	var alike [MaxSize]int
	countAlike(alike[:longest], data, min(len(data)/64, mostWords), lowSeven)
	for range shortlist {
		most := slices.Index(alike[:], slices.Max(alike[:]))
		consider(1 + most)
		alike[most] = -1
	}
	// 2. A long record may be several, or a row of an image. So only its divisors are set against it.
	best = slices.Index(prices[:], slices.Min(prices[:]))
	for size := 1; size <= longest && best > maxNumberWidth; size++ {
		if best%size == 0 {
			consider(size)
		} else {
			prices[size] = never
		}
	}
	best = slices.Index(prices[:], slices.Min(prices[:]))
	least := prices[best]
	prices[best] = never
	second = slices.Index(prices[:], slices.Min(prices[:]))
	if best > longRecord && prices[second] < least*(100+rowHandicap)/100 {
		return second, 0
	}
	return best, second
}

// withHandicap counts a size's length against its price, since a multiple of the size is nearly as good as itself.
// That is about 1 % for each doubling, and as much again for each 650 bytes.
func withHandicap(price estimate.Price, size int) estimate.Price {
	const doublings, bytes = 96, 64 << 10 // that would double the price
	return price + price*estimate.Log(size)/(doublings*estimate.Bit) + price*estimate.Price(size)/bytes
}

// differenceEntropy prices a sample of the differences between bytes at a distance.
func differenceEntropy(data []byte, distance, longest int) estimate.Price {
	const runSize, mostRuns = 48, 64
	runs := min(len(data)/128, mostRuns)
	var counts [256]uint32
	for run := range runs {
		at := scattered(run, runs, len(data)-longest-runSize)
		later := (*[runSize]byte)(data[at+distance:])
		for i, b := range (*[runSize]byte)(data[at:]) {
			counts[later[i]-b]++
		}
	}
	return estimate.Entropy(counts[:])
}
