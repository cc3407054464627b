package records

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// widths are those above one byte that the search gives to fields.
var widths = [...]int{2, 3, 4, 8}

// priceFields prices the fields that begin at an offset, and so begin records.
func (c *cutter) priceFields(offset int, records []byte) {
	c.prices[offset][0] = c.priceByte(records)
	for i, width := range widths {
		little, big := &c.prices[offset][2*i+1], &c.prices[offset][2*i+2]
		*little = pricedField{Field{Kind: Signed, Width: width}, never}
		*big = pricedField{Field{Kind: Signed, Width: width, BigEndian: true}, never}
		if width > c.size {
			continue
		}
		littleChange, littleBonus := c.priceChanges(little.Field, records)
		bigChange, bigBonus := c.priceChanges(big.Field, records)
		recurring := c.priceRecurring(little.Field, records, min(littleChange, bigChange))
		// Values recur in either byte order, but only in the right one are they smooth.
		little.price = min(littleChange, recurring+littleChange/16) - littleBonus
		big.price = min(bigChange, recurring+bigChange/16) - bigBonus
	}
}

// priceByte prices the byte that begins records, as it is or as a number.
func (c *cutter) priceByte(records []byte) pricedField {
	var plain, changes [256]uint32
	for _, at := range c.places {
		plain[records[at+c.size]]++
		changes[records[at+c.size]-records[at]]++
	}
	samples := estimate.Price(len(c.places))
	asByte := estimate.SampleEntropy(plain[:]) / samples
	if price := estimate.SampleEntropy(changes[:]) / samples; price+estimate.Bit/4 < asByte {
		return pricedField{Field{Kind: Unsigned, Width: 1}, price}
	}
	return pricedField{Field{Kind: Bytes, Width: 1}, asByte}
}

// priceChanges prices a field by the lengths of its changes from record to record, or by how often those recur.
// Floats of a usual size get a bonus of a bit for four bytes, as few words are such by chance.
func (c *cutter) priceChanges(field Field, records []byte) (price, bonus estimate.Price) {
	if field.Width >= floatSize {
		var some [32]uint64
		for i := range some {
			some[i] = field.word(records[c.places[i*len(c.places)/len(some)]:])
		}
		if floats := field.floatsAmong(some[:]); floats != nil {
			field.Kind, bonus = Float, estimate.Bit*estimate.Price(field.Width/floatSize)
			field.settleScale(floats)
		}
	}
	var lengths [65]uint32
	var signs [2]uint32
	var room [mostSamples]int64
	changes := room[:len(c.places)]
	for i, at := range c.places {
		before, word := field.word(records[at:]), field.word(records[at+c.size:])
		changes[i] = field.change(before, word)
		if field.Kind == Float {
			signs[(word^before)>>(8*field.Width-1)]++
		}
		length := bits.Len64(uint64(changes[i]<<1 ^ changes[i]>>63))
		lengths[length]++
		price += estimate.Price(max(length-1, 0)) * estimate.Bit
	}
	price += estimate.SampleEntropy(lengths[:])
	if field.Kind == Rounded {
		price += estimate.Price(len(changes)) * estimate.Bit
	}
	recurring, _ := c.tally.PriceFavourites(changes)
	return (min(price, recurring+price/32) + estimate.Entropy(signs[:])) / estimate.Price(len(changes)), bonus
}

// change returns what is left to code of a word, given the one before, but for a Float's sign.
func (f Field) change(before, word uint64) int64 {
	if f.Kind == Signed {
		return f.extend(word - before)
	}
	if !f.isFloat(before) || !f.isFloat(word) {
		return 0 // It will be in a gap.
	}
	if f.Kind == Float {
		f.Kind = Swinging
		return f.integer(word) - f.integer(before)
	}
	from, fromFits := f.toScaled(before)
	if to, fits := f.toScaled(word); fits && fromFits {
		return to - from
	}
	return f.extend(word - before)
}

// priceRecurring prices a field as ranks in a palette, if that may clearly beat another price.
func (c *cutter) priceRecurring(field Field, records []byte, toBeat estimate.Price) estimate.Price {
	const (
		margin = 2 * estimate.Bit
		// A small sample is too hopeful, so it only says whether to take a large one.
		leastLarge, mostLarge, largeBytes = 512, 3584, 16 << 10
	)
	if field.Width == 3 || toBeat < estimate.Byte || c.pricePalette(field, records, mostSamples)+margin >= toBeat {
		return never
	}
	return c.pricePalette(field, records, min(leastLarge+largeBytes/c.size, mostLarge)) + margin/2
}

// pricePalette prices a field by how often its values recur in a sample of its records.
func (c *cutter) pricePalette(field Field, records []byte, samples int) (price estimate.Price) {
	count := (len(records) - maxNumberWidth) / c.size
	samples = min(samples, count)
	c.tally.Reset(samples)
	for i, stride := 0, count/samples; i < samples; i++ {
		c.tally.Add(int64(field.word(records[(i*stride+i*5/3%stride)*c.size:])))
	}
	once, twice := samples, 0
	for _, times := range c.tally.Counts {
		if times > 1 {
			price += estimate.Price(times) * (estimate.Log(samples) - estimate.Log(times))
			once -= times
		}
		if times == 2 {
			twice++
		}
	}
	// This is Chao's estimate of how many values are rare, from those seen once and twice.
	rare := once + once*once/(2*twice+1)
	if rare > min(count/2, column.MaxPalette/2) || once > 16 && twice < 5 {
		return never
	}
	price += estimate.Price(once) * (estimate.Log(rare) + estimate.Log(samples) - estimate.Log(once) + estimate.Bit)
	return price/estimate.Price(samples) + estimate.Price(rare)*2*estimate.Byte/estimate.Price(count)
}
