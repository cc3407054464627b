package prefix

import (
	"math/bits"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// match is a phrase, or a literal, that the next bytes could be written as.
type match struct {
	item   slot // the entry or the proven phrase
	length uint32
	kind   kind
}

// distance returns how far before at the phrase is copied from.
func (m match) distance(at uint32, s *sources) uint32 {
	if m.kind < entry {
		return s[m.kind]
	}
	return at - m.item.start()
}

// dictionary is the encoder's view of the two lists: their sizes, and hash
// tables that find their items by the bytes that those start with. The tables
// may forget an item, which then is only never used.
type dictionary struct {
	text text
	// before[i] is the byte before the text's byte i. contextMask is 0xFF if that
	// byte chooses the lists, and 0 if there is only one pair.
	before      []byte
	contextMask byte
	sizes       [256]listSizes
	sources     sources

	entries []table // one for each of the effort's keys
	proven  table
	// longLengths holds the lengths that do not fit in a slot, by start/128.
	longLengths []uint32

	madeFor     *Effort
	tables      [maxKeys]table // entries' memory
	slots, kept []slot         // the tables' memory, and a copy while they grow
}

func (d *dictionary) context(at uint32) byte { return d.before[at] & d.contextMask }

// salt sets the hashes of one context apart from another's.
func salt(context byte) uint64 { return uint64(context) * otherMultiplier }

// extent is what the sizes of the tables go by.
type extent struct {
	size    int // of the block, as far as it is known
	flushed bool
}

// slots returns the size of a table of at most 2^most slots. That is a slot for every
// two bytes of a long text, or for about eight if it is flushed, and two for each byte of a short one.
func (x extent) slots(most int) int {
	const leastLog, shortLog, bytesPerFlushedSlot = 10, 14, 12 // The last is before rounding up.
	width := bits.Len(uint(max(x.size, 1) - 1))
	long := width - 1
	if x.flushed {
		long = bits.Len(uint(x.size / bytesPerFlushedSlot))
	}
	return 1 << max(1, min(most, max(long, min(width+1, shortLog), leastLog)))
}

// keySlots is slots for a table of entries.
func (x extent) keySlots(k Key) int {
	if k.Bytes <= 4 {
		return x.fewerSlots(k.SlotsLog)
	}
	return x.slots(k.SlotsLog)
}

// fewerSlots is slots for the proven phrases and the shortest keys, of which there are fewer.
func (x extent) fewerSlots(most int) int {
	if x.flushed && x.size > 64<<10 {
		x.size /= 2
	}
	return x.slots(most)
}

// slotCount returns the size of all of an effort's tables.
func (e *Effort) slotCount(x extent) int {
	count := x.fewerSlots(e.ProvenLog)
	for _, k := range e.Keys {
		count += x.keySlots(k)
	}
	return count
}

// reset empties the lists.
func (d *dictionary) reset(e *Effort, x extent) {
	d.sizes, d.sources = [256]listSizes{}, firstSources
	d.longLengths = memory.Sized(d.longLengths, x.size/128+1)
	d.makeTables(e, x)
}

func (d *dictionary) makeTables(e *Effort, x extent) {
	if x.flushed {
		d.slots = memory.Frugal(d.slots, e.slotCount(x))
	} else {
		d.slots = memory.Sized(d.slots, e.slotCount(x))
	}
	clear(d.slots)
	d.madeFor = e
	free := d.slots
	d.entries = d.tables[:len(e.Keys)]
	for i, k := range e.Keys {
		size := x.keySlots(k)
		d.entries[i], free = newTable(k, e.ways(), free[:size]), free[size:]
	}
	for i := 1; i < len(e.Keys); i++ {
		d.entries[i-1].usefulBelow = e.Keys[i].Bytes
	}
	d.proven = newTable(Key{}, 1, free)
}

// grow fits the tables to a text that has grown since a flush, and to the effort
// for its new size.
func (d *dictionary) grow(e *Effort, x extent) {
	if missing := x.size/128 + 1 - len(d.longLengths); missing > 0 {
		d.longLengths = append(d.longLengths, make([]uint32, missing)...)
	}
	if e == d.madeFor && e.slotCount(x) == len(d.slots) {
		return
	}
	kept, provenFrom := d.slots, len(d.slots)-len(d.proven.slots)
	if e.slotCount(x) <= cap(d.slots) { // The new tables will take the old ones' memory.
		d.kept = append(d.kept[:0], kept...)
		kept = d.kept
	}
	d.makeTables(e, x)
	for _, s := range oldestFirst(kept[:provenFrom]) {
		d.insertEntry(s, s.length())
	}
	for _, s := range oldestFirst(kept[provenFrom:]) {
		d.proven.insert(provenHash(d.text, s.start(), s.length(), salt(d.context(s.start()))), s)
	}
}

// oldestFirst turns some tables' slots into a list of their items, without tags.
func oldestFirst(slots []slot) []slot {
	items := slots[:0]
	for _, s := range slots {
		if s != 0 {
			items = append(items, s&^tagMask)
		}
	}
	slices.Sort(items)
	return slices.Compact(items)
}

// provenHash hashes a whole phrase. Of a long one it takes only the start, the
// middle and the end.
func provenHash(text text, at, length uint32, salt uint64) hash {
	if length <= shortPhrase {
		return shortHash(text.word(at), text.word(at+8), length) + hashWord(salt)
	}
	middle, last := mix(text.word(at+length/2)), mix(text.word(at+length-8))
	return hashWords(text.word(at)+middle+salt, text.word(at+8)+uint64(length)+last)
}

// isProven returns a mask: ^0 if a slot has the tag and the length of a proven phrase, and 0 if not.
func (s slot) isProven(h hash, length uint32) slot {
	return slot((int64(uint16(s)^uint16(length<<8)^uint16(h.tag())) - 1) >> 63)
}

// entryLength returns the whole length of the entry in a slot.
func (d *dictionary) entryLength(s slot) uint32 {
	if s.length() == longItem {
		return d.longLengths[s.start()/128]
	}
	return s.length()
}

// addLiteral makes the literal at a place an entry.
func (d *dictionary) addLiteral(at uint32) {
	sizes := &d.sizes[d.context(at)]
	d.insertEntry(makeSlot(at, sizes.entries, 1), 1)
	sizes.entries++
}
