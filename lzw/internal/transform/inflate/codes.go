package inflate

import (
	"bytes"
	"math/bits"
	"slices"
	"sync"
)

// codes has the lengths of the codewords of a deflate block, or 0 for a symbol that has none.
type codes struct {
	literals  [literalSymbols]uint8 // and the end of the block, and the lengths of matches
	distances [distanceSymbols]uint8
}

// fixedCodes returns those of a fixed block.
var fixedCodes = sync.OnceValue(func() *codes {
	run := func(length uint8, count int) []uint8 { return bytes.Repeat([]uint8{length}, count) }
	return &codes{
		literals:  [literalSymbols]uint8(slices.Concat(run(8, 144), run(9, 112), run(7, 24), run(8, 8))),
		distances: [distanceSymbols]uint8(run(5, distanceSymbols)),
	}
})

// codeSpace is the sum of the shares of a complete code. A codeword of n bits has codeSpace >> n.
const codeSpace = 1 << maxCodeword

// firstCodewords returns where the codewords of each length begin in the code space, and then where they all end.
func firstCodewords(lengths []uint8) (first [maxCodeword + 2]int) {
	for _, length := range lengths {
		first[length+1] += codeSpace >> length
	}
	first[1] = 0
	for length := 1; length <= maxCodeword; length++ {
		first[length+1] += first[length]
	}
	return first
}

// spaceUsed returns how much of the code space a code takes.
func spaceUsed(lengths []uint8) int { return firstCodewords(lengths)[maxCodeword+1] }

// setCodewords gives each symbol its codeword, with the first bit in the lowest place.
func setCodewords(codewords []uint16, lengths []uint8) {
	next := firstCodewords(lengths)
	for symbol, length := range lengths {
		if length > 0 {
			codewords[symbol] = bits.Reverse16(uint16(next[length])) >> 1
			next[length] += codeSpace >> length
		}
	}
}

// quickBits is the longest codeword that a codeTable finds in one step.
const quickBits = 10

// codeTable decodes a code. An entry is a symbol above four bits for its length, or 0 for no codeword.
type codeTable struct {
	quick [1 << quickBits]uint16
	// The longer codewords take the code space from slowFrom on. Each place has an entry, or lies beyond slow.
	slow     []uint16
	slowFrom int
}

// fill makes the table for a code that fits in the code space.
func (t *codeTable) fill(lengths []uint8) {
	next := firstCodewords(lengths)
	clear(t.quick[:])
	t.slowFrom = next[quickBits+1]
	size := next[maxCodeword+1] - t.slowFrom
	t.slow = slices.Grow(t.slow[:0], size)[:size]
	for symbol, length := range lengths {
		entry, place := uint16(symbol)<<4|uint16(length), next[length]
		next[length] += codeSpace >> length
		if length > quickBits {
			for ; place < next[length]; place++ {
				t.slow[place-t.slowFrom] = entry
			}
		} else if length > 0 {
			for i := int(bits.Reverse16(uint16(place)) >> 1); i < len(t.quick); i += 1 << length {
				t.quick[i] = entry
			}
		}
	}
}

// find returns the entry of the codeword that begins some bits.
func (t *codeTable) find(word uint64) uint {
	if entry := t.quick[word%(1<<quickBits)]; entry != 0 {
		return uint(entry)
	}
	if place := int(bits.Reverse16(uint16(word))>>1) - t.slowFrom; place < len(t.slow) {
		return uint(t.slow[place])
	}
	return 0
}

// A dynamic block's description gives its codes in a third code, whose symbols are lengths and these runs.
const (
	repeatLast = 16 + iota
	fewZeros
	manyZeros
	runSymbols

	maxRunCodeword = 7
	minRunLengths  = 4 // of that code, in a description
	// maxDescription is the most bytes in one: three counts, that code, and a codeword for each length.
	maxDescription = (14 + 3*runSymbols + maxRunCodeword*(literalSymbols+distanceSymbols) + 7) / 8
)

var (
	runOrder = [runSymbols]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	// A run's symbol is followed by so many bits, which add to its least count.
	runBits  = [runSymbols]uint{repeatLast: 2, fewZeros: 3, manyZeros: 7}
	runLeast = [runSymbols]int{repeatLast: 3, fewZeros: 3, manyZeros: 11}
)

// parse reads a description at a bit offset, and returns where it stopped. If that is beyond the data, the
// verdict means nothing. The third code must be complete, which turns away most bytes that are no deflate.
func (c *codes) parse(data []byte, at int, scratch *codeTable) (end int, ok bool) {
	read := func(count uint) int {
		value := lowBits(peek(data, at), count)
		at += int(count)
		return int(value)
	}
	literals := firstLength + read(5)
	total := literals + 1 + read(5)
	var runLengths [runSymbols]uint8
	for _, symbol := range runOrder[:minRunLengths+read(4)] {
		runLengths[symbol] = uint8(read(3))
	}
	if spaceUsed(runLengths[:]) != codeSpace {
		return at, false
	}
	scratch.fill(runLengths[:])
	lengths := make([]uint8, 0, literalSymbols+distanceSymbols)
	for len(lengths) < total {
		entry := scratch.find(peek(data, at))
		at += int(entry & 15)
		symbol := uint8(entry >> 4)
		if symbol < repeatLast {
			lengths = append(lengths, symbol)
			continue
		}
		count, length := runLeast[symbol]+read(runBits[symbol]), uint8(0)
		if len(lengths)+count > total || symbol == repeatLast && len(lengths) == 0 {
			return at, false
		}
		if symbol == repeatLast {
			length = lengths[len(lengths)-1]
		}
		for range count {
			lengths = append(lengths, length)
		}
	}
	*c = codes{}
	copy(c.literals[:], lengths[:literals])
	copy(c.distances[:], lengths[literals:])
	return at, spaceUsed(c.literals[:]) <= codeSpace && spaceUsed(c.distances[:]) <= codeSpace
}
