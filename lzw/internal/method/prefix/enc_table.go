package prefix

import (
	"cmp"
	"math/bits"
)

// slot describes an item of either list, so that one load gives all that it
// takes to name it. The zero slot is empty.
//
//	bits 63-40  where the item starts in the block
//	bits 39-16  its number in its list
//	bits 15-8   its length, or longItem if it is that long or longer
//	bits 7-0    its tag: more bits of its hash, which reject most hash collisions
type slot uint64

const (
	longItem = 255
	tagMask  = 0xFF
)

func makeSlot(start, number, length uint32) slot {
	return slot(start)<<40 | slot(number)<<16 | slot(min(length, longItem))<<8
}

func (s slot) start() uint32  { return uint32(s >> 40) }
func (s slot) number() uint32 { return uint32(s>>16) & (1<<24 - 1) }
func (s slot) length() uint32 { return uint32(uint8(s >> 8)) }

// hash is the hash of some bytes. Its high bits pick a bucket.
type hash uint64

// Odd numbers with well-mixed bits.
const (
	multiplier      = 0x9E3779B97F4A7C15
	otherMultiplier = 0xD6E8FEB86659FD93
)

// tag is never 0, so that it never matches an empty slot.
func (h hash) tag() slot { return slot(uint8(h>>34) | 1) }

// hits returns a mask: ^0 if s has h's tag, and 0 if not.
func (h hash) hits(s slot) slot { return slot((int64(s&tagMask^h.tag()) - 1) >> 63) }

// lowBytes returns a mask of a word's first count bytes, from 1 to 8.
func lowBytes(count uint32) uint64 { return ^uint64(0) >> ((64 - 8*count) & 63) }

// mix scrambles a word, so that it can be added to another before hashing.
func mix(later uint64) uint64 { return bits.RotateLeft64(later*otherMultiplier, 32) }

func hashWord(word uint64) hash { return hash(word * multiplier) }

func hashWords(first, second uint64) hash { return hash(first*multiplier + second*otherMultiplier) }

// shortHash hashes the first length bytes of two words, and that length.
func shortHash(first, second uint64, length uint32) hash {
	masks := &shortMasks[length]
	return hashWords(first&masks[0], second&masks[1]+uint64(length)<<20)
}

// table is a hash table of slots. A bucket holds the latest few that fell into
// it, newest first, and forgets the rest.
type table struct {
	slots []slot
	// firstMask and secondMask keep the bytes of the key, of the two words at a place.
	firstMask, secondMask uint64
	keyBytes, lengthLimit uint32
	usefulBelow           uint32 // A match of this length or more is sought only under the longer keys.
	ways                  uint32
	shift                 uint8 // from a hash to a slot
}

func newTable(k Key, ways uint32, slots []slot) table {
	t := table{slots: slots, firstMask: lowBytes(min(k.Bytes, 8)), lengthLimit: cmp.Or(k.Below, anyLength)}
	t.keyBytes, t.usefulBelow = k.Bytes, anyLength
	t.ways, t.shift = ways, uint8(bits.LeadingZeros64(uint64(len(slots)-1)))
	if k.Bytes > 8 {
		t.secondMask = lowBytes(k.Bytes - 8)
	}
	return t
}

// hash hashes the key that begins two words, with a salt for its context.
func (t *table) hash(first, second, salt uint64) hash {
	return hashWords(first&t.firstMask+salt, second&t.secondMask)
}

func (t *table) index(h hash) uint32 { return uint32(h >> (t.shift & 63)) }

// slot returns the bucket of a table that has one way.
func (t *table) slot(h hash) *slot { return &t.slots[h>>(t.shift&63)] }

func (t *table) bucket(h hash) []slot {
	first := t.index(h) &^ (t.ways - 1)
	return t.slots[first : first+t.ways]
}

func (t *table) insert(h hash, s slot) {
	s |= h.tag()
	bucket := t.bucket(h)
	for i := range bucket {
		bucket[i], s = s, bucket[i]
	}
}
