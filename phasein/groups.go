package phasein

import "encoding/binary"

// group is the prefixes, up to six, that lie whole within MaxPrefixLen bits.
// From its low byte up, it holds their total length, their number, and their tiers.
type group uint64

const maxGroup = 6

// fillGroups builds the groups for each number of bits from those for fewer.
// The groups for n bits start at index 2^n.
func (t *Tiered) fillGroups(groups *[2 << MaxPrefixLen]group) {
	for available := uint(1); available <= MaxPrefixLen; available++ {
		level := groups[1<<available:][:1<<available]
		// Shorter prefixes come later, so the first that is too long ends the level.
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

// readPrefixGroups reads several prefixes with each look-up, until it nears the
// end of tiers. It returns the rest of tiers, and the offset reached.
func (t *Tiered) readPrefixGroups(buffer []byte, offset uint64, tiers []uint8) ([]uint8, uint64) {
	var groups [2 << MaxPrefixLen]group
	t.fillGroups(&groups)
	const perWindow = windowBits / MaxPrefixLen
	done := uint(0)
	for done+perWindow*maxGroup+8 <= uint(len(tiers)) {
		window := Window(buffer, offset)
		for range perWindow {
			g := groups[1<<MaxPrefixLen+window>>(64-MaxPrefixLen)]
			binary.LittleEndian.PutUint64(tiers[done:done+8:done+8], uint64(g>>16))
			window, offset, done = window<<(g&63), offset+uint64(uint8(g)), done+uint(uint8(g>>8))
		}
	}
	return tiers[done:], offset
}
