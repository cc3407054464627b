package classic

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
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
	// taken has a bit for each slot that is in use; the others hold stale data. A
	// phrase ends at a free slot, so the bits, which stay in the cache, end it
	// without waiting for the much larger table.
	taken bitSet
	// starts holds where each phrase since the reset starts in the text, and
	// where the next one will. The slots can be rebuilt from it.
	starts  []uint32
	entered int      // how many of those phrases have had their entries added
	indices []uint32 // of the last piece
}

// slot holds the indices of an entry and its parent.
type slot struct{ index, parent uint32 }

type bitSet []uint64

func (s bitSet) has(i uint) bool { return s[i/64]&(1<<(i%64)) != 0 }
func (s bitSet) add(i uint)      { s[i/64] |= 1 << (i % 64) }
func (s bitSet) remove(i uint)   { s[i/64] &^= 1 << (i % 64) }

const (
	slotSize = 8
	minSlots = 1 << 12
	// Half as many made level 1 a tenth slower on Silesia.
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
	d.slots, d.entered = d.slots[:0], 0
	d.starts = append(d.starts[:0], uint32(start))
}

// phrases returns the number of phrases since the reset.
func (d *dictionary) phrases() int { return len(d.starts) - 1 }

// entryOf returns the index of the entry that the phrase with the given number adds.
func entryOf(number int) uint32 { return literals + uint32(number) }

// parse cuts text[start:end] into phrases, adds their entries, and returns their indices.
func (d *dictionary) parse(text []byte, start, end int) []uint32 {
	d.indices = memory.Sized(d.indices, end-start)[:0]
	for start < end {
		d.prepare(text, start)
		start = d.match(text[:end], start)
		d.entered = d.phrases() - 1
		if d.phrases() == d.lifetime {
			d.reset(start)
		}
	}
	return d.indices
}

// matchGo is LZW's loop. It takes phrases from text[start:] until the text ends or
// the dictionary is full, and returns where it stopped.
//
// It has find written out, and leaves in d what it needs only once for each
// phrase. Then all that it needs for each byte stays in registers.
func (d *dictionary) matchGo(text []byte, start int) int {
	slots, taken := d.slots, d.taken
	at := uint(start)
	_ = slots[0] // Now the mask stands in for bounds checks.
	mask := uint(len(slots) - 1)
	for at < uint(len(text)) && d.phrases() < d.lifetime {
		index, hash := uint32(text[at]), roll(1, text[at])
	phrase:
		for at++; at < uint(len(text)); at++ {
			place := firstPlace(hash, text[at]) & mask
			hash = roll(hash, text[at])
			if taken.has(place) {
				if s := slots[place]; s.parent == index {
					index = s.index
					continue
				}
				// A hash collision.
				for probes := 1; ; probes++ {
					if probes == maxProbes {
						break phrase
					}
					place = (place + probeStep) & mask
					if !taken.has(place) {
						break
					}
					if s := slots[place]; s.parent == index {
						index = s.index
						continue phrase
					}
				}
			}
			taken.add(place)
			slots[place&mask] = slot{entryOf(d.phrases()), index}
			break
		}
		// The room is there already. An append would bring a call into the loop.
		d.indices, d.starts = d.indices[:len(d.indices)+1], d.starts[:len(d.starts)+1]
		d.indices[len(d.indices)-1], d.starts[len(d.starts)-1] = index, uint32(at)
	}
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
		if place, parent, found := d.placeOf(text, d.entered); found == free {
			d.taken.add(place)
			d.slots[place] = slot{entryOf(d.entered), parent}
		}
	}
}

// freeSlots starts on a table of size slots, all of them free.
func (d *dictionary) freeSlots(size int) {
	d.slots, d.taken = memory.Sized(d.slots, size), memory.Sized(d.taken, size/64)
	d.entered = 0
	clear(d.taken)
}

// outcome is how a search ends.
type outcome uint8

const (
	present outcome = iota // the entry's slot
	free                   // the slot where the entry belongs
	nowhere                // no slot within maxProbes
)

// find searches for parent's child that ends in last. hash is of the parent's bytes.
func (d *dictionary) find(hash uint64, parent uint32, last byte) (place uint, found outcome) {
	for probes := range uint(maxProbes) {
		place = (firstPlace(hash, last) + probes*probeStep) & uint(len(d.slots)-1)
		if !d.taken.has(place) {
			return place, free
		}
		if d.slots[place].parent == parent {
			return place, present
		}
	}
	return 0, nowhere
}

// placeOf is find for the entry that a past phrase adds, and also returns the
// phrase's own index. If the phrase itself is missing, the entry belongs nowhere.
func (d *dictionary) placeOf(text []byte, number int) (place uint, parent uint32, found outcome) {
	phrase, last := text[d.starts[number]:d.starts[number+1]], text[d.starts[number+1]]
	index, hash := uint32(phrase[0]), roll(1, phrase[0])
	for _, b := range phrase[1:] {
		place, found = d.find(hash, index, b)
		if found != present {
			return 0, 0, nowhere
		}
		index, hash = d.slots[place].index, roll(hash, b)
	}
	place, found = d.find(hash, index, last)
	return place, index, found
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
		place, _, found := d.placeOf(text, d.entered)
		if found == present && d.slots[place].index == entryOf(d.entered) {
			d.taken.remove(place)
		}
	}
	d.starts = appendByteStarts(d.starts[:before+1], start, end)
}
