// Package layer is the geometry of the parity layer: where its records stand
// among the bytes that it protects, and how they are framed. It knows no
// Reed-Solomon code, so package lzw can step over parity without importing one.
// docs/format/parity.md is the specification.
//
// The protected bytes, or data, are cut into groups. A group's record comes one
// group late, so that the last group can take in the remainder and is never short:
//
//	header  group 0  group 1  record 0  group 2  record 1  more of group 2  record 2  footer
//
// An offset counts bytes of the data, and a position counts bytes of the file.
package layer

import (
	"bytes"
	"encoding/binary"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// Fixed facts of the format.
const (
	MinPercent = 1
	MaxPercent = 50

	// GroupSize is the data in each group but the last, which has up to twice as much.
	GroupSize = 8 << 20

	HeaderSize = len(HeaderMagic) + 2
	FooterSize = 8 + 1 + 4 + len(footerMagic)

	// HeaderMagic begins a layer. To an older decoder it is a stream of version 4.
	StreamMagic = "\x89LZW"
	HeaderMagic = StreamMagic + "\x04"
	packetMagic = "\x89LZP"
	footerMagic = "PZL\x89"

	// ShortestStream is the length of one. So many zeros beside damage may have been a stream.
	ShortestStream = 14

	maxDataSize = 1 << 54 // A group's number has 32 bits.
)

// Layer is a whole layer, as its footer describes it.
type Layer struct {
	Percent  int
	DataSize int64
}

// RecordsBefore returns how many records stand before the data's byte at offset.
func RecordsBefore(offset int64) int64 { return max(offset/GroupSize-1, 0) }

// RecordOffset returns how much data precedes the record of a group that is not the last.
func RecordOffset(group int64) int64 { return (group + 2) * GroupSize }

// RecordSize returns the length of the record of a group that is not the last.
func RecordSize(percent int) int {
	return Group{Percent: percent, Size: GroupSize}.RecordSize()
}

// LastGroup returns the layer's last group.
func (l Layer) LastGroup() Group {
	number := RecordsBefore(l.DataSize - 1)
	return Group{Percent: l.Percent, Number: number, Size: int(l.DataSize - number*GroupSize), Last: true}
}

// Length returns the layer's bytes in the file.
func (l Layer) Length() int64 {
	last := l.LastGroup()
	return int64(HeaderSize) + l.DataSize + last.Number*int64(RecordSize(l.Percent)) + int64(last.RecordSize())
}

// AppendHeader appends the bytes that begin a layer.
func AppendHeader(dst []byte, percent int) []byte {
	start := len(dst)
	dst = append(append(dst, HeaderMagic...), byte(percent))
	return append(dst, byte(piece.Checksum(dst[start:])))
}

// ParseHeader reports whether ahead starts with a layer's header.
func ParseHeader(ahead []byte) (percent int, ok bool) {
	if len(ahead) < HeaderSize || string(ahead[:len(HeaderMagic)]) != HeaderMagic {
		return 0, false
	}
	percent = int(ahead[len(HeaderMagic)])
	if !validPercent(percent) || ahead[HeaderSize-1] != byte(piece.Checksum(ahead[:HeaderSize-1])) {
		return 0, false
	}
	return percent, true
}

// AppendFooter appends the bytes that end the layer.
func (l Layer) AppendFooter(dst []byte) []byte {
	start := len(dst)
	dst = append(binary.LittleEndian.AppendUint64(dst, uint64(l.DataSize)), byte(l.Percent))
	return append(binary.LittleEndian.AppendUint32(dst, piece.Checksum(dst[start:])), footerMagic...)
}

// ParseFooter reports whether behind ends with a layer's footer.
func ParseFooter(behind []byte) (Layer, bool) {
	if len(behind) < FooterSize || !bytes.HasSuffix(behind, []byte(footerMagic)) {
		return Layer{}, false
	}
	footer := behind[len(behind)-FooterSize:]
	size := binary.LittleEndian.Uint64(footer)
	l := Layer{Percent: int(footer[8]), DataSize: int64(size)}
	return l, size <= maxDataSize && validPercent(l.Percent) && bytes.Equal(l.AppendFooter(nil), footer)
}

// HasOtherFooter reports whether p holds the footer of any layer but l.
func (l Layer) HasOtherFooter(p []byte) bool {
	for rest, found := p, true; found; {
		_, rest, found = bytes.Cut(rest, []byte(footerMagic))
		if other, ok := ParseFooter(p[:len(p)-len(rest)]); ok && other != l {
			return true
		}
	}
	return false
}

func validPercent(percent int) bool { return MinPercent <= percent && percent <= MaxPercent }
