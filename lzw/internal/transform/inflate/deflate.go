package inflate

import (
	"encoding/binary"
	"math/bits"
)

// These are fixed by RFC 1951.
const (
	windowSize = 32 << 10
	minMatch   = 3
	maxMatch   = 258

	endOfBlock     = 256
	firstLength    = 257 // the symbols below it are literals and endOfBlock
	lastLength     = 285
	literalSymbols = 288
	// Distances have 32 symbols, of which the last two mean nothing.
	distanceSymbols, lastDistance = 32, 29
	maxCodeword                   = 15
)

// blockType is the field BTYPE of a deflate block.
type blockType uint8

const (
	stored blockType = iota
	fixed
	dynamic
)

// opening is the first three bits of a deflate block.
type opening uint8

const openingBits = 3

func newOpening(t blockType, final bool) opening {
	if final {
		return opening(t<<1 | 1)
	}
	return opening(t << 1)
}

func (o opening) final() bool          { return o&1 != 0 }
func (o opening) blockType() blockType { return blockType(o >> 1 & 3) }

// token is a literal or a match: a length above a distance. The text has the literal's byte.
type token uint32

const literal token = 1 << 16

func match(length, distance int) token { return token(length<<16 | distance) }
func (t token) length() int            { return int(t >> 16) }
func (t token) distance() int          { return int(t & 0xFFFF) }

// lengthSymbol returns the symbol of a match's length, and the number of extra bits. Those are the
// lowest of length - minMatch.
func lengthSymbol(length int) (symbol int, extra uint) {
	if length == maxMatch {
		return lastLength, 0
	}
	extra = uint(bits.Len(uint(length-minMatch)|4) - 3)
	return firstLength + 4*int(extra) + (length-minMatch)>>extra, extra
}

// distanceSymbol is like lengthSymbol. The extra bits are the lowest of distance - 1.
func distanceSymbol(distance int) (symbol int, extra uint) {
	extra = uint(bits.Len(uint(distance-1)|2) - 2)
	return 2*int(extra) + (distance-1)>>extra, extra
}

// lowBits returns the lowest bits of a number.
func lowBits[T int | uint64](value T, count uint) T { return value & (1<<(count&63) - 1) }

// peek returns at least 56 bits of data from a bit offset on, the first in the lowest place. Zeros follow its end.
func peek(data []byte, at int) uint64 {
	if at>>3+8 <= len(data) {
		return binary.LittleEndian.Uint64(data[at>>3:]) >> (at & 7)
	}
	var last [8]byte
	copy(last[:], data[min(at>>3, len(data)):])
	return binary.LittleEndian.Uint64(last[:]) >> (at & 7)
}

// appendBits appends the bits of data between two offsets, in whole bytes that are padded with zeros.
func appendBits(dst, data []byte, from, to int) []byte {
	for ; from < to; from += 8 {
		dst = append(dst, byte(lowBits(peek(data, from), uint(min(to-from, 8)))))
	}
	return dst
}

// bitWriter fills a buffer in deflate's order of bits. Its callers see to it that there is room, and 8 bytes more.
type bitWriter struct {
	buffer []byte
	at     int    // in bits
	last   uint64 // the bits of the unfinished byte
}

// put returns the writer after up to 56 more bits. It is passed by value, to stay in registers through a loop.
func (w bitWriter) put(value uint64, count uint) bitWriter {
	word := w.last | value<<(w.at&7)
	binary.LittleEndian.PutUint64(w.buffer[w.at>>3:], word)
	w.last = word >> ((uint(w.at&7) + count) & 56)
	w.at += int(count)
	return w
}

// putBits returns the writer after the first bits of data.
func (w bitWriter) putBits(data []byte, count int) bitWriter {
	for at := 0; at < count; at += 56 {
		step := uint(min(count-at, 56))
		w = w.put(lowBits(peek(data, at), step), step)
	}
	return w
}

// padding returns the number of bits up to a byte boundary.
func padding(at int) int { return -at & 7 }
