package prefix

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/memory"
)

// slot describes an item of either list, so that one load gives all that it
// takes to name it. The zero slot is empty.
//
//	bits 63-40  where the item starts in the block
//	bits 39-16  its number in its list
//	bits 15-8   its length, or longItem if it is that long or longer
//	bits 7-0    more bits of its hash, which reject most hash collisions
type slot uint64

const longItem = 255

func makeSlot(start, number, length uint32) slot {
	return slot(start)<<40 | slot(number)<<16 | slot(min(length, longItem))<<8
}

func (s slot) start() uint32  { return uint32(s >> 40) }
func (s slot) number() uint32 { return uint32(s>>16) & (1<<24 - 1) }
func (s slot) length() uint32 { return uint32(uint8(s >> 8)) }

// hash is the hash of some bytes. Its high bits pick a bucket.
type hash uint64

const (
	multiplier      = 0x9E3779B97F4A7C15
	otherMultiplier = 0xD6E8FEB86659FD93
)

func (h hash) tag() slot { return slot(uint8(h >> 32)) }

// hashOf hashes the first size bytes at a place, with a salt such as their
// context. Of a long string it takes only the start, the middle and the end.
func hashOf(text text, at, size uint32, salt uint64) hash {
	word := text.word(at)
	if size <= 8 {
		word &= ^uint64(0) >> ((64 - 8*size) & 63)
	} else {
		word += bits.RotateLeft64((text.word(at+size-8)+text.word(at+size/2-4)<<1)*otherMultiplier, 32)
	}
	return hash((word + salt*otherMultiplier) * multiplier)
}

// table is a hash table of slots. A bucket holds the latest few that fell into
// it, newest first, and forgets the rest.
type table struct {
	slots []slot
	ways  uint32 // slots in a bucket; a power of two
	shift uint8  // from a hash to a slot
	old   []slot // used while growing
}

func (t *table) reset(slotsLog int, ways uint32) {
	t.slots, t.ways, t.shift = memory.Sized(t.slots, 1<<slotsLog), ways, uint8(64-slotsLog)
	clear(t.slots)
}

func (t *table) bucket(h hash) []slot {
	first := uint32(h>>(t.shift&63)) &^ (t.ways - 1)
	return t.slots[first : first+t.ways]
}

func (t *table) insert(h hash, s slot) {
	s |= h.tag()
	bucket := t.bucket(h)
	for i := range bucket {
		bucket[i], s = s, bucket[i]
	}
}

// grow enlarges the table, if it is smaller than 2^slotsLog slots.
func (t *table) grow(slotsLog int, rehash func(slot) hash) {
	if slotsLog < bits.Len(uint(len(t.slots))) {
		return
	}
	t.old = append(t.old[:0], t.slots...)
	t.reset(slotsLog, t.ways)
	for i := len(t.old) - 1; i >= 0; i-- {
		if s := t.old[i]; s != 0 {
			t.insert(rehash(s), s&^0xFF)
		}
	}
}
