package phasein

import (
	"encoding/binary"
	"io"
	"math/bits"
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
		for i := 0; i < len(values); i++ {
			var quick int
			quick, offset = readFlatTriples(buffer, offset, values[i:], n+uint32(i))
			i += quick
			if i < len(values) {
				values[i], length = DecodeFlat(Window(buffer, offset), n+uint32(i))
				offset += uint64(length)
			}
		}
	case TreeCode:
		offset = readTrees(buffer, offset, values, n)
	case FixedCode:
		for i := range values {
			values[i], length = decodeFixed(Window(buffer, offset), n+uint32(i))
			offset += uint64(length)
			if values[i] >= n+uint32(i) && r.holds(offset) {
				return ErrRange
			}
		}
	}
	return r.moveTo(offset)
}

// readFlatTriples reads flat codes over a growing alphabet, three to a load,
// for as long as that is possible and their lengths stay k and k+1. It returns
// their number and the offset after them.
func readFlatTriples(buffer []byte, offset uint64, values []uint32, n uint32) (int, uint64) {
	k := floorLog(n)
	if k == 0 || 3*(k+1) > windowBits {
		return 0, offset
	}
	shortCodes := 2<<k - uint64(n)
	values = values[:min(uint64(len(values)), shortCodes)]
	// lastShort is the highest window that begins with a short code, so one compare
	// tells short from long. Each new entry turns one short code into two long ones.
	step := uint64(1) << ((64 - k) & 63)
	lastShort := shortCodes*step - 1
	i := 0
	next := func(window uint64, at int) uint64 {
		longCode, rest := window>>((63-k)&63), window<<(k&63)
		_, isLong := bits.Sub64(lastShort, window, 0)
		values[at] = uint32(max(int64(longCode>>1), int64(longCode-shortCodes)))
		offset, shortCodes = offset+isLong, shortCodes-1
		lastShort -= step
		return rest + rest&-isLong // Doubling shifts out a long code's last bit.
	}
	for ; i < len(values)-2 && offset/8+8 <= uint64(len(buffer)); i += 3 {
		window := binary.BigEndian.Uint64(buffer[offset/8:offset/8+8:offset/8+8]) << (offset % 8)
		offset += 3 * uint64(k)
		next(next(next(window, i), i+1), i+2)
	}
	return i, offset
}

// ReadPrefixes fills tiers with what [Writer.WritePrefixes] wrote.
func (r *Reader) ReadPrefixes(t *Tiered, tiers []uint8) error {
	if t.lookup[0].length == 0 {
		return ErrRange
	}
	buffer, offset := r.buffer, r.offset
	if len(tiers) >= len(t.lookup) { // For fewer, building the groups takes longer than it saves.
		tiers, offset = t.readGroups(buffer, offset, tiers)
	}
	for i := range tiers {
		tier, length := t.decodeCodeword(Window(buffer, offset))
		tiers[i], offset = uint8(tier), offset+uint64(length)
	}
	return r.moveTo(offset)
}

// ReadTiered reads one value of a tiered code, where sizes holds the size of
// each tier's alphabet. It returns [ErrRange] if the codeword picks a tier that
// is empty or not in sizes.
func (r *Reader) ReadTiered(t *Tiered, sizes []uint32) (tier int, v uint32, err error) {
	window := Window(r.buffer, r.offset)
	tier, codewordLength := t.decodeCodeword(window)
	end := r.offset + uint64(codewordLength)
	if codewordLength == 0 || tier >= len(sizes) || sizes[tier] == 0 {
		if !r.holds(end) {
			return 0, 0, io.ErrUnexpectedEOF
		}
		return 0, 0, ErrRange
	}
	v, tailLength := DecodeFlat(window<<(codewordLength&63), sizes[tier])
	if err := r.moveTo(end + uint64(tailLength)); err != nil {
		return 0, 0, err
	}
	return tier, v, nil
}

func (r *Reader) holds(offset uint64) bool {
	return offset >= r.offset && offset <= 8*uint64(len(r.buffer))
}

// moveTo ends a read. Bits past the buffer's end read as zeros, so a batch can
// run on unchecked and be refused here.
func (r *Reader) moveTo(offset uint64) error {
	if !r.holds(offset) {
		return io.ErrUnexpectedEOF
	}
	r.offset = offset
	return nil
}

// windowBits is the least that is left of a 64-bit load, once it is shifted to
// start at a given bit of its first byte.
const windowBits = 57

// Window returns at least 57 bits of buffer from a bit offset on, beginning at
// the result's most significant bit, for [DecodeFlat]. Bits past the end read
// as zeros, so the caller checks its last offset against the buffer's length.
func Window(buffer []byte, offset uint64) uint64 {
	at := offset / 8
	if at+8 > uint64(len(buffer)) {
		var padded [8]byte
		copy(padded[:], buffer[min(at, uint64(len(buffer))):])
		return binary.BigEndian.Uint64(padded[:]) << (offset % 8)
	}
	return binary.BigEndian.Uint64(buffer[at:at+8:at+8]) << (offset % 8)
}
