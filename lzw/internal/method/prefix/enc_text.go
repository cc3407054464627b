package prefix

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// matchLength returns how many bytes at from equal those at at, up to end.
func (t text) matchLength(from, at, end uint32) uint32 {
	// Whether a match passes eight bytes is hard to predict, so shortMatch joins two words.
	if length := t.shortMatch(from, t.word(at), t.word(at+8)); length < shortPhrase {
		return min(length, end-at)
	}
	return uint32(memory.CommonPrefix(t.slice(from, end-at), t.slice(at, end-at)))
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
