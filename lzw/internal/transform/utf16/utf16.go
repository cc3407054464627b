// Package utf16 lets tables and slots work on text in UTF-16, as Windows writes it.
//
// A span is narrowed to UTF-8, and that is taken apart. Each 16-bit unit is narrowed
// alone, even half of a surrogate pair, so any bytes come back as they were.
package utf16

import (
	"encoding/binary"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// Layout describes how a span was narrowed.
type Layout struct {
	bigEndian bool
	// Size is that of the narrow text. It is at most the span's.
	Size int
}

// Read reads the description of a span of size bytes.
func (l *Layout) Read(in *bitio.Reader, size int) {
	l.bigEndian = in.Bits(1) == 1
	l.Size = 1 + in.Flat(size)
}

func (l *Layout) write(out *bitio.Writer, size int) {
	out.Flag(l.bigEndian)
	out.Flat(l.Size-1, size)
}

// swap turns a unit that was read with its low byte first into the layout's, and back.
func (l *Layout) swap(unit uint16) uint16 {
	if l.bigEndian {
		return bits.ReverseBytes16(unit)
	}
	return unit
}

// narrow returns the whole units of wide as UTF-8 with [piece.Slack], in buffer's memory if it can.
func (l *Layout) narrow(buffer, wide []byte) []byte {
	text := piece.Resize(buffer, len(wide)/2*3)[:0]
	for ; len(wide) >= 2; wide = wide[2:] {
		switch unit := l.swap(binary.LittleEndian.Uint16(wide)); {
		case unit < 0x80:
			text = append(text, byte(unit))
		case unit < 0x800:
			text = append(text, 0xC0|byte(unit>>6), 0x80|byte(unit)&0x3F)
		default:
			text = append(text, 0xE0|byte(unit>>12), 0x80|byte(unit>>6)&0x3F, 0x80|byte(unit)&0x3F)
		}
	}
	return text
}

var errUnits = fault.Corrupt("the text does not fit its span of UTF-16")

// Widen fills a span from its narrow text.
func (l *Layout) Widen(span, text []byte) error {
	for len(text) > 0 && len(span) >= 2 {
		// Most is ASCII, of which four bytes are spread at a time.
		if len(text) >= 4 && len(span) >= 8 && binary.LittleEndian.Uint32(text)&0x80808080 == 0 {
			four := uint64(binary.LittleEndian.Uint32(text))
			four = (four | four<<16) & 0x0000FFFF0000FFFF
			four = (four | four<<8) & 0x00FF00FF00FF00FF
			binary.LittleEndian.PutUint64(span, four*uint64(l.swap(1)))
			span, text = span[8:], text[4:]
			continue
		}
		unit, size := firstUnit(text)
		if size == 0 {
			return errUnits
		}
		binary.LittleEndian.PutUint16(span, l.swap(unit))
		span, text = span[2:], text[size:]
	}
	if len(text) > 0 || len(span) > 0 {
		return errUnits
	}
	return nil
}

// firstUnit returns the unit that narrow text begins with, and its size, which is zero if the text ends within it.
func firstUnit(text []byte) (unit uint16, size int) {
	switch first := uint16(text[0]); {
	case first < 0x80:
		return first, 1
	case first < 0xE0 && len(text) >= 2:
		return first&0x1F<<6 | uint16(text[1]&0x3F), 2
	case first >= 0xE0 && len(text) >= 3:
		return first<<12 | uint16(text[1]&0x3F)<<6 | uint16(text[2]&0x3F), 3
	}
	return 0, 0
}

// wideSize returns how many bytes the units that begin in some narrow text had.
func wideSize(text []byte) (size int) {
	for _, b := range text {
		if b&0xC0 != 0x80 {
			size += 2
		}
	}
	return size
}
