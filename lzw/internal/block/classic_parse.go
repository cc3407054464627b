package block

import (
	"math/bits"
)

// lifetime returns how many indices a dictionary gives before it is reset.
func lifetime(dictionaryBits int) int { return 1<<dictionaryBits - literals + 1 }

// classicParser cuts a block into the greedy phrases of Welch's LZW.
type classicParser struct {
	narrow []uint32 // for indices of up to 16 bits
	wide   []uint64
}

// parse appends the indices of all of data's phrases.
func (p *classicParser) parse(indices []uint32, data []byte, dictionaryBits int) []uint32 {
	for len(data) > 0 {
		most := min(lifetime(dictionaryBits), len(data))
		room := indices[len(indices) : len(indices)+most]
		var count int
		if slots := 1 << max(bits.Len(uint(most-1))+ClassicAdj, minSlotLog); dictionaryBits <= 16 {
			p.narrow = sized(p.narrow, slots)
			count, data = parseLifetime(p.narrow, 16, room, data)
		} else {
			p.wide = sized(p.wide, max(slots/2, 1<<minSlotLog))
			count, data = parseLifetime(p.wide, 32, room, data)
		}
		indices = indices[:len(indices)+count]
	}
	return indices
}

var ClassicAdj = 2

const minSlotLog = 13

// parseLifetime fills indices, or as much as data lasts for, with one
// dictionary, and returns their count and the rest of data.
//
// A slot holds an entry's index above its parent's. Its address comes from a
// rolling hash of the phrase and not from the parent, so the loads for
// successive bytes overlap. The entry's last byte need not be stored: it picks
// a different 256th of the table for each child of one parent.
func parseLifetime[Slot uint32 | uint64](slots []Slot, half uint, indices []uint32, data []byte) (int, []byte) {
	clear(slots)
	shift, probes := uint(bits.LeadingZeros32(uint32(len(slots)-1))), uint32(len(slots)/256)
	parentMask := Slot(1)<<half - 1
	count, index := 0, uint32(data[0])
	hash := (index + 1) * classicMultiplier
nextByte:
	for at := 1; at < len(data); at++ {
		b := uint32(data[at])
		home := (hash + b<<24) >> (shift & 31)
		hash = (hash + b + 1) * classicMultiplier
		for probe := range probes {
			slot := &slots[(home+probe)&uint32(len(slots)-1)]
			if *slot == 0 {
				*slot = Slot(literals+count)<<half | Slot(index)
				break
			} else if *slot&parentMask == Slot(index) {
				index = uint32(*slot >> half)
				continue nextByte
			}
		}
		indices[count] = index
		if count++; count == len(indices) {
			return count, data[at:]
		}
		index, hash = b, (b+1)*classicMultiplier
	}
	indices[count] = index
	return count + 1, nil
}

const classicMultiplier = 0x9E3779B1
