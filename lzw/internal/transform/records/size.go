package records

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/noise"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

// minCount is the fewest records in which a layout is looked for.
const minCount = 16

const ones = 0x0101010101010101

// unlike counts the bytes of two words that differ in the bits of a mask, which must leave out the top bit.
func unlike(a, b, mask uint64) int {
	return bits.OnesCount64(((a^b)&mask + 0x7F*ones) & (0x80 * ones))
}

// Likely reports whether data, of at least MinSpan bytes, begins with what is worth a search for records.
// It is if bytes at some distance are clearly more alike than at others, or if neighbours are.
// To look at long distances too takes several times as long.
func Probe(data []byte) bool {
	if finder.IsText(data) {
		return lineSize(data) > 0
	}
	start := data[:min(len(data), 2*finder.MinSpan)]
	// Many headers are text, padded with spaces.
	if noise.Ends(start[:len(start)/2]) && noise.Ends(start) || bytes.Count(start, []byte{' '}) > len(start)/2 {
		return false
	}
	return hasShortPeriod(start) || hasLongPeriod(start)
}

// lineSize returns the length of the lines that data begins with, if that is one and the same, or else zero.
func lineSize(data []byte) int {
	const lines = 12
	_, data, _ = bytes.Cut(data[:min(len(data), (lines+1)*MaxSize)], []byte{'\n'})
	size := bytes.IndexByte(data, '\n') + 1
	if size < 2 || size > MaxSize || len(data) < lines*size {
		return 0
	}
	for line := range slices.Chunk(data[:lines*size], size) {
		if bytes.IndexByte(line, '\n') != size-1 {
			return 0
		}
	}
	return size
}

func hasLongPeriod(data []byte) bool {
	const words = 12
	if bytes.Equal(data[1:], data[:len(data)-1]) { // Zeros are common, and would take as long as any.
		return false
	}
	var differ [MaxSize]int
	countUnlike(differ[:], data, words)
	sum := 0
	for _, count := range differ {
		sum += count
	}
	return 8*words-slices.Min(differ[:]) > (8*words-sum/MaxSize)*5/4+words*2
}

// countUnlike counts, for each distance from 1 up, the bytes of some words that are not like those so far on.
func countUnlike(counts []int, data []byte, words int) {
	for w := range words {
		window := data[scattered(w, words, len(data)-len(counts)-8):][:len(counts)+8]
		word := binary.LittleEndian.Uint64(window)
		for i := range counts {
			counts[i] += unlike(word, binary.LittleEndian.Uint64(window[i+1:i+9]), 0x7F*ones)
		}
	}
}

func hasShortPeriod(data []byte) bool {
	const (
		words, distances = 16, 96
		// A float's sign and a number's lowest bits are left out.
		mask = 0x7C * ones
	)
	var counts [distances + 1]int
	blank, smooth := 0, 0
	for w := range words {
		window := (*[distances + 8]byte)(data[scattered(w, words, len(data)-distances-8):])
		word := binary.LittleEndian.Uint64(window[:])
		if word == bits.RotateLeft64(word, 8) {
			blank++
			continue
		}
		if (word-ones)&^word&(0x80*ones) == 0 { // It has no zeros.
			smooth += 7 - unlike(word<<8, word&^0xFF, mask)
		}
		for distance := 1; distance <= distances; distance++ {
			counts[distance] += 8 - unlike(word, binary.LittleEndian.Uint64(window[distance:]), mask)
		}
	}
	looked, sum := 8*(words-blank), 0
	for _, count := range counts {
		sum += count
	}
	best, mean := slices.Max(counts[:]), sum/distances
	return blank < words*3/4 && (best > mean*5/4+looked/8 || smooth > looked/4)
}

// Finder finds layouts. The zero value is ready.
type cutter struct {
	found [9]candidate
	count int

	prices  [][2*len(widths) - 1]pricedField // of the fields that begin at each offset
	path    []step
	places  []int
	tallies []struct{ tag, count uint16 }
	used    []uint16 // of the tallies
}

// sizes returns the likeliest size of the records in data, of at least MinSpan bytes, and a second best or else zero.
func (f *cutter) sizes(data []byte) (best, second int) {
	const shortlist, window = 8, 32 << 10
	if size := lineSize(data); size > 0 {
		return size, 0
	}
	data = data[:min(len(data), window)]
	longest := min(len(data)/minCount, MaxSize)
	// 1. Count the bytes that recur at each distance. That shows long records, which have constant bytes.
	var differ [MaxSize + 1]int
	countUnlike(differ[1:longest+1], data, min(len(data)/64, 96))
	// 2. Price the best of those and their divisors, and the sizes that sound and images have.
	var prices [MaxSize + 1]estimate.Price
	consider := func(size int) {
		if prices[size] != 0 {
			return
		}
		// A multiple of the size is nearly as good as the size itself, so length counts against it.
		price := differenceEntropy(data, size, longest)
		prices[size] = 1 + price + price*estimate.Log(size)/(96*estimate.Bit) + price*estimate.Price(size)/(64<<10)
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
		differ[size] = 1 << 30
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

// differenceEntropy prices a sample of the differences between bytes at a distance.
func differenceEntropy(data []byte, distance, longest int) estimate.Price {
	const runSize = 48
	runs := min(len(data)/128, 64)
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
