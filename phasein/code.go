// Package phasein writes and reads phase-in codes: binary codes for a value v
// in an alphabet [0, n) that waste no bit pattern when n is not a power of two.
//
// [Flat], [Tree] and [Fixed] give the code of one value, and [Tiered] puts a
// Huffman codeword before a flat code. All work for every n from 1 to 2^32-1, put
// the most significant bit first, and spend no bits when n is 1. [Writer] and
// [Reader] move codes to and from a byte buffer, singly or in batches, and
// [StreamWriter] and [StreamReader] do so over an io.Writer and an io.Reader.
//
// A value outside its alphabet has no code. Asking for one does not panic: the
// result is not [Code.Valid], and a Writer refuses it with [ErrRange].
package phasein

import (
	"errors"
	"math/bits"
	"strconv"
)

// ErrRange means that a value is outside its alphabet, or the alphabet is empty.
var ErrRange = errors.New("phasein: value outside the alphabet")

// Code is the bits that stand for one value. The zero Code has no bits.
type Code struct {
	packed uint64 // bits 63-8 are the code, bit 7 marks it invalid, and bits 5-0 are its length
}

// invalid is the Code of a value outside its alphabet.
const invalid = 0x80

func makeCode(bits uint64, length uint) Code { return Code{bits<<8 | uint64(length)} }

// Valid reports whether the code stands for a value inside its alphabet.
func (c Code) Valid() bool { return c.packed&invalid == 0 }

// Len returns the code's length in bits, or 0 if it is not valid.
func (c Code) Len() int { return int(c.packed & 63) }

// Bits returns the code as a number, whose low Len bits are the code's.
func (c Code) Bits() uint64 { return c.packed >> 8 }

// String returns the code's bits, such as "1010", or "invalid".
func (c Code) String() string {
	if !c.Valid() {
		return "invalid"
	}
	// The leading 1 keeps the code's own leading zeros, and lets it be empty.
	return strconv.FormatUint(1<<c.Len()|c.Bits(), 2)[1:]
}

// Fixed returns v in ceil(lg n) bits, as standard LZW writes it.
func Fixed(v, n uint32) Code {
	if v >= n {
		return Code{invalid}
	}
	return makeCode(uint64(v), uint(bits.Len32(n-1)))
}

// Flat returns the flat phase-in code of v, also known as the economy or
// truncated binary code. With k = floor(lg n), the first 2^(k+1)-n values take
// k bits and the others k+1.
func Flat(v, n uint32) Code {
	if v >= n {
		return Code{invalid}
	}
	k := floorLog(n)
	shortCodes := 2<<k - uint64(n)
	// A mask, because short or long is a coin toss to the branch predictor.
	long := (shortCodes - 1 - uint64(v)) >> 63
	return Code{(uint64(v)+shortCodes&-long)<<8 + uint64(k) + long}
}

// DecodeFlat returns the value whose flat code over n begins window, from its
// most significant bit, and the code's length. It is the inlinable step for a
// caller that keeps its own place in the bits; others use a [Reader]. n must
// not be 0.
func DecodeFlat(window uint64, n uint32) (v uint32, length uint) {
	k := floorLog(n)
	shortCodes := 2<<k - uint64(n)
	longCode := window >> (k ^ 63)
	// Read both ways, the wrong reading is never the larger, so max picks the
	// right one without a branch.
	asShort, asLong := int64(longCode>>1), int64(longCode-shortCodes)
	return uint32(max(asShort, asLong)), k + 1 - uint((longCode>>1-shortCodes)>>63)
}

// Tree returns the tree phase-in code of v, after Acharya and JáJá. Each 1 bit
// of n, highest first, is a complete subtree of that many values. The code is a 1
// for each subtree before v's, a 0 unless v's is the last, and then v's place in it.
func Tree(v, n uint32) Code {
	if v >= n {
		return Code{invalid}
	}
	// The highest bit in which v and n differ is the bit of v's subtree.
	height := floorLog(v ^ n)
	ones := uint(bits.OnesCount32(n>>height)) - 1
	tailLength := height
	if n&(1<<height-1) != 0 {
		tailLength++
	}
	return makeCode((1<<ones-1)<<tailLength|uint64(v&(1<<height-1)), ones+tailLength)
}

func decodeFixed(window uint64, n uint32) (v uint32, length uint) {
	length = uint(bits.Len32(n - 1))
	return uint32(window >> 1 >> (63 - length)), length
}

// floorLog returns floor(lg n). The mask tells the compiler that the result is a
// valid shift count.
func floorLog(n uint32) uint { return uint(bits.Len32(n>>1)) & 31 }
