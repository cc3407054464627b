package unixz

import (
	"math/bits"
	"math/rand/v2"
)

const (
	// A table at most a quarter full makes a second probe rare.
	slotsPerEntry = 4
	maxSlotBits   = MaxBits + 2

	batchSize = 2048 // phrases parsed before they are packed

	hashFactor = 0x9e3779b1 // a prime near 2^32 over the golden ratio
)

// node names an entry of a parser's dictionary: a single byte by its value, and
// any other by its slot plus literals.
type node uint32

// parser cuts input into the longest phrases that its dictionary holds.
//
// The dictionary is a hash table. An entry's slot comes from a hash of its
// bytes, and its children refer to it by that slot, not by its code. So no look-up
// waits for the one before, and the cache misses of a whole phrase overlap.
type parser struct {
	keys  []uint32 // by slot: the parent's node<<8 + the last byte + 1, or 0 if free
	codes []uint16 // by node
	next  int      // the code of the next entry
	limit int      // the number of entries in a full dictionary

	// The seed is random so that no input can be made to cause many hash
	// collisions. It has no effect on the output.
	seed   uint32
	phrase node   // the match so far, which later input may extend
	hash   uint32 // of its bytes

	// The current batch. As locals, these would take registers that parse needs
	// for every byte.
	count, most int
	phrases     [batchSize]node
}

// reset starts on a stream whose first byte is given. The table is sized for no
// more than size bytes of input.
func (p *parser) reset(h header, first byte, size int) {
	p.limit = 1 << h.bits
	slots := slotsPerEntry << bits.Len(uint(min(size, p.limit)-1))
	if slots > cap(p.keys) {
		p.keys = make([]uint32, slots)
		p.codes = make([]uint16, literals+slots)
		for i := range literals {
			p.codes[i] = uint16(i)
		}
	}
	p.keys = p.keys[:slots]
	p.clear()
	p.seed = rand.Uint32() | 1
	p.phrase, p.hash = node(first), roll(p.seed, first)
}

// clear empties the dictionary. The match so far must be a single byte.
func (p *parser) clear() {
	clear(p.keys)
	p.next = clearCode + 1
}

func (p *parser) full() bool { return p.next == p.limit }

func roll(hash uint32, b byte) uint32 { return (hash ^ uint32(b)) * hashFactor }

// parse goes on until src is used up or most phrases have ended, which must be
// from 1 to batchSize. It returns the number of bytes used, and those phrases,
// valid until the next call.
func (p *parser) parse(src []byte, most int) (used int, phrases []node) {
	keys, phrase := p.keys, p.phrase
	hash := p.hash
	if len(keys) == 0 {
		return 0, nil // This never happens, but lets the compiler drop the bounds checks.
	}
	mask := len(keys) - 1
	p.count, p.most = 0, most
bytes:
	for used < len(src) {
		b := src[used]
		used++
		hash = roll(hash, b)
		key := uint32(phrase)<<8 + uint32(b) + 1
		slot := int(hash>>(32-maxSlotBits)) & mask
		for keys[slot&mask] != 0 {
			if keys[slot&mask] == key {
				phrase = node(slot + literals)
				continue bytes
			}
			slot = (slot + 1) & mask
		}
		p.phrases[p.count] = phrase
		phrase, hash = node(b), roll(p.seed, b)
		if p.next < p.limit {
			keys[slot&mask] = key
			p.codes[slot+literals] = uint16(p.next)
			p.next++
		}
		p.count++
		if p.count == p.most {
			break
		}
	}
	p.phrase, p.hash = phrase, hash
	return used, p.phrases[:p.count]
}
