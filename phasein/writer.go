package phasein

import (
	"encoding/binary"
	"math"
	"slices"
)

// maxCodeBytes is room for the longest code: a codeword and a 32-bit tail.
const maxCodeBytes = 6

// Writer appends codes to a byte buffer, from each byte's most significant
// bit. A call that fails writes nothing. The zero Writer is ready to use.
type Writer struct {
	buffer []byte
	offset uint64 // in bits; buffer ends with the byte that holds the last one
}

// NewWriter returns a Writer that keeps the first offset bits of buffer and
// writes after them. Like append, it may use all of buffer's capacity. If
// buffer is shorter than offset, zeros make up the difference.
func NewWriter(buffer []byte, offset uint64) *Writer {
	size := int((offset + 7) / 8)
	buffer = append(buffer, make([]byte, max(size-len(buffer), 0))...)[:size]
	if offset%8 != 0 {
		buffer[size-1] &^= 0xff >> (offset % 8)
	}
	return &Writer{buffer, offset}
}

// Bytes returns the buffer, its last byte filled up with zero bits.
func (w *Writer) Bytes() []byte { return w.buffer }

// Offset returns the number of bits in the buffer.
func (w *Writer) Offset() uint64 { return w.offset }

// Write appends codes. It returns [ErrRange] if one is not valid.
func (w *Writer) Write(codes ...Code) error {
	buffer, p := w.open(len(codes))
	for _, c := range codes {
		if !c.Valid() {
			return w.abandon()
		}
		p = p.put(buffer, c)
	}
	w.close(p)
	return nil
}

// WriteGrowing appends values over an alphabet that grows by one with each, as
// LZW's dictionary does: values[i] is coded over n+i.
func (w *Writer) WriteGrowing(kind Kind, values []uint32, n uint32) error {
	if !growthFits(kind, len(values), n) {
		return ErrRange
	}
	buffer, p := w.open(len(values))
	switch kind {
	case FixedCode:
		for i, v := range values {
			if v >= n+uint32(i) {
				return w.abandon()
			}
			p = p.put(buffer, Fixed(v, n+uint32(i)))
		}
	case FlatCode:
		for i, v := range values {
			if v >= n+uint32(i) {
				return w.abandon()
			}
			p = p.put(buffer, Flat(v, n+uint32(i)))
		}
	case TreeCode:
		for i := 0; i < len(values); i++ {
			var quick int
			p, quick = p.putTreeRun(buffer, values[i:], n+uint32(i))
			i += quick
			if i < len(values) {
				if values[i] >= n+uint32(i) {
					return w.abandon()
				}
				p = p.put(buffer, Tree(values[i], n+uint32(i)))
			}
		}
	}
	w.close(p)
	return nil
}

// WritePrefixes appends the codewords of tiers, without their tails. A format
// that keeps codewords and tails apart decodes faster, since neither waits on
// the other. It returns [ErrRange] for a tier that t leaves out.
func (w *Writer) WritePrefixes(t *Tiered, tiers []uint8) error {
	buffer, p := w.open(len(tiers))
	for _, tier := range tiers {
		if tier >= MaxTiers || t.codewords[tier].packed == 0 {
			return w.abandon()
		}
		p = p.put(buffer, t.codewords[tier])
	}
	w.close(p)
	return nil
}

func growthFits(kind Kind, count int, n uint32) bool {
	return kind <= TreeCode && n > 0 && uint64(n)+uint64(count) <= math.MaxUint32+1
}

// packer is the state of a Writer during a batch. It is passed by value, so that
// it stays in registers.
type packer struct {
	recent uint64 // the latest bits, ending at the least significant
	offset uint64
}

// put appends a code without a branch. It stores eight bytes, starting at the
// last partial one; the next put overwrites those that are not yet complete.
func (p packer) put(buffer []byte, c Code) packer {
	next := packer{p.recent<<(c.packed&63) | c.packed>>8, p.offset + c.packed&63}
	at := p.offset / 8
	binary.BigEndian.PutUint64(buffer[at:at+8], next.recent<<((at*8-next.offset)&63))
	return next
}

// open makes room for a number of codes.
func (w *Writer) open(codes int) ([]byte, packer) {
	w.buffer = slices.Grow(w.buffer, codes*maxCodeBytes+8)
	p := packer{offset: w.offset}
	if used := w.offset % 8; used != 0 {
		p.recent = uint64(w.buffer[len(w.buffer)-1] >> (8 - used))
	}
	return w.buffer[:cap(w.buffer)], p
}

func (w *Writer) close(p packer) {
	w.buffer, w.offset = w.buffer[:(p.offset+7)/8], p.offset
}

// abandon undoes what a failed batch did to the last byte.
func (w *Writer) abandon() error {
	*w = *NewWriter(w.buffer, w.offset)
	return ErrRange
}
