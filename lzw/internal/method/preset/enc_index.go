package preset

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"sort"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// index finds the longest match in a dictionary's text, in a time that does not grow with the text.
//
// It is a trie of the text's suffixes, whose nodes are places in the text and whose edges are all in one
// hash table. The first bytes of a string lead to a place. If the string matches n bytes there, then that
// place, n and the string's next byte lead to a place that matches more, if there is one. The entries go
// in first, so that the likeliest places are nearest to the root.
type index struct {
	text  []byte   // with Slack
	slots []uint32 // a place, eight more bits of its hash, and hasEdges; 0 if free
	shift uint8
	// entryAt holds the longest entry that the text begins with at each place, and shorter the longest
	// that each entry begins with. Both count from 1, with 0 for none.
	entryAt, shorter []uint16
	entries          []Entry
}

const (
	// There are two roots. Most searches that would take several steps from the short one take one
	// from the long one.
	shortKey, longKey = 4, 7
	// The trie tells suffixes apart by this many bytes at most, and in this many steps.
	maxDepth, maxHops = 512, 16

	placeShift = 9
	tagMask    = 0xFF << 1
	hasEdges   = 1 // Most places have none, and a search then spares itself a cache miss.
	// Odd numbers with well-mixed bits.
	multiplier, otherMultiplier = 0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93
)

// word returns eight bytes, the first in the low bits. They may lie in the Slack.
func word(text []byte, at uint32) uint64 { return binary.LittleEndian.Uint64(text[at : at+8 : at+8]) }

// matchLength returns how many bytes two places have in common, up to limit.
func matchLength(a []byte, from uint32, b []byte, at, limit uint32) uint32 {
	return uint32(memory.CommonPrefix(a[from:from+limit], b[at:at+limit]))
}

func shortHash(first uint64) uint64 { return first << (64 - 8*shortKey) >> 8 * multiplier }
func longHash(first uint64) uint64  { return first << (64 - 8*longKey) >> 8 * otherMultiplier }

func edgeHash(place, matched uint32, next byte) uint64 {
	return (uint64(place)<<28 | uint64(matched)<<8 | uint64(next)) * multiplier
}

// bucket returns the two slots for a hash, and its tag, which is never 0.
func (x *index) bucket(hash uint64) (*[2]uint32, uint32) {
	return (*[2]uint32)(x.slots[hash>>(x.shift&63)&^1:]), max(uint32(hash>>28)&tagMask, 2)
}

// follow returns the slot that a hash leads to, or 0.
func (x *index) follow(hash uint64) uint32 {
	bucket, tag := x.bucket(hash)
	slot, first := bucket[1], bucket[0]
	if first&tagMask == tag {
		slot = first
	}
	if slot&tagMask != tag {
		return 0
	}
	return slot
}

// prefetch asks for the roots that a search at a place will read.
func (x *index) prefetch(text []byte, at uint32) {
	first := word(text, at)
	memory.Prefetch(&x.slots[longHash(first)>>(x.shift&63)], &x.slots[shortHash(first)>>(x.shift&63)])
}

func newIndex(text []byte, entries []Entry) index {
	width := max(bits.Len(uint(len(text)*3/2)), 8)
	x := index{
		text: text, slots: make([]uint32, 1<<width), shift: uint8(64 - width), entries: entries,
		entryAt: make([]uint16, len(text)), shorter: make([]uint16, 1+len(entries)),
	}
	x.linkEntries()
	for _, e := range entries {
		x.insert(e.Start)
	}
	for place := range uint32(len(text)) {
		const ahead = 16 // within the Slack
		x.prefetch(text, place+ahead)
		if x.entryAt[place] == 0 {
			x.entryAt[place] = x.entryWithin(x.insert(place))
		}
	}
	return x
}

// insert adds a place to the trie, and returns the longest match that it had there.
func (x *index) insert(place uint32) (from, length uint32) {
	first, rest := word(x.text, place), uint32(len(x.text))-place
	from, length = x.insertBelow(longHash(first), place, min(rest, maxDepth))
	if length < longKey {
		return x.insertBelow(shortHash(first), place, min(rest, longKey-1))
	}
	return from, length
}

// insertBelow adds a place below a root, unless one there shares its first depth bytes.
func (x *index) insertBelow(hash uint64, place, depth uint32) (from, length uint32) {
	parent := new(uint32)
	for range maxHops {
		bucket, tag := x.bucket(hash)
		slot := &bucket[0]
		if *slot != 0 && *slot&tagMask != tag {
			slot = &bucket[1]
		}
		if *slot&tagMask != tag {
			// An edge whose bucket is full is forgotten.
			if *slot == 0 {
				*slot, *parent = place<<placeShift|tag, *parent|hasEdges
			}
			break
		}
		next := *slot >> placeShift
		matched := matchLength(x.text, next, x.text, place, min(depth, uint32(len(x.text))-next))
		if matched <= length {
			break
		}
		from, length = next, matched
		if length == depth {
			break
		}
		hash, parent = edgeHash(from, length, x.text[place+length]), slot
	}
	return from, length
}

// longest returns the longest match that it finds in so many hops for the bytes of text from at to end.
// It may pass over one that is shorter than wanted.
func (x *index) longest(text []byte, at, end, wanted uint32, hops int) (from, length uint32) {
	first := word(text, at)
	slot := x.follow(longHash(first))
	if slot == 0 && wanted < longKey {
		slot = x.follow(shortHash(first))
	}
	for slot != 0 {
		next := slot >> placeShift
		matched := matchLength(x.text, next, text, at, min(end-at, uint32(len(x.text))-next))
		if matched <= length {
			break
		}
		from, length = next, matched
		hops--
		if hops == 0 || slot&hasEdges == 0 || at+length == end {
			break
		}
		slot = x.follow(edgeHash(from, length, text[at+length]))
	}
	return from, length
}

// entryWithin returns the longest entry, counted from 1, that a stretch of the text begins with.
func (x *index) entryWithin(from, length uint32) uint16 {
	return x.cutTo(x.entryAt[from], length)
}

// cutTo returns the longest entry of up to length bytes that an entry begins with. It gives up on a
// chain that only a forged dictionary would have.
func (x *index) cutTo(number uint16, length uint32) uint16 {
	const longestChain = 64
	for range longestChain {
		if number == 0 || uint32(x.entries[number-1].Length) <= length {
			return number
		}
		number = x.shorter[number]
	}
	return 0
}

// linkEntries fills in shorter, and entryAt where the entries start. In sorted order, all the entries
// that a string begins with are among those that the last one up to it begins with.
func (x *index) linkEntries() {
	phrase := func(number uint16) []byte {
		e := x.entries[number-1]
		return x.text[e.Start:][:e.Length]
	}
	longestPrefix := func(start, length uint32, last uint16) uint16 {
		e := x.entries[last-1]
		return x.cutTo(last, matchLength(x.text, e.Start, x.text, start, min(length, uint32(e.Length))))
	}
	sorted := make([]uint16, len(x.entries))
	for i := range sorted {
		sorted[i] = uint16(i + 1)
	}
	slices.SortStableFunc(sorted, func(a, b uint16) int { return bytes.Compare(phrase(a), phrase(b)) })
	sorted = slices.CompactFunc(sorted, func(a, b uint16) bool { return bytes.Equal(phrase(a), phrase(b)) })
	for i := 1; i < len(sorted); i++ {
		e := x.entries[sorted[i]-1]
		x.shorter[sorted[i]] = longestPrefix(e.Start, uint32(e.Length), sorted[i-1])
	}
	for _, e := range x.entries {
		suffix := x.text[e.Start:]
		after := sort.Search(len(sorted), func(i int) bool { return bytes.Compare(phrase(sorted[i]), suffix) > 0 })
		x.entryAt[e.Start] = longestPrefix(e.Start, uint32(len(suffix)), sorted[after-1])
	}
}
