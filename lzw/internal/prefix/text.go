package prefix

import "math/bits"

// matchLength returns how many bytes at from equal those at at, up to end.
func (t text) matchLength(from, at, end uint32) uint32 {
	for length := uint32(0); at+length < end; length += 8 {
		if differ := t.word(from+length) ^ t.word(at+length); differ != 0 {
			return min(length+uint32(bits.TrailingZeros64(differ))/8, end-at)
		}
	}
	return end - at
}
