package records

import (
	"math"
	"slices"

	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

const (
	// minCount is the fewest records in which a layout is looked for.
	minCount = 16
	// sizesWindow is how many bytes the size is judged by.
	sizesWindow = 32 << 10
)

// likelySizes returns the likeliest size of the records that data begins with, and a second best or else zero.
func likelySizes(data []byte) (best, second int) {
	const shortlist, mostWords = 8, 96
	if size := lineSize(data); size > 0 {
		return size, 0
	}
	data = data[:min(len(data), sizesWindow)]
	longest := min(len(data)/minCount, MaxSize)
	// 1. Count the bytes that recur at each distance. That shows long records, which have constant bytes.
	var differ [MaxSize + 1]int
	countUnlike(differ[1:longest+1], data, min(len(data)/64, mostWords))
	// 2. Price the best of those and their divisors, and the sizes that sound and images have.
	var prices [MaxSize + 1]estimate.Price
	consider := func(size int) {
		if prices[size] != 0 {
			return
		}
		prices[size] = 1 + withHandicap(differenceEntropy(data, size, longest), size)
		switch {
		case best == 0 || prices[size] < prices[best]:
			best, second = size, best
		case second == 0 || prices[size] < prices[second]:
			second = size
		}
	}
	for _, size := range [...]int{1, 2, 3, 4, 6, 8} {
		consider(size)
	}
	for range shortlist {
		size := 1 + slices.Index(differ[1:], slices.Min(differ[1:longest+1]))
		consider(size)
		differ[size] = math.MaxInt
	}
	for long, divisor := best, 2; divisor <= long/5; divisor++ {
		if long%divisor == 0 {
			consider(long / divisor)
		}
	}
	// 3. A long record may be a row of an image, so the second choice is then its best short divisor.
	if best > maxNumberWidth {
		second = 0
		for size := 1; size <= best/2; size++ {
			if best%size == 0 && prices[size] != 0 && (second == 0 || prices[size] < prices[second]) {
				second = size
			}
		}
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
