package records

import (
	"cmp"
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

// cutsLike reports whether two layouts have fields of the same widths, which are read in the same order.
func (l *Layout) cutsLike(other *Layout) bool {
	return slices.EqualFunc(l.Fields, other.Fields, func(a, b Field) bool {
		return a.Width == b.Width && a.BigEndian == b.BigEndian && (a.Kind == Bytes) == (b.Kind == Bytes)
	})
}

// isUniform reports whether all the fields have one width and one byte order.
func (l *Layout) isUniform() bool {
	return !slices.ContainsFunc(l.Fields, func(f Field) bool {
		return f.Width != l.Fields[0].Width || f.BigEndian != l.Fields[0].BigEndian
	})
}

// These are in percent, and were measured on the corpus of numbers.
const (
	// The longer of two sizes must be so much cheaper, and far more so if it may be a row of the shorter.
	longerHandicap, rowHandicap = 5, 38
	// A candidate that is so much dearer than the best is not worth a trial.
	quickMargin, thoroughMargin = 5, 30
)

// candidates returns the layouts that are worth a trial, the likeliest first, for a span of records
// of a size, or of a second size if that is not zero. They are valid until the next call.
func (c *cutter) candidates(span []byte, size, second int, thorough bool) []candidate {
	c.found = c.room[:0]
	c.cut(span, size)
	if second > 0 {
		c.cut(span, second)
	}
	if len(c.found) == 0 {
		return nil
	}
	c.rank(max(size, second), second > 0, thorough)
	best := &c.found[0]
	c.addBytePlanes(best.Size)
	c.addShared(span, best)
	c.addShorter(best)
	c.addFloats(span, size)
	return c.found
}

// rank sorts the candidates by price, and drops those that are far behind.
func (c *cutter) rank(longer int, hasShorter, thorough bool) {
	for i := range c.found {
		found := &c.found[i]
		found.perByte += estimate.Bit // Prices near zero say little.
		if found.Size > longRecord && hasShorter {
			found.perByte += found.perByte * rowHandicap / 100
		} else if found.Size == longer {
			found.perByte += found.perByte * longerHandicap / 100
		}
	}
	slices.SortStableFunc(c.found, func(a, b candidate) int { return cmp.Compare(a.perByte, b.perByte) })
	margin := estimate.Price(quickMargin)
	if thorough {
		margin = thoroughMargin
	}
	count := len(c.found)
	for c.found[count-1].perByte > c.found[0].perByte*(100+margin)/100 {
		count--
	}
	// The prices cannot tell a long record from a row, so the best of the other size always gets a trial.
	other := slices.IndexFunc(c.found, func(found candidate) bool { return found.Size != c.found[0].Size })
	if longer > longRecord && other >= count {
		c.found[count], c.found[other] = c.found[other], c.found[count]
		count++
	}
	c.found = c.found[:count]
}

// add adds a candidate that has no fields yet. Its price is that of a record.
func (c *cutter) add(size, skip int, price estimate.Price) *candidate {
	c.found = c.found[:len(c.found)+1]
	added := &c.found[len(c.found)-1]
	fields := slices.Grow(added.Fields[:0], size)
	*added = candidate{Layout: Layout{size, fields}, skip: skip % size, perByte: price / estimate.Price(size)}
	return added
}

// addUniform adds a candidate of so many like fields, unless there is one. It returns its index.
func (c *cutter) addUniform(field Field, count, skip int) int {
	added := c.add(count*field.Width, skip, 0)
	for range count {
		added.Fields = append(added.Fields, field)
	}
	index := slices.IndexFunc(c.found, func(f candidate) bool { return f.skip == added.skip && f.cutsLike(&added.Layout) })
	if index < len(c.found)-1 {
		c.found = c.found[:len(c.found)-1]
	}
	return index
}

// prefer puts a candidate first, where it wins a tie.
func (c *cutter) prefer(index int) { rotate(c.found[:index+1], index) }

// rotate moves the first items of a slice to its end.
func rotate[T any](items []T, count int) {
	slices.Reverse(items[:count])
	slices.Reverse(items[count:])
	slices.Reverse(items)
}

// addBytePlanes adds the layout without numbers. It keeps the repeats, which no price here has seen.
func (c *cutter) addBytePlanes(size int) { c.addUniform(Field{Kind: Bytes, Width: 1}, size, 0) }

// addShorter adds the shorter records of which a layout may be several: a pure tone
// looks like records as long as its period. Only a trial can tell, but the shortest wins a tie.
func (c *cutter) addShorter(long *candidate) {
	field, count := long.Fields[0], len(long.Fields)
	skip := long.skip
	if long.Size <= floatSize || field.Width == 1 || !long.isUniform() {
		return
	}
	for _, fields := range [...]int{3, 2, 1} {
		if count > fields && count%fields == 0 {
			c.prefer(c.addUniform(field, fields, skip))
		}
	}
}
