package records

import (
	"bytes"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// The cut prices each field by itself. This file has what only shows in several fields together.

// floatSize is that of a float32.
const floatSize = 4

// addFloats prefers a plain array of float32, if a span of short records may be one.
// The low half of a float is often noise, and then other cuts have much the same price.
func (c *cutter) addFloats(span []byte, size int) {
	if maxNumberWidth%size != 0 {
		return
	}
	if field, skip, ok := floatArray(span); ok {
		c.prefer(c.addUniform(field, 1, skip))
	}
}

// floatArray returns how to read a span as an array of float32 and where that begins, if it is one.
func floatArray(span []byte) (best Field, skip int, ok bool) {
	least := never
	for _, bigEndian := range [...]bool{false, true} {
		field := Field{Kind: Float, Width: floatSize, BigEndian: bigEndian}
		for first := range floatSize {
			// Read backwards from the same top byte, the words are floats too, but of less regular sizes.
			if price := field.priceSizes(span[first:]); price < least-least/64 {
				best, skip = field, first
				least = price
			}
		}
	}
	return best, skip, least != never
}

// priceSizes prices the leading bits of an array of float32. It returns never if that is not one.
func (f Field) priceSizes(array []byte) estimate.Price {
	const samples, lowBits = 1024, 21
	var counts [256]uint32
	strays, zeros := 0, 0
	for i := range samples {
		word := f.word(array[scattered(i, samples, len(array)/f.Width-2)*f.Width:])
		counts[byte(word>>lowBits)]++
		if word == 0 {
			zeros++
		} else if !f.isFloat(word) {
			strays++
		}
		if strays > samples/16 || zeros > samples*3/4 {
			return never
		}
	}
	return estimate.Entropy(counts[:])
}

// addShared adds a layout in which the fields that hand their values to each other stay together, as bytes.
// So do the corners of a mesh's triangles. The dictionary finds such repeats, which columns would part.
func (c *cutter) addShared(span []byte, cut *candidate) {
	shared := c.sharedBytes(span, cut)
	// The record is made to begin after a run of them, so as not to split it.
	first, start := -1, 0
	for i, at := 0, 0; i < len(cut.Fields) && first < 0; i++ {
		if !shared[at] && shared[(at+cut.Size-1)%cut.Size] {
			first, start = i, at
		}
		at += cut.Fields[i].Width
	}
	if first < 0 {
		return
	}
	added := c.add(cut.Size, cut.skip+start, 0)
	inRun := false
	for i, at := 0, start; i < len(cut.Fields); i++ {
		field := cut.Fields[(first+i)%len(cut.Fields)]
		switch {
		case !shared[at]:
			added.Fields = append(added.Fields, field)
		case inRun:
			added.Fields[len(added.Fields)-1].Width += field.Width
		default:
			added.Fields = append(added.Fields, Field{Kind: Bytes, Width: field.Width})
		}
		inRun, at = shared[at], (at+field.Width)%cut.Size
	}
}

// sharedBytes tells for each byte of a record whether it often belongs to a value that moves to or from another field.
func (c *cutter) sharedBytes(span []byte, cut *candidate) (shared [MaxSize]bool) {
	if cut.Size < 2*maxNumberWidth || !c.sample(span[cut.skip:], cut.Size) {
		return shared
	}
	var moves [MaxSize]int
	for _, place := range c.places {
		// Values are sought eight bytes at a time, so that few recur by chance.
		for at := 0; at < cut.Size; at += 2 {
			before := span[cut.skip+place+at:][:cut.Size+maxNumberWidth]
			value := before[cut.Size:]
			if shift := bytes.Index(before, value); 0 < shift && shift < cut.Size {
				for i := range value {
					moves[(at+i)%cut.Size]++
					moves[(at+shift+i)%cut.Size]++
				}
			}
		}
	}
	for at, count := range moves[:cut.Size] {
		shared[at] = count > len(c.places)/16
	}
	return shared
}

// turn finds the first of a few channels, such as left and right. The channels of one
// instant are alike, so a record begins where a field is least like the one before.
func (c *candidate) turn(span []byte) {
	const samples, mostChannels = 128, 4
	first, count := c.Fields[0], len(span)/c.Size-8
	if len(c.Fields) < 2 || len(c.Fields) > mostChannels || c.Size > maxNumberWidth || count < samples || !c.isUniform() {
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
	rotate(c.Fields, (c.skip-skip+c.Size)%c.Size/first.Width)
}
