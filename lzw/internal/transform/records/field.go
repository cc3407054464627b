package records

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// word returns the field at the start of data, which has eight bytes or more, as an unsigned number.
func (f Field) word(data []byte) uint64 {
	unused := uint(64-8*f.Width) & 63
	return f.inOrder(binary.LittleEndian.Uint64(data) << unused >> unused)
}

// inOrder reverses the bytes of a big-endian field's word.
func (f Field) inOrder(word uint64) uint64 {
	if f.BigEndian {
		return bits.ReverseBytes64(word) >> (uint(64-8*f.Width) & 63)
	}
	return word
}

// extend reads a word as a signed number.
func (f Field) extend(word uint64) int64 {
	unused := uint(64-8*f.Width) & 63
	return int64(word<<unused) >> unused
}

// ordered maps a float's bits to an integer that rises with it. It is its own inverse.
func (f Field) ordered(n int64) int64 { return n ^ int64(uint64(n>>63)>>(uint(65-8*f.Width)&63)) }

// divisors holds the divisor of each scale.
var divisors = func() (table [scales]float64) {
	table[0] = 1
	for scale := 1; scale < tens; scale++ {
		table[scale] = 10 * table[scale-1]
	}
	for scale := tens; scale < scales; scale++ {
		table[scale] = math.Ldexp(2, scale-tens)
	}
	return table
}()

func (f Field) float(word uint64) float64 {
	if f.Width == 4 {
		return float64(math.Float32frombits(uint32(word)))
	}
	return math.Float64frombits(word)
}

// fromScaled returns the bits of the float nearest to n divided by the field's divisor.
func (f Field) fromScaled(n int64) uint64 {
	quotient := float64(n) / divisors[f.Scale]
	if f.Width == 4 {
		return uint64(math.Float32bits(float32(quotient)))
	}
	return math.Float64bits(quotient)
}

// maxRounding is how many floats a Rounded field's may be from that of its integer.
const maxRounding = 7

// toScaled undoes fromScaled, if it can.
func (f Field) toScaled(word uint64) (n int64, ok bool) {
	// Adding this much rounds to an integer, and leaves it in the low bits.
	const rounder = 3 << 51
	scaled := float64(f.float(word) * divisors[f.Scale])
	n = int64(math.Float64bits(scaled+rounder) - math.Float64bits(rounder))
	var slack uint64
	if f.Kind == Rounded {
		slack = maxRounding
	}
	return n, math.Abs(scaled) < 1<<50 && word-f.fromScaled(n)+slack <= 2*slack
}

// store writes the low bytes of each word into the field, in records of a size.
func (f Field) store(records []byte, size int, words []int64) {
	at, last := 0, f.Width-4
	switch {
	case f.Width == 1:
		for _, word := range words {
			records[at], at = byte(word), at+size
		}
	case f.Width == 2 && f.BigEndian:
		for _, word := range words {
			binary.BigEndian.PutUint16(records[at:at+2:at+2], uint16(word))
			at += size
		}
	case f.Width == 2:
		for _, word := range words {
			binary.LittleEndian.PutUint16(records[at:at+2:at+2], uint16(word))
			at += size
		}
	case f.Width == 3:
		for _, word := range words {
			place, stored := records[at:at+3:at+3], f.inOrder(uint64(word))
			binary.LittleEndian.PutUint16(place, uint16(stored))
			place[2], at = byte(stored>>16), at+size
		}
	default:
		// The two halves overlap, unless there are eight bytes.
		for _, word := range words {
			place, stored := records[at:at+f.Width], f.inOrder(uint64(word))
			binary.LittleEndian.PutUint32(place, uint32(stored))
			binary.LittleEndian.PutUint32(place[last:], uint32(stored>>(8*last&63)))
			at += size
		}
	}
}

// copyEach copies count fields of a width, which lie so many bytes apart in the one and the other.
func copyEach(to []byte, toStep int, from []byte, fromStep, width, count int) {
	t, f := 0, 0
	switch {
	case toStep == width && fromStep == 0:
		to = to[:count*width]
		memory.CopyEarlier(to, copy(to, from[:width]), width)
	case width == 1:
		for range count {
			to[t] = from[f]
			t, f = t+toStep, f+fromStep
		}
	default:
		for range count {
			copy(to[t:t+width], from[f:])
			t, f = t+toStep, f+fromStep
		}
	}
}
