package records

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// candidate is a layout for a span. The span may begin within a field, so the records begin skip bytes into it.
type candidate struct {
	Layout
	skip    int
	perByte estimate.Price
	row     int // the length of a row, in records, if the last span was a grid
	finder  *Finder
}

// cutsLike reports whether two candidates cut a span in the same places, and read it in the same order.
func (c *candidate) cutsLike(other *candidate) bool {
	return slices.EqualFunc(c.Fields, other.Fields, func(a, b Field) bool {
		return a.Width == b.Width && a.BigEndian == b.BigEndian && (a.Kind == Bytes) == (b.Kind == Bytes)
	})
}

// Cut returns the likeliest layout of a span of records of a size, or of a second size if that is not zero.
// If others come so close that only a trial can tell, they follow. All are valid until the next Cut.
func (f *cutter) candidates(span []byte, size, second int, thorough, fresh bool) []candidate {
	f.count = 0
	f.cut(span, size)
	if second > 0 {
		f.cut(span, second)
	}
	found := f.found[:f.count]
	for i := range found {
		// A long record that is not clearly better than a short one is a row of them.
		c := &found[i]
		if c.perByte += estimate.Bit; c.Size > longRecord && second > 0 {
			c.perByte += c.perByte * 3 / 8
		} else if c.Size == max(size, second) {
			c.perByte += c.perByte / 20
		}
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(a.perByte, b.perByte) })
	margin := estimate.Price(21)
	if thorough {
		margin = 26
	}
	// A long record always has a rival, since the prices do not know that it may be a row.
	least := 1
	if len(found) > 0 && found[0].Size > longRecord {
		least = 2
	}
	for len(found) > least && found[len(found)-1].perByte > found[0].perByte*margin/20 {
		found = found[:len(found)-1]
	}
	if f.count = len(found); f.count == 0 {
		return nil
	}
	if thorough || fresh {
		// Plain byte planes keep the repeats that no price here has seen.
		c := f.newCandidate(found[0].Size, 0, 0)
		for range c.Size {
			c.Fields = append(c.Fields, Field{Kind: Bytes, Width: 1})
		}
	}
	f.shorten(&found[0])
	return f.found[:f.count]
}

// shorten adds the shorter records of which a layout may be several: a pure tone looks like
// records as long as its period. Only a trial can tell, but the shortest goes first, to win a tie.
func (f *cutter) shorten(c *candidate) {
	first := c.Fields[0]
	if c.Size <= 4 || first.Width == 1 || !c.isUniform() {
		return
	}
	skip, count := c.skip, len(c.Fields)
	for _, fields := range [...]int{2, 1} {
		if count > fields && count%fields == 0 {
			short := f.newCandidate(fields*first.Width, skip%(fields*first.Width), 0)
			for range fields {
				short.Fields = append(short.Fields, first)
			}
			*c, *short = *short, *c
		}
	}
}

func (f *cutter) newCandidate(size, skip int, price estimate.Price) *candidate {
	c := &f.found[f.count]
	*c = candidate{Layout: Layout{size, slices.Grow(c.Fields[:0], size)}, skip: skip, perByte: price / estimate.Price(size)}
	f.count++
	return c
}

// turn finds the first of a few channels, such as left and right. The channels of one
// instant are alike, so a record begins where a field is least like the one before.
func (c *candidate) turn(span []byte) {
	const samples = 128
	first, count := c.Fields[0], len(span)/c.Size-8
	if len(c.Fields) < 2 || len(c.Fields) > 4 || c.Size > cheapSize || count < samples || !c.isUniform() {
		return
	}
	bend := func(at int) int64 {
		return first.extend(first.word(span[at:]) - 2*first.word(span[at+c.Size:]) + first.word(span[at+2*c.Size:]))
	}
	skip, most := c.skip, 0
	for at := skip; at < skip+c.Size; at += first.Width {
		unlike := 0
		for i := range samples {
			record := scattered(i, samples, count) * c.Size
			difference := bend(record+at+c.Size) - bend(record+at+c.Size-first.Width)
			unlike += bits.Len64(uint64(max(difference, -difference)))
		}
		// Without a clear sign, the records stay where they are.
		if unlike > most+most/32 {
			c.skip, most = at%c.Size, unlike
		}
	}
	turns := (c.skip - skip + c.Size) % c.Size / first.Width
	slices.Reverse(c.Fields[:turns])
	slices.Reverse(c.Fields[turns:])
	slices.Reverse(c.Fields)
}

// isUniform reports whether all the fields have one width and one byte order.
func (l *Layout) isUniform() bool {
	return !slices.ContainsFunc(l.Fields, func(f Field) bool {
		return f.Width != l.Fields[0].Width || f.BigEndian != l.Fields[0].BigEndian
	})
}
