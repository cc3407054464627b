package classic

import (
	"math"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/memory"
)

// dictionary is the encoder's: it finds an entry from its parent, which is the
// entry one byte shorter, and its last byte.
//
// It is a hash table with open addressing. The usual key is the parent's index,
// which makes each look-up wait for the one before. Here a slot's place comes
// from a hash of the parent's bytes, so the look-ups of a phrase all overlap. The
// last byte is added to that place, and probes go in steps of 256, so two
// children of one parent never meet and the byte need not be stored.
type dictionary struct {
	lifetime int
	slots    []slot // none after a reset, until they are needed
	// The slots call each entry by an id: base plus its index. Raising base to
	// nextBase frees them all, without the time that clearing them takes.
	base, nextBase uint32
	// starts holds where each phrase since the reset starts in the text, and
	// where the next one will. The slots can be rebuilt from it.
	starts  []uint32
	entered int      // how many of those phrases have had their entries added
	indices []uint32 // of the last piece
}

// slot holds the ids of an entry and its parent. It is free if they are below base.
type slot struct{ id, parent uint32 }

const (
	slotSize    = 8
	minSlots    = 1 << 12
	sparseSlots = 1 << 20
	probeStep   = 256
	// maxProbes bounds the work on input made to cause hash collisions. An entry
	// that finds no slot is never matched, which the format allows.
	maxProbes = 128
)

// slotsFor returns a power of two that leaves the table at most half full after
// the given number of phrases, or a lifetime of them. Every collision costs a
// mispredicted branch, so a long text gets twice that, up to sparseSlots.
func slotsFor(phrases, lifetime int) int {
	size := 2 << bits.Len(uint(min(phrases, lifetime)-1))
	if phrases > 4*lifetime && size < sparseSlots {
		size *= 2
	}
	return max(size, minSlots)
}

const hashMultiplier = 0x9E3779B97F4A7C15 // 2^64 over the golden ratio

// roll returns the hash of a string from that of its parent, or from 1 for a single byte.
func roll(hash uint64, last byte) uint64 { return (hash + uint64(last)) * hashMultiplier }

// firstPlace returns where the search for a child of the hashed string begins.
func firstPlace(hash uint64, last byte) uint { return uint(hash>>38) + uint(last) }

// reset empties the dictionary. The next phrase starts at start.
func (d *dictionary) reset(start int) {
	d.slots, d.entered, d.starts = d.slots[:0], 0, append(d.starts[:0], uint32(start))
}

// phrases returns the number of phrases since the reset.
func (d *dictionary) phrases() int { return len(d.starts) - 1 }

// idOf returns the id of the entry that the phrase with the given number adds.
func (d *dictionary) idOf(number int) uint32 { return d.base + literals + uint32(number) }

// parse cuts text[start:end] into phrases, adds their entries, and returns their indices.
func (d *dictionary) parse(text []byte, start, end int) []uint32 {
	d.indices = memory.Sized(d.indices, end-start)[:0]
	for start < end {
		d.prepare(text, start)
		start = d.match(text[:end], start)
		if d.phrases() == d.lifetime {
			d.reset(start)
		}
	}
	return d.indices
}

// match is LZW's loop. It takes phrases from text[start:] until the text ends or
// the dictionary is full, and returns where it stopped.
//
// It has find written out, and leaves in d what it needs only once for each
// phrase. Then all that it needs for each byte stays in registers.
func (d *dictionary) match(text []byte, start int) int {
	slots, at := d.slots, uint(start)
	_ = slots[0] // Now the mask stands in for bounds checks.
	mask := uint(len(slots) - 1)
	for at < uint(len(text)) && d.phrases() < d.lifetime {
		id, hash := d.base+uint32(text[at]), roll(1, text[at])
	phrase:
		for at++; at < uint(len(text)); at++ {
			place := firstPlace(hash, text[at]) & mask
			hash = roll(hash, text[at])
			if slots[place].parent == id {
				id = slots[place].id
				continue
			}
			for probes := 1; slots[place].parent != id; probes++ {
				if slots[place].id < d.base {
					slots[place] = slot{d.idOf(d.phrases()), id}
					break phrase
				}
				if probes == maxProbes {
					break phrase
				}
				place = (place + probeStep) & mask
			}
			id = slots[place].id
		}
		// The room is there already. An append would bring a call into the loop.
		d.indices, d.starts = d.indices[:len(d.indices)+1], d.starts[:len(d.starts)+1]
		d.indices[len(d.indices)-1], d.starts[len(d.starts)-1] = id-d.base, uint32(at)
	}
	d.entered = d.phrases() - 1
	return int(at)
}

// prepare makes room for all the phrases that the text from start on may have,
// and adds the entries that the slots lack.
func (d *dictionary) prepare(text []byte, start int) {
	most := d.phrases() + len(text) - start
	d.starts = withRoom(d.starts, min(most, d.lifetime)+1)
	if size := slotsFor(most, d.lifetime); size > len(d.slots) {
		d.freeSlots(size)
	}
	// As a rule only the last phrase is left, which had to wait for the byte after
	// it. There are more after a plain piece, and when the table has grown.
	for ; d.entered < d.phrases(); d.entered++ {
		if s, parent := d.slotOf(text, d.entered); s != nil && s.id < d.base {
			*s = slot{d.idOf(d.entered), parent}
		}
	}
}

// freeSlots starts on a table of size slots, all of them free.
func (d *dictionary) freeSlots(size int) {
	ids := uint32(literals + d.lifetime)
	if size > cap(d.slots) || d.nextBase > math.MaxUint32-ids {
		if size > cap(d.slots) {
			d.slots = memory.Sized[slot](nil, size)
		}
		clear(d.slots[:cap(d.slots)])
		d.nextBase = 1
	}
	d.slots, d.entered = d.slots[:size], 0
	d.base, d.nextBase = d.nextBase, d.nextBase+ids
}

// find returns the slot that holds the given child of parent, or else the free
// slot where it belongs, or nil if there is none.
func (d *dictionary) find(hash uint64, parent uint32, last byte) *slot {
	place := firstPlace(hash, last)
	for range maxProbes {
		if s := &d.slots[place&uint(len(d.slots)-1)]; s.parent == parent || s.id < d.base {
			return s
		}
		place += probeStep
	}
	return nil
}

// slotOf is find for the entry that a past phrase adds, and also returns the
// phrase's own id. The slot is nil if the phrase itself is missing.
func (d *dictionary) slotOf(text []byte, number int) (s *slot, parent uint32) {
	entry := text[d.starts[number] : d.starts[number+1]+1]
	id, hash := d.base+uint32(entry[0]), roll(1, entry[0])
	for _, b := range entry[1:] {
		if id < d.base {
			return nil, 0
		}
		if s = d.find(hash, id, b); s == nil {
			return nil, 0
		}
		parent, id, hash = id, s.id, roll(hash, b)
	}
	return s, parent
}

// passOver notes that text[start:end] is written plain, after the given number
// of phrases. It takes back whatever parse made of those bytes.
func (d *dictionary) passOver(text []byte, start, end, before int) {
	if resetsDictionary(end-start, before, d.lifetime) {
		d.reset(end)
		return
	}
	// Freeing the newest slot first leaves every earlier search as it was.
	for d.entered > before {
		d.entered--
		if s, _ := d.slotOf(text, d.entered); s != nil && s.id == d.idOf(d.entered) {
			*s = slot{}
		}
	}
	d.starts = appendByteStarts(d.starts[:before+1], start, end)
}
