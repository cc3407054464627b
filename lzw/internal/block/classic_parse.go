package block

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/memory"
)

// lifetime returns how many indices a dictionary gives before it is reset.
func lifetime(dictionaryBits int) int { return 1<<dictionaryBits - literals + 1 }

// classicParser cuts a block into the greedy phrases of Welch's LZW.
type classicParser struct {
	narrow []classicSlot[uint16] // half the size, so that level 1 stays in the cache
	wide   []classicSlot[uint32]
}

// classicSlot holds an entry, or none if index is 0. The entry is its parent
// and one more byte.
type classicSlot[Index uint16 | uint32] struct{ index, parent Index }

const (
	minClassicSlots = 1 << 12
	// maxProbes bounds the work on input made to crowd the table. An entry
	// that finds no slot is never matched, which the format allows.
	maxProbes = 128
)

// parse appends the indices of all of data's phrases, for which there must be room.
func (p *classicParser) parse(indices []uint32, data []byte, dictionaryBits int) []uint32 {
	for len(data) > 0 {
		most := min(lifetime(dictionaryBits), len(data))
		room := indices[len(indices) : len(indices)+most]
		var count int
		if slots := max(1<<bits.Len(uint(most-1)), minClassicSlots); dictionaryBits <= 16 {
			p.narrow = memory.Sized(p.narrow, 4*slots)
			count, data = parseLifetime(p.narrow, room, data)
		} else {
			p.wide = memory.Sized(p.wide, 2*slots)
			count, data = parseLifetime(p.wide, room, data)
		}
		indices = indices[:len(indices)+count]
	}
	return indices
}

// parseLifetime fills indices, or as much as data lasts for, with one
// dictionary, and returns their count and the rest of data.
//
// A slot's address comes from a hash of the parent's bytes and not from its
// index, so the loads for successive bytes overlap. The last byte is added to
// that address and probes go in steps of 256, so it need not be stored.
func parseLifetime[Index uint16 | uint32](slots []classicSlot[Index], indices []uint32, data []byte) (int, []byte) {
	if len(slots) == 0 {
		panic("unreachable") // This lets the mask stand in for bounds checks.
	}
	clear(slots)
	const probe = 1<<32 + 256 // The high half of place counts the probes.
	mask := uint(len(slots) - 1)
	count, index, hash := 0, Index(data[0]), roll(hashMultiplier, data[0])
nextByte:
	for at := 1; at < len(data); at++ {
		b := data[at]
		place := hash>>38 + uint64(b)
		hash = roll(hash, b)
		for {
			slot := slots[uint(place)&mask]
			if slot.index == 0 {
				slots[uint(place)&mask] = classicSlot[Index]{Index(literals + count), index}
				break
			} else if slot.parent == index {
				index = slot.index
				continue nextByte
			} else if place += probe; place>>32 == maxProbes {
				break
			}
		}
		indices[count] = uint32(index)
		if count++; count == len(indices) {
			return count, data[at:]
		}
		index, hash = Index(b), roll(hashMultiplier, b)
	}
	indices[count] = uint32(index)
	return count + 1, nil
}

func roll(hash uint64, b byte) uint64 { return (hash ^ uint64(b)) * hashMultiplier }
