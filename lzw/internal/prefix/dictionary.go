package prefix

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/memory"
)

// phrase is a way to write the next bytes.
type phrase struct {
	item      slot // the entry or the proven phrase
	length    uint32
	extension uint32 // of an entry
	kind      kind
}

// listSizes holds the number of items in a context's two lists.
type listSizes struct{ entries, proven uint32 }

// dictionary is the encoder's view of the two lists: their sizes, and hash
// tables that find their items by the bytes that those start with.
type dictionary struct {
	effort *effort
	text   text
	// before[i] is the byte before the text's byte i. contextMask is 0xFF if that
	// byte chooses the lists, and 0 if there is only one pair.
	before      []byte
	contextMask byte
	sizes       [256]listSizes
	sources     sources

	entries [maxKeys]table // one for each of the effort's keys
	proven  table
	// longLengths holds the lengths that do not fit in a slot, by start/128.
	longLengths []uint32
}

func (d *dictionary) context(at uint32) byte { return d.before[at] & d.contextMask }

// slotsLog returns the size of a table for a text: no more than it can fill.
func slotsLog(most, textSize int) int { return min(most, max(bits.Len(uint(textSize))-K[0], 10)) }

// reset empties the lists, and sizes the tables for a text.
func (d *dictionary) reset(textSize int) {
	for i, key := range d.effort.keys {
		d.entries[i].reset(slotsLog(key.slotsLog, textSize), key.ways)
	}
	d.proven.reset(slotsLog(d.effort.provenLog, textSize), 1)
	d.sizes, d.sources = [256]listSizes{}, firstSources
	d.longLengths = memory.Sized(d.longLengths, textSize/128+1)
}

// grow sizes the tables for a text that has grown since a flush.
func (d *dictionary) grow(textSize int) {
	for i, key := range d.effort.keys {
		d.entries[i].grow(slotsLog(key.slotsLog, textSize), func(s slot) hash {
			return hashOf(d.text, s.start(), key.size, uint64(d.context(s.start())))
		})
	}
	d.proven.grow(slotsLog(d.effort.provenLog, textSize), func(s slot) hash {
		return d.provenHash(s.start(), s.length(), d.context(s.start()))
	})
	if missing := textSize/128 + 1 - len(d.longLengths); missing > 0 {
		d.longLengths = append(d.longLengths, make([]uint32, missing)...)
	}
}

func (d *dictionary) provenHash(at, length uint32, context byte) hash {
	return hashOf(d.text, at, length, uint64(length)<<8|uint64(context))
}

// entryLength returns the whole length of the entry in a slot.
func (d *dictionary) entryLength(s slot) uint32 {
	if s.length() == longItem {
		return d.longLengths[s.start()/128]
	}
	return s.length()
}

// distance returns how far before at a phrase is copied from.
func (p *phrase) distance(at uint32, s *sources) uint32 {
	if p.kind < entry {
		return s[p.kind]
	}
	return at - p.item.start()
}

// listSize returns the size of the list that a phrase of this kind is from.
func (s listSizes) of(k kind) uint32 {
	if k == proven {
		return s.proven
	}
	return s.entries
}

// add makes the phrase at a place an entry, and a proven phrase if it is due.
func (d *dictionary) add(at uint32, p *phrase) {
	context := d.context(at)
	sizes := &d.sizes[context]
	item := makeSlot(at, sizes.entries, p.length)
	for i, key := range d.effort.keys {
		if p.length < key.below {
			d.entries[i].insert(hashOf(d.text, at, key.size, uint64(context)), item)
		}
	}
	sizes.entries++
	if p.length >= longItem {
		d.longLengths[at/128] = p.length
	}
	if p.kind == literal {
		if sizes.proven < uint32(K[33]) {
			d.proven.insert(d.provenHash(at, 1, context), makeSlot(at, sizes.proven, 1))
			sizes.proven++
		}
		return
	}
	if p.length > uint32(K[34]) || p.kind != proven {
		d.sources = d.sources.after(p.kind, p.distance(at, &d.sources))
	}
	if p.kind == entry || p.kind == proven && sizes.proven-1-p.item.number() >= sizes.proven>>K[35] || p.kind < entry && K[36] > 0 && p.length > 1 {
		if p.length < longItem {
			d.proven.insert(d.provenHash(at, p.length, context), makeSlot(at, sizes.proven, p.length))
		}
		sizes.proven++
	}
}
