// Package estimate tells about how many bits some bytes would compress to, at a
// small share of the cost of finding out. The transforms choose by it.
package estimate

import "github.com/plzw/plzw/lzw/internal/basics/huffman"

// Price is a number of bits, in units of 1/256. It holds 8 MiB on any processor.
type Price int64

// Bit and Byte are the prices of one of each.
const (
	Bit  Price = huffman.LogUnit
	Byte       = 8 * Bit
)

// Log returns the binary logarithm of n, which is at least 1.
func Log(n int) Price { return Price(huffman.Log2(uint32(n))) }

// Entropy returns what an ideal code would spend on the counted symbols.
func Entropy(counts []uint32) Price {
	price, _, _ := entropy(counts)
	return price
}

// SampleEntropy is like Entropy, for counts that are a small sample of the symbols.
// A sample looks more orderly than the whole, the more so the more symbols it has only once.
func SampleEntropy(counts []uint32) Price {
	price, total, singles := entropy(counts)
	return min(price+Price(singles)*5*Bit/2, Price(total)*Log(len(counts)))
}

func entropy(counts []uint32) (price Price, total, singles int) {
	for _, count := range counts {
		if count == 0 {
			continue
		}
		total += int(count)
		singles += int((count ^ 1 - 1) >> 31)
		price -= Price(count) * Price(huffman.Log2(count))
	}
	return price + Price(total)*Log(total), total, singles
}
