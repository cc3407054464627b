package prefix

import "math/bits"

// matchLength returns how many bytes at from equal those at at, up to end.
func (t text) matchLength(from, at, end uint32) uint32 {
	for length := uint32(0); ; length += 16 {
		// Whether a match passes eight bytes is hard to predict, so a mask joins two words.
		low := bits.TrailingZeros64(t.word(from+length) ^ t.word(at+length))
		high := bits.TrailingZeros64(t.word(from+length+8) ^ t.word(at+length+8))
		if same := uint32(low+high&-(low>>6)) / 8; same < 16 || at+length+16 >= end {
			return min(length+same, end-at)
		}
	}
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

// hasShort reports whether length bytes at from equal those of two words.
func (t text) hasShort(from uint32, first, second uint64, length uint32) bool {
	masks := &shortMasks[length]
	return (t.word(from)^first)&masks[0]|(t.word(from+8)^second)&masks[1] == 0
}
