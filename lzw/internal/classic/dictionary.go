package classic

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/memory"
)

// dictionary is the encoder's: it finds an entry from its parent, which is the
// entry one byte shorter, and its last byte.
//
// It is a hash table with open addressing. The usual key is the parent's index,
// which makes each lookup wait for the one before. Here a slot's address comes
// from a hash of the parent's bytes, so the lookups of a phrase all overlap. The
// last byte is added to that address, and probes go in steps of 256, so two
// children of one parent never meet and the byte need not be stored.
type dictionary struct {
	lifetime int
	slots    []slot // empty after a reset, until it is needed
	// starts holds where each phrase since the reset starts in the text, and
	// where the next one will. The slots can be rebuilt from it.
	starts  []uint32
	entered int      // how many of those phrases have had their entries added
	indices []uint32 // of the last piece
}

// slot holds an entry, or none if index is 0.
type slot struct{ index, parent uint32 }

const (
	slotSize    = 8
	minSlots    = 1 << 12
	sparseSlots = 1 << 20
	probeStep   = 256
	// maxProbes bounds the work on input made to crowd the table. An entry that
	// finds no slot is never matched, which the format allows.
	maxProbes = 128
)

// slotsFor returns a power of two that leaves the table at most half full after
// the given number of phrases, or a lifetime of them. Every collision costs a
// mispredicted branch, so a long text gets a table twice as large, up to a point.
func slotsFor(phrases, lifetime int) int {
	size := 2 << bits.Len(uint(min(phrases, lifetime)-1))
	if phrases > 4*lifetime && size < sparseSlots {
		size *= 2
	}
	return max(size, minSlots)
}

const hashMultiplier = 0x9E3779B97F4A7C15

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

// prepare makes room for all the phrases that the text from start on may have,
// and adds the entries that the slots lack.
func (d *dictionary) prepare(text []byte, start int) {
	most := d.phrases() + len(text) - start
	d.starts = withRoom(d.starts, min(most, d.lifetime)+1)
	if size := slotsFor(most, d.lifetime); size > len(d.slots) {
		d.slots, d.entered = memory.Sized(d.slots, size), 0
		clear(d.slots)
	}
	// These are all after the table has grown, and those of plain pieces. As a
	// rule there is just one: the last phrase so far waits for the byte after it.
	for ; d.entered < d.phrases(); d.entered++ {
		if s, parent := d.slotOf(text, d.entered); s != nil && s.index == 0 {
			*s = slot{uint32(literals + d.entered), parent}
		}
	}
}

// match is LZW's loop. It takes phrases from text[start:] until the text ends or
// the dictionary is full, and returns where it stopped.
func (d *dictionary) match(text []byte, start int) int {
	before := d.phrases()
	indices := d.indices[len(d.indices):][:min(d.lifetime-before, len(text)-start)]
	ends := d.starts[before+1 : before+1+len(indices)]
	count := matchPhrases(d.slots, text, start, uint32(literals+before), indices, ends)
	d.indices, d.starts = d.indices[:len(d.indices)+count], d.starts[:before+1+count]
	d.entered = d.phrases() - 1
	return int(ends[count-1])
}

// matchPhrases notes the index and the end of each phrase, while there is room,
// and returns their number. The first adds the entry firstEntry. It has find
// written out, and no receiver, so that all it needs stays in registers.
func matchPhrases(slots []slot, text []byte, start int, firstEntry uint32, indices, ends []uint32) int {
	_ = slots[0] // Now the mask stands in for bounds checks.
	mask := uint(len(slots) - 1)
	count, index, hash := 0, uint32(text[start]), roll(1, text[start])
nextByte:
	for at := uint(start + 1); at < uint(len(text)); at++ {
		b := text[at]
		place := firstPlace(hash, b)
		hash = roll(hash, b)
		for last := place + (maxProbes-1)*probeStep; ; place += probeStep {
			s := &slots[place&mask]
			if s.index == 0 {
				*s = slot{firstEntry + uint32(count), index}
				break
			}
			if s.parent == index {
				index = s.index
				continue nextByte
			}
			if place == last {
				break
			}
		}
		indices[count], ends[count] = index, uint32(at)
		if count++; count == len(indices) {
			return count
		}
		index, hash = uint32(b), roll(1, b)
	}
	indices[count], ends[count] = index, uint32(len(text))
	return count + 1
}

// find returns the slot that holds the given child of parent, or else the free
// slot where it belongs, or nil if there is none.
func (d *dictionary) find(hash uint64, parent uint32, last byte) *slot {
	place := firstPlace(hash, last)
	for range maxProbes {
		if s := &d.slots[place&uint(len(d.slots)-1)]; s.index == 0 || s.parent == parent {
			return s
		}
		place += probeStep
	}
	return nil
}

// slotOf is find for the entry that a past phrase adds, and also returns the
// phrase's index. The slot is nil if the phrase is not an entry itself.
func (d *dictionary) slotOf(text []byte, number int) (s *slot, parent uint32) {
	entry := text[d.starts[number] : d.starts[number+1]+1]
	index, hash := uint32(entry[0]), roll(1, entry[0])
	for _, b := range entry[1:] {
		if index == 0 && s != nil {
			return nil, 0
		}
		if s = d.find(hash, index, b); s == nil {
			return nil, 0
		}
		parent, index, hash = index, s.index, roll(hash, b)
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
		if s, _ := d.slotOf(text, d.entered); s != nil && s.index == uint32(literals+d.entered) {
			*s = slot{}
		}
	}
	d.starts = appendByteStarts(d.starts[:before+1], start, end)
}
