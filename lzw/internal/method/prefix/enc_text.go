package prefix

import (
	"bytes"
	"math/bits"
)

// matchLength returns how many bytes at from equal those at at, up to end.
func (t text) matchLength(from, at, end uint32) uint32 {
	// Whether a match passes eight bytes is hard to predict, so shortMatch joins two words.
	if length := t.shortMatch(from, t.word(at), t.word(at+8)); length < shortPhrase {
		return min(length, end-at)
	}
	return t.longMatch(from, at, end)
}

// longMatch is matchLength for a match of at least shortPhrase bytes.
func (t text) longMatch(from, at, end uint32) uint32 {
	const longStep = 512
	length := uint32(shortPhrase)
	for ; at+length < end; length += shortPhrase {
		if length == longStep {
			// The library compares in vectors, which pays once a match has proved long.
			for at+length+longStep < end && bytes.Equal(t.slice(from+length, longStep), t.slice(at+length, longStep)) {
				length += longStep
			}
		}
		first, second := t.word(at+length), t.word(at+length+8)
		if (t.word(from+length)^first)|(t.word(from+length+8)^second) != 0 {
			length += t.shortMatch(from+length, first, second)
			break
		}
	}
	return min(length, end-at)
}

// shortPhrase is the most bytes that two words hold.
const shortPhrase = 16

// shortMasks[n] keeps the first n bytes of two words.
var shortMasks = func() (masks [shortPhrase + 1][2]uint64) {
	for n := uint32(1); n <= 8; n++ {
		masks[n], masks[8+n] = [2]uint64{lowBytes(n), 0}, [2]uint64{lowBytes(8), lowBytes(n)}
	}
	return masks
}()

// shortMatch returns how many bytes at from equal those of two words. It
// may count bytes past the piece's end.
func (t text) shortMatch(from uint32, first, second uint64) uint32 {
	low := bits.TrailingZeros64(t.word(from) ^ first)
	high := bits.TrailingZeros64(t.word(from+8) ^ second)
	return uint32(low+high&-(low>>6)) / 8
}
