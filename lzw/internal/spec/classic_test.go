package spec

import "slices"

// The codes of the classic method, as a scheme numbers them.
const (
	fixedCode = iota
	flatCode
	treeCode
	tieredCode
)

var classicAreas = [...]string{"classic fixed", "classic flat", "classic tree", "classic tiered"}

// A stretch is a stretch of a block's text.
type stretch struct{ start, length int32 }

// repeat adds length bytes from start on to text. It copies one at a time, so
// it may read what it has just added.
func repeat(text []byte, start, length int) []byte {
	for i := range length {
		text = append(text, text[start+i])
	}
	return text
}

// classic is the state of a block of the classic method: format/classic.md,
// section 4.
type classic struct {
	counter
	code, bits int
	text       []byte
	phrases    []stretch // since the last reset
	table      code
}

func newClassic(t tally, code, bits int) *classic {
	c := &classic{counter: counter{t, classicAreas[code]}, code: code, bits: bits}
	c.table = newTable([]int{5, 3, 3, 3, 6, 6, 6, 6, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5, 5, 6, 6, 6, 6})
	c.use("bits", bits)
	return c
}

func (c *classic) piece(payload []byte, size int) []byte {
	r := newBitReader(payload)
	start := len(c.text)
	count := r.flat(size + 1)
	if count == 0 {
		r.cut(8 * size)
		c.plain(payload[len(payload)-size:])
	}
	for ; count > 0; count -= 8192 {
		for _, tier := range c.tiers(r, min(count, 8192)) {
			c.phrase(c.index(r, tier))
			must(len(c.text) <= start+size, "a piece has exactly its size")
		}
	}
	r.finish()
	return slices.Clone(c.text[start:])
}

func (c *classic) plain(piece []byte) {
	room := 1<<c.bits - (256 + len(c.phrases) + len(piece))
	c.useIf(room == 0, "plain piece that just fits")
	c.useIf(room == -1, "plain piece that just resets")
	if room < 0 {
		c.text = append(c.text, piece...)
		c.phrases = nil
		return
	}
	for _, b := range piece {
		c.phrase(int(b))
	}
}

// tiers reads the table and codewords of a section of n phrases. Only the tiered
// code has them: for the others, it reads nothing.
func (c *classic) tiers(r *bitReader, n int) []int {
	tiers := make([]int, n)
	if c.code != tieredCode {
		return tiers
	}
	hasTable := r.bits(1)
	c.use("table bit", hasTable)
	c.useIf(n == 8192, "full section")
	if hasTable == 1 {
		last := r.flat(64)
		must(last <= 22, "a table ends by tier 22")
		lengths := make([]int, last+1)
		for i := range lengths {
			lengths[i] = r.flat(11)
		}
		c.table = newTable(lengths)
	}
	for i := range tiers {
		tiers[i] = c.table.read(r)
		c.use("tier", tiers[i])
	}
	return tiers
}

func (c *classic) index(r *bitReader, tier int) int {
	j := len(c.phrases)
	switch {
	case c.code == fixedCode:
		return r.fixed(256 + j)
	case c.code == flatCode:
		return r.flat(256 + j)
	case c.code == treeCode:
		return r.tree(256 + j)
	case tier < 8:
		return 32*tier + r.flat(32)
	}
	band := tier - 8
	first := j >> (band + 1)
	if band == 14 {
		first = 0
	}
	age := first + r.flat(j>>band-first)
	return 256 + j - 1 - age
}

func (c *classic) phrase(index int) {
	start := len(c.text)
	if index < 256 {
		c.text = append(c.text, byte(index))
	} else {
		// Phrase e+1 starts where phrase e ends, so its first byte comes next.
		e := index - 256
		c.text = repeat(c.text, int(c.phrases[e].start), int(c.phrases[e].length)+1)
		c.useIf(e+1 == len(c.phrases), "phrase that ends in its own first byte")
	}
	c.phrases = append(c.phrases, stretch{int32(start), int32(len(c.text) - start)})
	if len(c.phrases) > 1<<c.bits-256 {
		c.phrases = nil
		c.use("reset", 0)
	}
}
