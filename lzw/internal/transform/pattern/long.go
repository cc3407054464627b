package pattern

import (
	"encoding/binary"
	"math/bits"
)

// longDigits is how many digits a longPattern takes, and its most spaces in front.
const longDigits = 16

// longPattern writes an integer or a decimal by whole words, where a shortPattern cannot:
// it has up to longDigits, or spaces in front. It takes up to eight bytes after the number, and none before.
type longPattern struct {
	limit             uint64 // numbers of a smaller size are long; zero if the pattern is not
	suffix            uint64
	suffixSize, width uint8
	count, decimals   uint8 // of the places in all, and after the point
	optional, point   uint8
}

func (p *Pattern) lengthen() longPattern {
	prefix, suffix := p.ends()
	fraction, ok := p.fraction()
	decimals := max(len(fraction)-1, 0)
	if !ok || len(prefix) > 0 || len(suffix) > 8 || max(p.count, p.width) > longDigits || p.optional > decimals {
		return longPattern{}
	}
	return longPattern{
		limit: 1e16, suffix: word(suffix), suffixSize: uint8(len(suffix)), width: uint8(p.width),
		count: uint8(p.count), decimals: uint8(decimals), optional: uint8(p.optional), point: byte(word(fraction)),
	}
}

func (l *longPattern) holds(n int64) bool { return abs(n) < l.limit }

// format is [Pattern.Format] for a long number. Each part is written with more than it needs, which the next covers.
func (l *longPattern) format(to *[Room]byte, n int64) int {
	high, low := eightDigits(uint32(abs(n)/1e8)), eightDigits(uint32(abs(n)%1e8))
	var digits [3 * longDigits]byte
	binary.LittleEndian.PutUint64(digits[:], high|asciiZeros)
	binary.LittleEndian.PutUint64(digits[8:], low|asciiZeros)
	leading, trailing := bits.TrailingZeros64(high)/8, bits.LeadingZeros64(low)/8
	if high == 0 {
		leading += bits.TrailingZeros64(low) / 8
	}
	if low == 0 {
		trailing += bits.LeadingZeros64(high) / 8
	}
	first, point := min(leading, longDigits-int(l.count)), longDigits-int(l.decimals)
	fraction := int(l.decimals) - min(trailing, int(l.optional))
	fraction += min(fraction, 1) // for the point
	sign := int(uint64(n) >> 63)
	length := sign + point - first + fraction + int(l.suffixSize)
	spaces := max(int(l.width)-length, 0)

	// The masks spare the bounds checks.
	*(*[longDigits]byte)(to[:]) = [longDigits]byte([]byte("                "))
	to[spaces&31] = '-'
	at := (spaces + sign) & 31
	*(*[longDigits]byte)(to[at:]) = [longDigits]byte(digits[first&31:])
	at = (at + point - first) & 31
	to[at] = l.point
	*(*[longDigits]byte)(to[at+1:]) = [longDigits]byte(digits[point&31:])
	binary.LittleEndian.PutUint64(to[(at+fraction)&63:], l.suffix)
	return spaces + length
}
