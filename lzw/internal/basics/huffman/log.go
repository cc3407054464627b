package huffman

import "math"

// LogUnit is the value of one bit in what Log2 returns.
const LogUnit = 256

// Log2 returns the binary logarithm of n, which is at least 1, in units of
// 1/LogUnit. It does no floating-point arithmetic, so every processor gives the same output.
func Log2(n uint32) int {
	// The conversion is exact. It puts the whole part and the next eight bits side by side.
	top := math.Float64bits(float64(max(n, 1)))>>44 - 1023<<8
	return int(top&0x1F00) + int(fractions[uint8(top)])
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
	for i := 0; i < len(c); i += 4 {
		// Most alphabets have long gaps.
		if four := (*[4]uint32)(c[i:]); four[0]|four[1]|four[2]|four[3] != 0 {
			for _, count := range four {
				total += int64(count)
				sum += int64(count) * int64(Log2(count))
			}
		}
	}
	return int((total*int64(Log2(uint32(total))) - sum) / LogUnit)
}
