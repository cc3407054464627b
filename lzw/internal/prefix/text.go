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
