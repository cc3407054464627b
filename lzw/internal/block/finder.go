package block

import (
	"encoding/binary"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/memory"
)

// match is a phrase as the parse sees it: length bytes that also stand at
// source, where an entry starts. A single byte has no source.
type match struct{ source, length uint32 }

// finder is a trie of the entries, kept as a hash table with one slot each. An
// entry is filed under its branch: the shortest of its extensions that no
// older entry has. The rest of its path is read from the text.
//
// A slot's address comes from the branch's bytes and not from its parent, so
// the loads for eight depths overlap, and an entry that is overwritten does
// not take its descendants along.
type finder struct {
	slots   []uint32 // an entry's start, and above it a tag from the hash
	shift   uint
	tagMask uint32
	text    []byte // the block and its Slack
}

const (
	hashMultiplier = 0x9E3779B97F4A7C15 // 2^64 over the golden ratio
	// deepestBranch bounds the hashing. Longer phrases are found but not filed.
	deepestBranch = 1024
)

// hit is a slot whose tag fits: how many bytes of a word its branch takes,
// above the entry's start. The zero hit is none.
type hit uint32

func (h hit) start() uint32 { return uint32(h) & (1<<24 - 1) }
func (h hit) bytes() uint32 { return uint32(h) >> 24 }

func (f *finder) reset(data []byte, slotLog int) {
	f.slots = memory.Sized(f.slots, 1<<slotLog)
	clear(f.slots)
	f.shift, f.tagMask = uint(64-slotLog), ^uint32(0)<<bits.Len(uint(len(data)-1))
	f.text = data[:len(data)+Slack]
}

func (f *finder) insert(branch uint64, start uint32) {
	f.slots[branch>>(f.shift&63)] = uint32(branch>>10)&f.tagMask | start
}

// prefetch starts loading the slots that begin will read. Those for one and two
// bytes are few enough to be in the cache.
func (f *finder) prefetch(context byte, at uint32) {
	hash, word := contextHash(context), f.word(at)
	slot := func(n uint32) *uint32 { return &f.slots[hashBytes(hash, word, n)>>(f.shift&63)] }
	memory.Prefetch(slot(3), slot(4))
	memory.Prefetch(slot(5), slot(6))
	memory.Prefetch(slot(7), slot(8))
}

// search is a look-up that has begun: its first loads are under way, and other
// work can go on while they arrive.
type search struct {
	at      uint32
	context byte
	first   hit
}

func (f *finder) begin(context byte, at uint32) search {
	first := f.deepest(contextHash(context), f.word(at), at)
	memory.Prefetch(&f.text[first.start()], &f.text[first.start()+15])
	return search{at, context, first}
}

// longest returns the longest phrase of at most limit bytes, and the hash of
// its branch.
func (f *finder) longest(s search, limit uint32) (best match, branch uint64) {
	at, hash, word, h := s.at, contextHash(s.context), f.word(s.at), s.first
	best.length = 1
	for depth := uint32(0); ; h = f.deepest(hash, word, at) {
		if depth+h.bytes() > limit {
			h = f.deepestWithin(hash, word, at, limit-depth)
		}
		for ; h != 0; h = f.deepestWithin(hash, word, at, h.bytes()-1) {
			// A shorter match means that the tag fitted by chance.
			if length := commonLength(f.text, h.start(), at, limit); length >= depth+h.bytes() {
				if length > best.length {
					best = match{h.start(), length}
				}
				break
			}
		}
		if best.length < depth+8 || best.length >= deepestBranch {
			return best, hashBytes(hash, word, best.length-depth+1)
		}
		for ; depth+8 <= best.length; depth += 8 {
			hash, word = hashWord(hash, word), f.word(at+depth+8)
		}
	}
}

// deepest returns the longest branch that ends within word, among the entries
// before at. It is deepestWithin for all eight bytes, unrolled so that it has
// no branches to mispredict.
func (f *finder) deepest(hash, word uint64, at uint32) (found hit) {
	slots, shift, tagMask := f.slots, f.shift&63, f.tagMask
	probe := func(n uint32) {
		h := hashBytes(hash, word, n)
		if start := slots[h>>shift] ^ uint32(h>>10)&tagMask; start < at {
			found = hit(n<<24 | start)
		}
	}
	probe(1)
	probe(2)
	probe(3)
	probe(4)
	probe(5)
	probe(6)
	probe(7)
	probe(8)
	return found
}

func (f *finder) deepestWithin(hash, word uint64, at, n uint32) hit {
	for ; n > 0; n-- {
		h := hashBytes(hash, word, n)
		if start := f.slots[h>>(f.shift&63)] ^ uint32(h>>10)&f.tagMask; start < at {
			return hit(n<<24 | start)
		}
	}
	return 0
}

// word returns the eight bytes at a position, the first as the most significant.
func (f *finder) word(at uint32) uint64 { return bits.ReverseBytes64(load64(f.text, at)) }

// contextHash starts a branch's hash. It is never 0, which zeros would not change.
func contextHash(context byte) uint64 { return (uint64(context) + 1) * hashMultiplier }

// hashWord takes a whole word into a hash, and hashBytes ends one with a word's first n bytes.
func hashWord(hash, word uint64) uint64 { return bits.RotateLeft64((hash^word)*hashMultiplier, 32) }

func hashBytes(hash, word uint64, n uint32) uint64 {
	const perByte = 0x0F1BBCDD // tells strings apart that differ only in leading zeros
	return (hash + word>>((64-8*n)&63) + uint64(n)*perByte) * hashMultiplier
}

func load64(b []byte, at uint32) uint64 {
	i := uint(at)
	return binary.LittleEndian.Uint64(b[i : i+8 : i+8])
}

// commonLength returns how many bytes, up to limit, are the same from two
// places in text.
func commonLength(text []byte, a, b, limit uint32) uint32 {
	for n := uint32(0); n < limit; n += 8 {
		if difference := load64(text, a+n) ^ load64(text, b+n); difference != 0 {
			return min(n+uint32(bits.TrailingZeros64(difference))/8, limit)
		}
	}
	return limit
}
