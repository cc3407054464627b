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
	indices []uint32 // of the last piece
}

// slot holds an entry, or none if index is 0.
type slot struct{ index, parent uint32 }

const (
	slotSize  = 8
	minSlots  = 1 << 12
	probeStep = 256
	// maxProbes bounds the work on input made to crowd the table. An entry that
	// finds no slot is never matched, which the format allows.
	maxProbes = 128
)

// slotsFor returns a power of two that leaves the table at most half full.
func slotsFor(phrases int) int { return max(2<<bits.Len(uint(phrases-1)), minSlots) }

const hashMultiplier = 0x9E3779B97F4A7C15

// roll returns the hash of a string from that of its parent, or from 1 for a single byte.
func roll(hash uint64, last byte) uint64 { return (hash + uint64(last)) * hashMultiplier }

// firstPlace returns where the search for a child of the hashed string begins.
func firstPlace(hash uint64, last byte) uint { return uint(hash>>38) + uint(last) }

// reset empties the dictionary. The next phrase starts at start.
func (d *dictionary) reset(start int) {
	d.slots, d.starts = d.slots[:0], append(d.starts[:0], uint32(start))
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
	most := min(d.phrases()+len(text)-start, d.lifetime)
	d.starts = withRoom(d.starts, most+1)
	// The last phrase of the piece before had to wait for the byte after it.
	first := max(d.phrases()-1, 0)
	if size := slotsFor(most); size > len(d.slots) {
		d.slots, first = memory.Sized(d.slots, size), 0
		clear(d.slots)
	}
	for number := first; number < d.phrases(); number++ {
		if s, parent := d.slotOf(text, number); s != nil && s.index == 0 {
			*s = slot{uint32(literals + number), parent}
		}
	}
}

// match is LZW's loop. It takes phrases from text[start:] until the text ends or
// the dictionary is full, and returns where it stopped.
func (d *dictionary) match(text []byte, start int) int {
	for start < len(text) && d.phrases() < d.lifetime {
		index, hash := uint32(text[start]), roll(1, text[start])
		for start++; start < len(text); start++ {
			s := d.find(hash, index, text[start])
			if s == nil {
				break
			}
			if s.index == 0 {
				*s = slot{uint32(literals + d.phrases()), index}
				break
			}
			index, hash = s.index, roll(hash, text[start])
		}
		d.indices, d.starts = append(d.indices, index), append(d.starts, uint32(start))
	}
	return start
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
	for number := d.phrases() - 2; number >= before; number-- {
		if s, _ := d.slotOf(text, number); s != nil && s.index == uint32(literals+number) {
			*s = slot{}
		}
	}
	d.starts = append(d.starts[:before+1], uint32(end))
}

// resetsDictionary reports whether a plain piece of size bytes, after the given
// number of phrases, resets the dictionary. Otherwise it counts as one phrase.
// The rule spares the encoder from undoing a parse that ran through a reset.
func resetsDictionary(size, before, lifetime int) bool { return before+size >= lifetime }

// withRoom returns starts with a capacity of at least n.
func withRoom(starts []uint32, n int) []uint32 {
	if n <= cap(starts) {
		return starts
	}
	return append(memory.Sized(starts, n)[:0], starts...)
}
