package block

import (
	"encoding/binary"
	"math/bits"
)

// entry is an earlier phrase, packed so that one load tells all about it. The
// zero entry is none.
type entry uint64

// An entry's fields, from the least significant: a tag from the hash, the
// phrase's length, its index in its list, and where it starts.
const (
	tagBits         = 8
	entryLengthBits = 10
	entryIndexBits  = 22
)

func makeEntry(start, length int, index uint32) entry {
	return ((entry(start)<<entryIndexBits|entry(index))<<entryLengthBits | entry(length)) << tagBits
}

func (e entry) length() int { return int(e >> tagBits & (1<<entryLengthBits - 1)) }
func (e entry) index() uint32 {
	return uint32(e >> (tagBits + entryLengthBits) & (1<<entryIndexBits - 1))
}
func (e entry) start() int { return int(e >> (tagBits + entryLengthBits + entryIndexBits)) }

// match is a phrase: an entry and its extension, or a single byte.
type match struct {
	entry  entry
	length int
	// branch is the hash of the phrase and one more byte: the shortest string
	// from here that the dictionary does not have.
	branch uint64
}

// finder is a trie of the entries, kept as a hash table with one slot each. An
// entry is filed under the shortest of its extensions that no older entry
// has, and the rest of its path is read from the text.
//
// A slot's address comes from the string's bytes and not from its parent, so
// the loads for eight depths overlap, and an entry lost to a collision does
// not take its descendants along.
type finder struct {
	slots []entry
	shift uint
	text  []byte // the block and its Slack
	// contextMask is 0xff if the byte before a phrase picks its dictionary.
	contextMask byte
}

const hashMultiplier = 0x9E3779B97F4A7C15

func (f *finder) reset(data []byte, slotLog int, contextMask byte) {
	f.slots = sized(f.slots, 1<<slotLog)
	clear(f.slots)
	f.shift, f.text, f.contextMask = uint(64-slotLog), data[:len(data)+Slack], contextMask
}

func (f *finder) context(at int) byte {
	if at == 0 {
		return 0
	}
	return f.text[at-1] & f.contextMask
}

func load64(b []byte, at int) uint64 { return binary.LittleEndian.Uint64(b[at : at+8]) }

// hashBytes extends the hash of some whole words by the first n bytes of word.
func hashBytes(hash, word uint64, n uint) uint64 {
	return (hash + bits.ReverseBytes64(word)>>((64-8*n)&63) + uint64(n)<<60) * hashMultiplier
}

func hashWord(hash, word uint64) uint64 {
	return bits.RotateLeft64((hash^word)*hashMultiplier, 32) * hashMultiplier
}

func tagOf(hash uint64) uint8 { return uint8(hash >> 32) }

func (f *finder) insert(branch uint64, e entry) {
	f.slots[branch>>(f.shift&63)] = e | entry(tagOf(branch))
}

// longest returns the longest phrase at a position, of at most limit bytes.
func (f *finder) longest(at, limit int) match {
	context := f.context(at)
	hash := uint64(context) * hashMultiplier
	best := match{length: 1}
	for depth := 0; ; {
		word := load64(f.text, at+depth)
		for n := min(8, limit-depth); depth+n > best.length; n-- {
			h := hashBytes(hash, word, uint(n))
			e := f.slots[h>>(f.shift&63)]
			if uint8(e) != tagOf(h) || e == 0 {
				continue
			}
			if length := commonLength(f.text, e.start(), at, limit); length >= depth+n && length > e.length() && f.context(e.start()) == context {
				best.entry, best.length = e, length
			}
		}
		if best.length < depth+8 {
			best.branch = hashBytes(hash, word, uint(best.length-depth+1))
			return best
		}
		if best.length >= 1<<entryLengthBits {
			return best
		}
		for ; depth+8 <= best.length; depth += 8 {
			hash = hashWord(hash, load64(f.text, at+depth))
		}
	}
}

// commonLength returns how many bytes, up to limit, are the same from two
// places in text.
func commonLength(text []byte, a, b, limit int) int {
	for n := 0; n < limit; n += 8 {
		if difference := load64(text, a+n) ^ load64(text, b+n); difference != 0 {
			return min(n+bits.TrailingZeros64(difference)/8, limit)
		}
	}
	return limit
}
