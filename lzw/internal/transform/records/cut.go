package records

import (
	"bytes"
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
	maxSamples = 256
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

// cheapSize is the size up to which a Cut takes little time beside compressing a piece.
const cheapSize = 8

// cut adds the cheapest layout of a size, and those in which a record is one number.
func (f *cutter) cut(span []byte, size int) {
	if !f.sample(span, size) {
		return
	}
	f.prices = memory.Scratch(f.prices, size)
	for offset := range f.prices {
		f.prices[offset][0] = f.priceByte(span[offset:], size)
	}
	for offset := range f.prices {
		f.priceFields(offset, span[offset:], size)
	}
	skip, least, bigEndian := 0, never, false
	for first := range min(size, maxNumberWidth) {
		for _, order := range [...]bool{false, true} {
			if total := f.shortestPath(first, size, order); total < least {
				skip, bigEndian, least = first, order, total
			}
		}
	}
	f.shortestPath(skip, size, bigEndian)
	c := f.newCandidate(size, skip, least)
	for end := size; end > 0; end -= f.path[end].last.Width {
		c.Fields, c.perByte = append(c.Fields, f.path[end].last), c.perByte-perField/estimate.Price(size)
	}
	slices.Reverse(c.Fields)
	c.turn(span)

	for _, bigEndian := range [...]bool{false, true} {
		whole := pricedField{price: never}
		for offset := range f.prices {
			for _, p := range &f.prices[offset] {
				if p.Width == size && p.BigEndian == bigEndian && p.price < whole.price {
					whole, skip = p, offset
				}
			}
		}
		if whole.price == never || whole.Field == c.Fields[0] {
			continue
		}
		// The prices know nothing of rows or of long predictors, which help a whole number most.
		if len(c.Fields) > 1 {
			whole.price -= whole.price / 16
		}
		other := f.newCandidate(size, skip, whole.price)
		other.Fields = append(other.Fields, whole.Field)
	}
}

// sample picks the records to price. It reports false if there are too few.
func (f *cutter) sample(span []byte, size int) bool {
	count := (len(span)-maxNumberWidth)/size - 2
	if count < minCount/2 {
		return false
	}
	f.places = memory.Scratch(f.places, min(max(min(len(span)/16, 4<<10)/size, 48), maxSamples, count))
	for i := range f.places {
		// A record that is like the one before says nothing, so a few others are tried in its place.
		for try := range 4 {
			at := scattered((i+try*len(f.places)*5/13)%len(f.places)*4+try, 4*len(f.places), count) * size
			if f.places[i] = at; !bytes.Equal(span[at:at+size], span[at+size:at+2*size]) {
				break
			}
		}
	}
	return true
}

// glance returns what a byte of a span would cost if each byte of its records were
// a field. That takes a small share of the time of a Cut, which does as well at least.
func (f *cutter) glance(span []byte, size int) (perByte estimate.Price) {
	if !f.sample(span, size) {
		return never
	}
	for offset := range size {
		perByte += f.priceByte(span[offset:], size).price
	}
	return perByte / estimate.Price(size)
}

// isRow reports whether long records that data begins with are, at a glance, rows of short ones.
func (f *cutter) isRow(data []byte, long, short int) bool {
	data = data[:min(len(data), 64*long)]
	return long > longRecord && f.glance(data, short) < f.glance(data, long)+estimate.Bit
}

// shortestPath fills f.path for records that begin at an offset, and returns the price of one.
func (f *cutter) shortestPath(first, size int, bigEndian bool) estimate.Price {
	f.path = memory.Scratch(f.path, size+1)
	for i := range f.path {
		f.path[i].total = never * estimate.Price(min(i, 1))
	}
	for at := range size {
		for _, p := range &f.prices[(first+at)%size] {
			total := f.path[at].total + p.price + perField
			if p.Width > 1 && p.BigEndian != bigEndian {
				total += otherOrder
			}
			if end := at + p.Width; end <= size && total < f.path[end].total {
				f.path[end] = step{p.Field, total}
			}
		}
	}
	return f.path[size].total
}
