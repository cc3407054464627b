package phasein

import "encoding/binary"

// group is an entry of a table that decodes several codewords with one look-up.
// It describes the whole codewords, up to six, with which some bits begin:
//
//	bits 63-16  their tiers, a byte each, the first lowest
//	bits 15-8   their number
//	bits 7-0    their total length
type group uint64

const maxGroup = 6

// fillGroups builds a table for each number of bits n, at index 2^n. The group
// of n bits is their first codeword and then the group of the remaining bits,
// which a smaller table already has.
func (t *Tiered) fillGroups(groups *[2 << MaxPrefixLen]group) {
	for available := uint(1); available <= MaxPrefixLen; available++ {
		level := groups[1<<available:][:1<<available]
		// Going down from all ones, codewords get longer, so stop at the first too long.
		for end := len(level); end > 0; {
			first := t.lookup[(end-1)<<(MaxPrefixLen-available)]
			if uint(first.length) > available {
				break
			}
			rests := groups[1<<(available-uint(first.length)):][:1<<(available-uint(first.length))]
			end -= len(rests)
			head := group(first.tier)<<16 | 1<<8 | group(first.length)
			share := level[end:][:len(rests)]
			for i, rest := range rests {
				if uint8(rest>>8) == maxGroup {
					rest = 0
				}
				share[i] = rest>>16<<24 + rest&0xffff + head
			}
		}
	}
}

// readGroups reads several codewords with each look-up, until it nears the
// end of tiers. It returns the rest of tiers, and the offset reached.
func (t *Tiered) readGroups(buffer []byte, offset uint64, tiers []uint8) ([]uint8, uint64) {
	var groups [2 << MaxPrefixLen]group
	t.fillGroups(&groups)
	const perWindow = windowBits / MaxPrefixLen
	done := uint(0)
	for done+perWindow*maxGroup+8 <= uint(len(tiers)) {
		window := Window(buffer, offset)
		for range perWindow {
			g := groups[1<<MaxPrefixLen+window>>(64-MaxPrefixLen)]
			binary.LittleEndian.PutUint64(tiers[done:done+8:done+8], uint64(g>>16))
			window, offset = window<<(g&63), offset+uint64(uint8(g))
			done += uint(uint8(g >> 8))
		}
	}
	return tiers[done:], offset
}
