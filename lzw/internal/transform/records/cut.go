package records

import (
	"bytes"
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/lzw/internal/transform/column"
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

// CheapSize is the size up to which a Cut takes little time beside compressing a piece.
const CheapSize = 8

// Candidate is a layout for a span. The span may begin within a field, so the records begin Skip bytes into it.
type Candidate struct {
	Layout
	Skip    int
	perByte estimate.Price
}

// Same reports whether two candidates cut a span in the same places, and read it in the same order.
func (c *Candidate) Same(other *Candidate) bool {
	return c.Skip == other.Skip && slices.EqualFunc(c.Fields, other.Fields, func(a, b Field) bool {
		return a.Width == b.Width && a.BigEndian == b.BigEndian && (a.Kind == Bytes) == (b.Kind == Bytes)
	})
}

// Cut returns the likeliest layout of a span of records of a size, or of a second size if that is not zero.
// If others come so close that only a trial can tell, they follow. All are valid until the next Cut.
func (f *Finder) Cut(span []byte, size, second int, thorough bool) []Candidate {
	f.count = 0
	f.cut(span, size)
	if second > 0 {
		f.cut(span, second)
	}
	found := f.candidates[:f.count]
	for i := range found {
		// A long record that is not clearly better than a short one is a row of them.
		c := &found[i]
		if c.perByte += estimate.Bit; c.Size > 128 && second > 0 {
			c.perByte += c.perByte * 3 / 8
		} else if c.Size == max(size, second) {
			c.perByte += c.perByte / 20
		}
	}
	slices.SortStableFunc(found, func(a, b Candidate) int { return cmp.Compare(a.perByte, b.perByte) })
	margin := estimate.Price(21)
	if thorough {
		margin = 26
	}
	for len(found) > 1 && found[len(found)-1].perByte > found[0].perByte*margin/20 {
		found = found[:len(found)-1]
	}
	if f.count = len(found); thorough && f.count > 0 {
		// Plain byte planes keep the repeats that no price here has seen.
		c := f.newCandidate(found[0].Size, 0, 0)
		for range c.Size {
			c.Fields = append(c.Fields, Field{Kind: Bytes, Width: 1})
		}
	}
	return f.candidates[:f.count]
}

func (f *Finder) newCandidate(size, skip int, price estimate.Price) *Candidate {
	c := &f.candidates[f.count]
	*c, f.count = Candidate{Layout{size, c.Fields[:0]}, skip, price / estimate.Price(size)}, f.count+1
	return c
}

// cut adds the cheapest layout of a size, and those in which a record is one number.
func (f *Finder) cut(span []byte, size int) {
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
func (f *Finder) sample(span []byte, size int) bool {
	count := (len(span)-maxNumberWidth)/size - 2
	if count < MinCount/2 {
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

// Glance returns what a byte of a span would cost if each byte of its records were
// a field. That takes a small share of the time of a Cut, which does as well at least.
func (f *Finder) Glance(span []byte, size int) (perByte estimate.Price) {
	if !f.sample(span, size) {
		return never
	}
	for offset := range size {
		perByte += f.priceByte(span[offset:], size).price
	}
	return perByte / estimate.Price(size)
}

// shortestPath fills f.path for records that begin at an offset, and returns the price of one.
func (f *Finder) shortestPath(first, size int, bigEndian bool) estimate.Price {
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

// priceByte prices the byte that begins records.
func (f *Finder) priceByte(records []byte, size int) pricedField {
	var plain, changes [256]uint32
	for _, at := range f.places {
		plain[records[at+size]]++
		changes[records[at+size]-records[at]]++
	}
	samples := estimate.Price(len(f.places))
	asByte := estimate.SampleEntropy(plain[:]) / samples
	if price := estimate.SampleEntropy(changes[:]) / samples; price+estimate.Bit/4 < asByte {
		return pricedField{Field{Kind: Unsigned, Width: 1}, price}
	}
	return pricedField{Field{Kind: Bytes, Width: 1}, asByte}
}

// priceFields prices the wider fields that begin at an offset, and so begin records.
func (f *Finder) priceFields(offset int, records []byte, size int) {
	best := &f.prices[offset]
	for i := 1; i < len(widths); i++ {
		little, big := Field{Kind: Signed, Width: widths[i]}, Field{Kind: Signed, Width: widths[i], BigEndian: true}
		if best[2*i-1], best[2*i] = (pricedField{little, never}), (pricedField{big, never}); widths[i] > size {
			continue
		}
		// Bytes that never change need no further look.
		changes := func(p [2*len(widths) - 1]pricedField) bool { return p[0].price > 0 }
		if end := offset + widths[i]; end <= size && !slices.ContainsFunc(f.prices[offset:end], changes) {
			best[2*i-1].price, best[2*i].price = 0, 0
			continue
		}
		recurring := never
		price, littleFloats := f.changePrice(little, records, size)
		bigPrice, bigFloats := f.changePrice(big, records, size)
		// A small sample is too hopeful, so it only says whether to take a large one.
		const margin = 2 * estimate.Bit
		if widths[i] != 3 && f.palettePrice(little, records, size, 256)+margin < min(price, bigPrice) {
			recurring = f.palettePrice(little, records, size, min(16<<10/size, 3072)+512) + margin/2
		}
		// Values recur in either byte order, but only in the right one are they smooth.
		adjust := func(price estimate.Price, floats bool) estimate.Price {
			if price = min(price, recurring+price/16); floats {
				return price - floatBonus*estimate.Price(widths[i]/4)
			}
			return price
		}
		best[2*i-1].price, best[2*i].price = adjust(price, littleFloats), adjust(bigPrice, bigFloats)
	}
}

// changePrice prices a field by the lengths of its changes from record to record, and tells whether it holds floats.
func (f *Finder) changePrice(field Field, records []byte, size int) (price estimate.Price, areFloats bool) {
	var missing mark
	if field.Width >= 4 {
		var some [32]uint64
		for i := range some {
			some[i] = field.word(records[f.places[i*len(f.places)/len(some)]:])
		}
		var floats []uint64
		if floats, missing = field.floatsAmong(some[:]); floats != nil {
			field.Kind, areFloats = Swinging, true
			field.settleScale(floats)
		}
	}
	var lengths [65]uint32
	var signs [2]uint32
	var hashes, hashedBits [256]uint32
	for _, at := range f.places {
		before, word := field.word(records[at:]), field.word(records[at+size:])
		change := field.extend(word - before)
		switch {
		case !areFloats:
		case missing.found && (word == missing.word || before == missing.word):
			change = 0
		case field.Kind == Swinging:
			change = field.integer(word) - field.integer(before)
			signs[(word^before)>>(8*field.Width-1)]++
		default:
			from, fromOK := field.toScaled(before)
			if to, ok := field.toScaled(word); ok && fromOK {
				change = to - from
			}
		}
		length, hash := bits.Len64(uint64(change<<1^change>>63)), uint64(change)*0x9E3779B185EBCA87>>56
		lengths[length]++
		hashes[hash], hashedBits[hash] = hashes[hash]+1, hashedBits[hash]+uint32(length)
	}
	price = estimate.SampleEntropy(lengths[:]) + estimate.Entropy(signs[:])
	for length, count := range lengths[1:] {
		price += estimate.Price(length) * estimate.Price(count) * estimate.Bit
	}
	// The same few changes may recur, however large. Those that are rare cost their length.
	favourites := estimate.Entropy(hashes[:]) + estimate.Entropy(signs[:])
	for hash, count := range hashes {
		if int(count) <= 3+len(f.places)/64 {
			favourites += estimate.Price(max(hashedBits[hash], 4*count)-4*count) * estimate.Bit
		}
	}
	if field.Kind == Rounded {
		price += estimate.Price(len(f.places)) * estimate.Bit
	}
	return min(price, favourites+price/32) / estimate.Price(len(f.places)), areFloats
}

// palettePrice prices a field by how often its values recur in a sample of its records.
func (f *Finder) palettePrice(field Field, records []byte, size, samples int) estimate.Price {
	count := (len(records) - maxNumberWidth) / size
	samples = min(samples, count)
	// Words are told apart by their hashes alone.
	f.tallies = memory.Scratch(f.tallies, 4<<bits.Len(uint(samples-1)))
	clear(f.tallies)
	f.used = f.used[:0]
	for i := range samples {
		word := field.word(records[(i*(count/samples)+i*5/3%(count/samples))*size:])
		hash := (word ^ word>>31) * 0x9E3779B185EBCA87
		slot, tag := int(hash>>48)&(len(f.tallies)-1), uint16(hash>>32)
		if t := f.tallies[slot]; t.count > 0 && t.tag != tag {
			slot ^= 1
		}
		t := &f.tallies[slot]
		if t.count == 0 {
			t.tag, f.used = tag, append(f.used, uint16(slot))
		}
		if t.tag == tag {
			t.count++
		}
	}
	var price estimate.Price
	once, twice := samples, 0
	for _, slot := range f.used {
		count := int(f.tallies[slot].count)
		if count > 1 {
			price += estimate.Price(count) * (estimate.Log(samples) - estimate.Log(count))
			once, twice = once-count, twice+3-min(count, 3)
		}
	}
	// This is Chao's estimate of how many values are rare, from those seen once and twice.
	rare := once + once*once/(2*twice+1)
	if rare > min(count/2, column.MaxPalette/2) || once > 16 && twice < 5 {
		return never
	}
	price += estimate.Price(once) * (estimate.Log(rare) + estimate.Log(samples) - estimate.Log(once) + estimate.Bit)
	return price/estimate.Price(samples) + estimate.Price(rare)*16*estimate.Bit/estimate.Price(count)
}
