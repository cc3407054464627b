package records

import (
	"math"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// widths are those that the search gives to fields.
var widths = [...]int{1, 2, 3, 4, 8}

const (
	never = estimate.Price(math.MaxInt64 / 4)
	// perField tilts a tie toward a wide field, which a better predictor may then gain on.
	perField = estimate.Bit * 3 / 8
	// floatBonus goes to a field that holds floats of a usual size, as few do by chance.
	floatBonus = estimate.Bit
	// otherOrder is charged for a field whose byte order is not that of the rest.
	otherOrder = 3 * estimate.Bit
)

type pricedField struct {
	Field
	price estimate.Price // for each record
}

// step is the end of the cheapest path to an offset.
type step struct {
	last  Field
	total estimate.Price
}

// longRecord is the size above which a record may well be a row of an image.
const longRecord = 128

// cutter cuts records into fields. The zero value is ready.
type cutter struct {
	found []candidate
	room  [12]candidate // three for each of two sizes, and six more that [cutter.candidates] may add

	prices  [][2*len(widths) - 1]pricedField // of the fields that begin at each offset
	path    []step
	places  []int // of the sampled records
	tallies []struct{ tag, count uint16 }
	used    []uint16 // of the tallies
}

// cut adds the cheapest layout of a size, and those in which a record is one number.
func (c *cutter) cut(span []byte, size int) {
	if !c.sample(span, size) {
		return
	}
	c.prices = memory.Scratch(c.prices, size)
	for offset := range c.prices {
		c.prices[offset][0] = c.priceByte(span[offset:], size)
	}
	for offset := range c.prices {
		c.priceFields(offset, span[offset:], size)
	}
	cheapest := c.addCheapest(size)
	cheapest.turn(span)
	c.addWhole(cheapest, false)
	c.addWhole(cheapest, true)
}

// addCheapest adds the layout of the shortest path, over all first offsets and both byte orders.
func (c *cutter) addCheapest(size int) *candidate {
	skip, bigEndian := 0, false
	least := never
	for first := range min(size, maxNumberWidth) {
		for _, order := range [...]bool{false, true} {
			if total := c.shortestPath(first, size, order); total < least {
				skip, bigEndian = first, order
				least = total
			}
		}
	}
	c.shortestPath(skip, size, bigEndian)
	added := c.add(size, skip, least)
	for end := size; end > 0; end -= c.path[end].last.Width {
		added.Fields = append(added.Fields, c.path[end].last)
		added.perByte -= perField / estimate.Price(size)
	}
	slices.Reverse(added.Fields)
	return added
}

// addWhole adds the layout in which a record is one number, unless that is the cheapest already.
func (c *cutter) addWhole(cheapest *candidate, bigEndian bool) {
	whole, skip := pricedField{price: never}, 0
	for offset := range c.prices {
		for _, p := range &c.prices[offset] {
			if p.Width == cheapest.Size && p.BigEndian == bigEndian && p.price < whole.price {
				whole, skip = p, offset
			}
		}
	}
	if whole.price == never || whole.Field == cheapest.Fields[0] {
		return
	}
	// The prices know nothing of rows or of long predictors, which help a whole number most.
	if len(cheapest.Fields) > 1 {
		whole.price -= whole.price / 16
	}
	added := c.add(cheapest.Size, skip, whole.price)
	added.Fields = append(added.Fields, whole.Field)
}

// sampleCount returns how many records of a span are priced. With fewer, the cut of long records is a gamble.
func sampleCount(spanSize, size int) int {
	const fewest, most, mostBytes = 48, 256, 12 << 10
	return min(max(min(spanSize/16, mostBytes)/size, fewest), most)
}

// sample picks the records to price. It reports false if there are too few.
func (c *cutter) sample(span []byte, size int) bool {
	count := (len(span)-maxNumberWidth)/size - 2
	if count < minCount/2 {
		return false
	}
	c.places = memory.Scratch(c.places, min(sampleCount(len(span), size), count))
	for i := range c.places {
		c.places[i] = scattered(i, len(c.places), count) * size
	}
	return true
}

// glance returns what a byte of a span would cost if each byte of its records were
// a field. That takes a small share of the time of a cut, which does as well at least.
func (c *cutter) glance(span []byte, size int) (perByte estimate.Price) {
	if !c.sample(span, size) {
		return never
	}
	for offset := range size {
		perByte += c.priceByte(span[offset:], size).price
	}
	return perByte / estimate.Price(size)
}

// isRow reports whether long records that data begins with are, at a glance, rows of short ones.
func (c *cutter) isRow(data []byte, long, short int) bool {
	const rows = 64
	data = data[:min(len(data), rows*long)]
	return long > longRecord && c.glance(data, short) < c.glance(data, long)*(100+rowHandicap)/100
}

// shortestPath fills c.path for records that begin at an offset, and returns the price of one.
func (c *cutter) shortestPath(first, size int, bigEndian bool) estimate.Price {
	c.path = memory.Scratch(c.path, size+1)
	for i := range c.path {
		c.path[i].total = never * estimate.Price(min(i, 1))
	}
	for at := range size {
		for _, p := range &c.prices[(first+at)%size] {
			total := c.path[at].total + p.price + perField
			if p.Width > 1 && p.BigEndian != bigEndian {
				total += otherOrder
			}
			if end := at + p.Width; end <= size && total < c.path[end].total {
				c.path[end] = step{p.Field, total}
			}
		}
	}
	return c.path[size].total
}
