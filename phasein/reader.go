package phasein

import (
	"encoding/binary"
	"io"
)

// Reader reads codes from a byte buffer. A code that runs past the end gives
// io.ErrUnexpectedEOF. After an error the Reader has not moved, and what a
// batch has filled in means nothing.
type Reader struct {
	buffer []byte
	offset uint64
}

// NewReader returns a Reader that starts offset bits into buffer.
func NewReader(buffer []byte, offset uint64) *Reader { return &Reader{buffer, offset} }

// Offset returns the number of bits before the next code.
func (r *Reader) Offset() uint64 { return r.offset }

// Read reads one value of an alphabet of n. It returns [ErrRange] if n is 0,
// or if a fixed-width code holds n or more.
func (r *Reader) Read(kind Kind, n uint32) (uint32, error) {
	var value [1]uint32
	if err := r.ReadGrowing(kind, value[:], n); err != nil {
		return 0, err
	}
	return value[0], nil
}

// ReadGrowing fills values with what [Writer.WriteGrowing] wrote.
func (r *Reader) ReadGrowing(kind Kind, values []uint32, n uint32) error {
	if !growthFits(kind, len(values), n) {
		return ErrRange
	}
	buffer, offset := r.buffer, r.offset
	var length uint
	switch kind {
	case FlatCode:
		for i := range values {
			values[i], length = DecodeFlat(Window(buffer, offset), n+uint32(i))
			offset += uint64(length)
		}
	case TreeCode:
		for i := range values {
			values[i], length = decodeTree(Window(buffer, offset), n+uint32(i))
			offset += uint64(length)
		}
	case FixedCode:
		for i := range values {
			values[i], length = decodeFixed(Window(buffer, offset), n+uint32(i))
			if offset += uint64(length); values[i] >= n+uint32(i) && r.holds(offset) {
				return ErrRange
			}
		}
	}
	return r.moveTo(offset)
}

// ReadPrefixes fills tiers with what [Writer.WritePrefixes] wrote.
func (r *Reader) ReadPrefixes(t *Tiered, tiers []uint8) error {
	if t.lookup[0].length == 0 {
		return ErrRange
	}
	const perWindow = 57 / MaxPrefixLen
	buffer, offset := r.buffer, r.offset
	for ; len(tiers) > 0; tiers = tiers[min(perWindow, len(tiers)):] {
		window := Window(buffer, offset)
		for i := range min(perWindow, len(tiers)) {
			tier, length := t.decodePrefix(window)
			tiers[i], window, offset = uint8(tier), window<<(length&63), offset+uint64(length)
		}
	}
	return r.moveTo(offset)
}

// ReadTiered reads one value of a tiered code, where sizes holds the size of
// each tier's alphabet. It returns [ErrRange] if the prefix picks a tier that
// is empty or not in sizes.
func (r *Reader) ReadTiered(t *Tiered, sizes []uint32) (tier int, v uint32, err error) {
	window := Window(r.buffer, r.offset)
	tier, prefixLength := t.decodePrefix(window)
	end := r.offset + uint64(prefixLength)
	if prefixLength == 0 || tier >= len(sizes) || sizes[tier] == 0 {
		if !r.holds(end) {
			return 0, 0, io.ErrUnexpectedEOF
		}
		return 0, 0, ErrRange
	}
	v, tailLength := DecodeFlat(window<<(prefixLength&63), sizes[tier])
	if err := r.moveTo(end + uint64(tailLength)); err != nil {
		return 0, 0, err
	}
	return tier, v, nil
}

func (r *Reader) holds(offset uint64) bool {
	return offset >= r.offset && offset <= 8*uint64(len(r.buffer))
}

// moveTo ends a read. Checking only here keeps the check out of the batches' loops.
func (r *Reader) moveTo(offset uint64) error {
	if !r.holds(offset) {
		return io.ErrUnexpectedEOF
	}
	r.offset = offset
	return nil
}

// Window returns at least 57 bits of buffer from a bit offset on, beginning at
// the result's most significant bit, for [DecodeFlat]. Bits past the end read
// as zeros, so the caller checks its last offset against the buffer's length.
func Window(buffer []byte, offset uint64) (window uint64) {
	at := offset / 8
	if at+8 <= uint64(len(buffer)) {
		return binary.BigEndian.Uint64(buffer[at:at+8]) << (offset % 8)
	}
	for ; at < uint64(len(buffer)); at++ {
		window |= uint64(buffer[at]) << 56 >> (at*8 - offset&^7)
	}
	return window << (offset % 8)
}
