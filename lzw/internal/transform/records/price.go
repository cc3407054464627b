package records

import (
	"math/bits"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// priceByte prices the byte that begins records.
func (c *cutter) priceByte(records []byte, size int) pricedField {
	var plain, changes [256]uint32
	for _, at := range c.places {
		plain[records[at+size]]++
		changes[records[at+size]-records[at]]++
	}
	samples := estimate.Price(len(c.places))
	asByte := estimate.SampleEntropy(plain[:]) / samples
	if price := estimate.SampleEntropy(changes[:]) / samples; price+estimate.Bit/4 < asByte {
		return pricedField{Field{Kind: Unsigned, Width: 1}, price}
	}
	return pricedField{Field{Kind: Bytes, Width: 1}, asByte}
}

// priceFields prices the wider fields that begin at an offset, and so begin records.
func (c *cutter) priceFields(offset int, records []byte, size int) {
	best := &c.prices[offset]
	for i := 1; i < len(widths); i++ {
		little, big := Field{Kind: Signed, Width: widths[i]}, Field{Kind: Signed, Width: widths[i], BigEndian: true}
		if best[2*i-1], best[2*i] = (pricedField{little, never}), (pricedField{big, never}); widths[i] > size {
			continue
		}
		// Bytes that never change need no further look.
		changes := func(p [2*len(widths) - 1]pricedField) bool { return p[0].price > 0 }
		if end := offset + widths[i]; end <= size && !slices.ContainsFunc(c.prices[offset:end], changes) {
			best[2*i-1].price, best[2*i].price = 0, 0
			continue
		}
		recurring := never
		price, littleFloats := c.changePrice(little, records, size)
		bigPrice, bigFloats := c.changePrice(big, records, size)
		// A small sample is too hopeful, so it only says whether to take a large one.
		const margin = 2 * estimate.Bit
		if widths[i] != 3 && c.palettePrice(little, records, size, 256)+margin < min(price, bigPrice) {
			recurring = c.palettePrice(little, records, size, min(16<<10/size, 3072)+512) + margin/2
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
func (c *cutter) changePrice(field Field, records []byte, size int) (price estimate.Price, areFloats bool) {
	var missing sentinel
	if field.Width >= 4 {
		var some [32]uint64
		for i := range some {
			some[i] = field.word(records[c.places[i*len(c.places)/len(some)]:])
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
	for _, at := range c.places {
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
		if int(count) <= 3+len(c.places)/64 {
			favourites += estimate.Price(max(hashedBits[hash], 4*count)-4*count) * estimate.Bit
		}
	}
	if field.Kind == Rounded {
		price += estimate.Price(len(c.places)) * estimate.Bit
	}
	return min(price, favourites+price/32) / estimate.Price(len(c.places)), areFloats
}

// palettePrice prices a field by how often its values recur in a sample of its records.
func (c *cutter) palettePrice(field Field, records []byte, size, samples int) estimate.Price {
	count := (len(records) - maxNumberWidth) / size
	samples = min(samples, count)
	// Words are told apart by their hashes alone.
	c.tallies = memory.Scratch(c.tallies, 4<<bits.Len(uint(samples-1)))
	clear(c.tallies)
	c.used = c.used[:0]
	for i := range samples {
		word := field.word(records[(i*(count/samples)+i*5/3%(count/samples))*size:])
		hash := (word ^ word>>31) * 0x9E3779B185EBCA87
		slot, tag := int(hash>>48)&(len(c.tallies)-1), uint16(hash>>32)
		if t := c.tallies[slot]; t.count > 0 && t.tag != tag {
			slot ^= 1
		}
		t := &c.tallies[slot]
		if t.count == 0 {
			t.tag, c.used = tag, append(c.used, uint16(slot))
		}
		if t.tag == tag {
			t.count++
		}
	}
	var price estimate.Price
	once, twice := samples, 0
	for _, slot := range c.used {
		count := int(c.tallies[slot].count)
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
