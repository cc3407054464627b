package prefix

// These are the path parser's look-ups and insertions. Their loops do not branch on
// what they load, so that their cache misses overlap.

// maxCandidates is more than the slots in one bucket of each table, and than the
// lengths in which a proven phrase is sought.
const maxCandidates = 32

// candidates holds the items that may begin at a place.
type candidates struct {
	slots   [maxCandidates]slot
	lengths [maxCandidates]uint32 // of the entries' matches
	// seen holds recent entries' starts, each under the place where it was found.
	// An entry is in several tables, and should be priced once.
	seen [256]uint64
	// none is an empty bucket, which is read in place of a useless one.
	none [pathWays]slot //nolint:unused // The assembly uses it.
}

// findEntriesGo finds the entries that match at a place for at least minLength bytes,
// and for all that their slots know of their own. It also returns the longest
// match of any entry, or minLength-1.
func (d *dictionary) findEntriesGo(c *candidates, at, minLength, end uint32) (count int, matched uint32) {
	text, context := d.text, d.context(at)
	hits := uint32(0)
	first, second := text.word(at), text.word(at+8)
	for i := range d.entries {
		t := &d.entries[i]
		if minLength >= t.usefulBelow {
			continue
		}
		h := t.hash(first, second, salt(context))
		for _, s := range t.bucket(h) {
			c.slots[hits%maxCandidates] = s
			hits -= uint32(h.hits(s))
		}
	}
	matched = minLength - 1
	for _, s := range c.slots[:hits] {
		length := text.matchLength(s.start(), at, end)
		mark, seen := uint64(at)<<32|uint64(s.start()), &c.seen[uint8(s.start())]
		if *seen == mark || d.context(s.start()) != context {
			length = 0
		}
		*seen, matched = mark, max(matched, length)
		c.slots[count], c.lengths[count] = s, length
		if length >= max(s.length(), minLength) {
			count++
		}
	}
	return count, matched
}

// findProven finds the slots that have the hash of a proven phrase at a place,
// of a length from shortest to longest.
func (d *dictionary) findProven(c *candidates, at, shortest, longest uint32) (count int) {
	salt := salt(d.context(at))
	for length := shortest; length <= longest; length++ {
		h := provenHash(d.text, at, length, salt)
		s := *d.proven.slot(h)
		c.slots[count] = s
		count -= int(s.isProven(h, length))
	}
	return count
}

// insertEntry puts an entry into every table that it is short enough for.
func (d *dictionary) insertEntry(s slot, length uint32) {
	first, second := d.text.word(s.start()), d.text.word(s.start()+8)
	salt := salt(d.context(s.start()))
	for i := range d.entries {
		if t := &d.entries[i]; length < t.lengthLimit {
			t.insert(t.hash(first, second, salt), s)
		}
	}
}
