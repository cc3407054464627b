// Package bitio reads and writes the small fields of a payload: counts, flags
// and lengths, from each byte's most significant bit.
package bitio

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/plzw/plzw/phasein"
)

// maxGolombZeros keeps an Exp-Golomb code within one window of bits.
const maxGolombZeros = 20

// Reader reads fields from Payload. Bits past its end read as zeros, so a
// caller asks Overrun once, after many fields.
type Reader struct {
	Payload []byte
	Offset  uint64 // in bits
}

// Overrun reports whether a read has passed the payload's end.
func (r *Reader) Overrun() bool { return r.Offset > 8*uint64(len(r.Payload)) }

// Bits reads a number of up to 32 bits.
func (r *Reader) Bits(width int) int {
	value := phasein.Window(r.Payload, r.Offset) >> 1 >> (63 - width)
	r.Offset += uint64(width)
	return int(value)
}

// Flat reads a value below n, in the flat phase-in code.
func (r *Reader) Flat(n int) int {
	value, length := phasein.DecodeFlat(phasein.Window(r.Payload, r.Offset), uint32(n))
	r.Offset += uint64(length)
	return int(value)
}

// Unary counts zeros up to the next 1, which it skips, or up to limit zeros.
func (r *Reader) Unary(limit int) int {
	zeros := min(bits.LeadingZeros64(phasein.Window(r.Payload, r.Offset)), limit)
	r.Offset += uint64(min(zeros+1, limit))
	return zeros
}

// Golomb reads an Exp-Golomb code of an order up to 8. A code with too many
// leading zeros gives at least 2^20 - 1, which is beyond any field's limit.
func (r *Reader) Golomb(order int) int {
	width := r.Unary(maxGolombZeros) + order
	return 1<<width + r.Bits(width) - 1<<order
}

// Align skips to a byte boundary, and reports whether it skipped only zeros.
func (r *Reader) Align() bool { return r.Bits(int(-r.Offset%8)) == 0 }

// Writer appends fields to Payload, whose last byte is padded with zeros.
type Writer struct {
	Payload []byte
	Offset  uint64 // in bits
}

// Bits writes value in width bits, at most 32.
func (w *Writer) Bits(value, width int) {
	p := w.Open(width)
	w.Close(p.Add(uint64(value), uint(width)).Store(w.Payload))
}

// Flag writes one bit, which is 1 for true.
func (w *Writer) Flag(flag bool) {
	if flag {
		w.Bits(1, 1)
	} else {
		w.Bits(0, 1)
	}
}

// Flat writes a value below n, in the flat phase-in code.
func (w *Writer) Flat(value, n int) {
	code := phasein.Flat(uint32(value), uint32(n))
	w.Bits(int(code.Bits()), code.Len())
}

// Unary writes value zeros, and then a 1 unless value is the limit.
func (w *Writer) Unary(value, limit int) {
	if value == limit {
		w.Bits(0, limit)
	} else {
		w.Bits(1, value+1)
	}
}

// Golomb writes an Exp-Golomb code: value + 2^order, after a zero for each of
// its bits beyond order + 1.
func (w *Writer) Golomb(value, order int) {
	value += 1 << order
	width := bits.Len(uint(value))
	w.Bits(0, width-1-order)
	w.Bits(value, width)
}

// Bytes pads to a byte boundary and appends p.
func (w *Writer) Bytes(p []byte) {
	w.Payload = append(w.Payload, p...)
	w.Offset = 8 * uint64(len(w.Payload))
}

// Split is [phasein.Writer.WriteSplit], for values that are within their alphabets.
func (w *Writer) Split(odd *Writer, values, sizes []uint32) {
	heads, odds := phasein.NewWriter(w.Payload, w.Offset), phasein.NewWriter(odd.Payload, odd.Offset)
	if err := heads.WriteSplit(odds, values, sizes); err != nil {
		panic("lzw: internal error: " + err.Error()) // No input leads here.
	}
	*w, *odd = Writer{heads.Bytes(), heads.Offset()}, Writer{odds.Bytes(), odds.Offset()}
}

// Append writes all the bits of another Writer.
func (w *Writer) Append(other *Writer) {
	p := w.Open(int(other.Offset))
	for at := uint64(0); at < other.Offset; at += 56 {
		width := min(other.Offset-at, 56)
		p = p.Add(phasein.Window(other.Payload, at)>>(64-width), uint(width)).Store(w.Payload)
	}
	w.Close(p)
}

// Rewind drops the bits from an offset on.
func (w *Writer) Rewind(offset uint64) {
	w.Payload, w.Offset = phasein.NewWriter(w.Payload, offset).Bytes(), offset
}

// Patch fills in a field that was written as zeros at the given offset.
func (w *Writer) Patch(offset uint64, value, width int) {
	for i := range width {
		at := offset + uint64(i)
		w.Payload[at/8] |= byte(value>>(width-1-i)&1) << (7 - at%8)
	}
}

// Packer is a Writer's place, small enough to stay in registers through a loop.
type Packer struct {
	recent uint64 // the latest bits, ending at the least significant
	offset uint64
	stored uint64 // the byte at which the next Store begins
}

// Open makes room for a number of bits, and starts a run of Adds and Stores
// that Close ends.
func (w *Writer) Open(room int) Packer {
	p := Packer{offset: w.Offset, stored: w.Offset / 8}
	if used := w.Offset % 8; used != 0 {
		p.recent = uint64(w.Payload[p.stored] >> (8 - used))
	}
	w.Payload = slices.Grow(w.Payload, room/8+9)[:len(w.Payload)+room/8+9]
	return p
}

// Add takes in a code. At most 56 bits may be added between Stores.
func (p Packer) Add(code uint64, length uint) Packer {
	return Packer{p.recent<<(length&63) | code, p.offset + uint64(length), p.stored}
}

// Store writes a whole word, whose unfinished part the next Store overwrites.
func (p Packer) Store(payload []byte) Packer {
	binary.BigEndian.PutUint64(payload[p.stored:p.stored+8], p.recent<<((8*p.stored-p.offset)&63))
	return Packer{p.recent, p.offset, p.offset / 8}
}

// Close takes back the place that Open gave out.
func (w *Writer) Close(p Packer) { w.Payload, w.Offset = w.Payload[:(p.offset+7)/8], p.offset }
