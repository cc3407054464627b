package huffman

import "math/bits"

// LogUnit is the value of one bit in what Log2 returns.
const LogUnit = 256

// Log2 returns the binary logarithm of n, which is at least 1, in units of
// 1/LogUnit. It uses no floating point, so every processor gives the same output.
func Log2(n uint32) int {
	whole := bits.Len32(n|1) - 1
	return whole*LogUnit + int(fractions[uint8(n<<(31-whole)>>23)])
}

// fractions holds the logarithms of 1 + i/256. Squaring a number doubles its
// logarithm, and so brings out that logarithm's next bit.
var fractions = func() (table [256]uint8) {
	for i := range table {
		x := uint64(256+i) << 16
		for range 8 {
			x = x * x >> 24
			bit := x >> 25
			table[i], x = table[i]<<1|uint8(bit), x>>bit
		}
	}
	return table
}()

// entropy returns the bits that an ideal code would spend on the counted symbols.
func (c *Counts) entropy() int {
	var total, sum int64
	for _, count := range c {
		total += int64(count)
		sum += int64(count) * int64(Log2(count))
	}
	return int((total*int64(Log2(uint32(total))) - sum) / LogUnit)
}
