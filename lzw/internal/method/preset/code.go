package preset

import (
	"github.com/plzw/plzw/phasein"
)

const (
	maxLength = 11 // of a codeword
	codeSpace = 1 << maxLength
)

// Escape is the symbol, after the 256 others, by which a state's code passes to the base code.
const Escape = 256

// Code holds the length of each symbol's codeword, or 0 if it has none. A state's Code that is all zeros
// is its Escape alone, which then takes no bits.
type Code [Escape + 1]uint8

// Counts holds how often each symbol occurs.
type Counts [Escape + 1]uint32

// Fit returns a complete code for the symbols whose counts are not zero. A plain dictionary's codes are
// made by it, so it is part of the format.
func Fit(counts *Counts) (code Code) {
	symbols := make([]uint16, 0, len(counts))
	for symbol, count := range counts {
		if count > 0 {
			symbols, code[symbol] = append(symbols, uint16(symbol)), maxLength
		}
	}
	// Each round shortens the codeword that saves the most bits for the code space that this takes.
	for free := codeSpace - len(symbols); free > 0 && len(symbols) > 0; {
		best, most := uint16(0), uint64(0)
		for _, symbol := range symbols {
			if worth := uint64(counts[symbol]) << code[symbol]; worth > most && codeSpace>>code[symbol] <= free {
				best, most = symbol, worth
			}
		}
		free -= codeSpace >> code[best]
		code[best]--
	}
	return code
}

// isComplete reports whether every string of bits begins with exactly one codeword.
func (c *Code) isComplete() bool {
	used := 0
	for _, length := range c {
		if length > maxLength {
			return false
		} else if length > 0 {
			used += codeSpace >> length
		}
	}
	return used == codeSpace
}

// codeword is a codeword above its length, which takes the low byte.
type codeword uint32

func (w codeword) bits() uint64 { return uint64(w >> 8) }
func (w codeword) length() uint { return uint(uint8(w)) }

// codewords numbers the codewords by rising length, and by rising symbol within a length.
func (c *Code) codewords() (words [Escape + 1]codeword) {
	var next [maxLength + 2]uint32
	for _, length := range c {
		if length > 0 {
			next[length+1] += codeSpace >> length
		}
	}
	for length := 2; length <= maxLength; length++ {
		next[length] += next[length-1]
	}
	for symbol, length := range c {
		if length > 0 {
			words[symbol] = codeword(next[length]>>(maxLength-length)<<8 | uint32(length))
			next[length] += codeSpace >> length
		}
	}
	return words
}

// spelling holds what an encoder writes for each symbol, with the escape if it needs one.
type spelling [256]codeword

func (c *Code) spelling(base *[Escape + 1]codeword) (s spelling) {
	own := c.codewords()
	for symbol := range s {
		s[symbol] = own[symbol]
		if c[symbol] == 0 {
			s[symbol] = own[Escape]&^0xFF<<base[symbol].length() + own[Escape]&0xFF + base[symbol]
		}
	}
	return s
}

// flatLength returns the length of the flat code of a value below n.
func flatLength(value, n uint32) int32 { return int32(phasein.Flat(value, n).Len()) }
