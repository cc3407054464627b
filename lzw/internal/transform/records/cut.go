package records

import (
	"math"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

const (
	never = estimate.Price(math.MaxInt64 / 4)
	// otherOrder is charged for a field whose byte order is not that of the rest.
	otherOrder = 3 * estimate.Bit
)

// pricedField is a field with what it costs in each record, or with the cost of a path that ends in it.
type pricedField struct {
	Field
	price estimate.Price
}

// cutter cuts records into fields, by a shortest path through the prices of all that there may be.
type cutter struct {
	size   int
	places []int                            // of the sampled records
	prices [][1 + 2*len(widths)]pricedField // of the fields that begin at each offset
	path   []pricedField                    // the last field of the cheapest way to each offset
	tally  column.Tally
}

// mostSamples is the most records that are priced.
const mostSamples = 256

// sampleCount returns how many records of a span are priced. With fewer, the cut of long records is a gamble.
func sampleCount(span []byte, size int) int {
	const fewest, mostBytes = 48, 12 << 10
	whole := (len(span)-maxNumberWidth)/size - 3
	return min(max(min(len(span)/16, mostBytes)/size, fewest), mostSamples, whole)
}

// sample picks the records to price in a span, which has minCount or more.
func (c *cutter) sample(span []byte, size int) {
	c.size = size
	c.places = memory.Scratch(c.places, sampleCount(span, size))
	for i := range c.places {
		c.places[i] = scattered(i, len(c.places), (len(span)-maxNumberWidth)/size-3) * size
	}
}

// price prices the fields of a span.
func (c *cutter) price(span []byte, size int) {
	c.sample(span, size)
	c.prices = memory.Scratch(c.prices, size)
	for offset := range c.prices {
		c.priceFields(offset, span[offset:])
	}
}

// cheapest cuts a record into fields of one width, or of any if that is zero, over all offsets and some byte orders.
// It reports whether there is such a cut.
func (c *cutter) cheapest(cut *candidate, width int, orders ...bool) bool {
	least := never
	for first := range min(c.size, maxNumberWidth) {
		for _, bigEndian := range orders {
			total := c.shortestPath(first, width, bigEndian)
			if total >= least {
				continue
			}
			least = total
			cut.begin(c.size, first)
			for end := c.size; end > 0; end -= c.path[end].Width {
				cut.Fields = append(cut.Fields, c.path[end].Field)
			}
			slices.Reverse(cut.Fields)
		}
	}
	cut.perByte = least/estimate.Price(c.size) + estimate.Bit // Prices near zero say little.
	return least < never
}

// shortestPath fills c.path for records that begin at an offset, and returns the price of one.
func (c *cutter) shortestPath(first, width int, bigEndian bool) estimate.Price {
	// A near tie goes to a wide field, which a better predictor may gain on. The fewer the samples, the more is near.
	perField := estimate.Bit/4 + 32*estimate.Bit/estimate.Price(len(c.places))
	c.path = memory.Scratch(c.path, c.size+1)
	for i := range c.path {
		c.path[i].price = never * estimate.Price(min(i, 1))
	}
	for at := range c.size {
		for _, p := range &c.prices[(first+at)%c.size] {
			p.price += c.path[at].price + perField
			if p.Width > 1 && p.BigEndian != bigEndian {
				p.price += otherOrder
			}
			if end := at + p.Width; (width == 0 || width == p.Width) && end <= c.size && p.price < c.path[end].price {
				c.path[end] = p
			}
		}
	}
	return c.path[c.size].price
}
