package frame

import (
	"encoding/binary"
	"slices"
)

// The markers of the three trailers.
const (
	indexMarker    = 0xC1 // lists a full group of blocks; more blocks follow
	endMarker      = 0xC2 // lists the last group and ends the stream
	shortEndMarker = 0xC4 // ends a stream of at most one block
)

const (
	// groupSize is how many blocks one trailer lists. It keeps the memory of
	// an endless stream constant.
	groupSize = 1024

	maxFooterSize  = 2
	minTrailerSize = 3 + 4 + 1
	// MaxTrailerSize is the size of a trailer that lists a full group, at most.
	MaxTrailerSize = 1 + 2*9 + 2*4 + 2 + groupSize*2*4 + 4 + maxFooterSize
)

// IsTrailerMarker reports whether a marker is that of an index or an end.
func IsTrailerMarker(marker byte) bool {
	return marker == indexMarker || marker == endMarker || marker == shortEndMarker
}

// listing is a block's line in a trailer.
type listing struct{ size, length int32 }

// Trailer follows a group of blocks, and can be found from its own end.
type Trailer struct {
	Place
	Tag    uint32 // as in Part
	Digest uint32 // a checksum of the checksums of the stream's parts so far
	marker byte
	group  []listing
}

// IsIndex reports whether more blocks follow.
func (t *Trailer) IsIndex() bool { return t.marker == indexMarker }

// HasTag reports whether the trailer gives its Tag and Digest. A short end does not.
func (t *Trailer) HasTag() bool { return t.marker != shortEndMarker }

func (t *Trailer) appendTo(dst []byte) []byte {
	start := len(dst)
	dst = append(dst, t.marker)
	dst = appendVarint(dst, t.Offset)
	dst = appendVarint(dst, t.Position)
	if t.HasTag() {
		dst = binary.LittleEndian.AppendUint32(dst, t.Tag)
		dst = binary.LittleEndian.AppendUint32(dst, t.Digest)
		dst = appendVarint(dst, int64(len(t.group)))
		for _, block := range t.group {
			dst = appendVarint(dst, int64(block.size))
			dst = appendVarint(dst, int64(block.length))
		}
	}
	dst = appendCheck(dst, start)
	return appendFooter(dst, len(dst)-start)
}

// appendFooter appends a trailer's length as a varint that reads backwards. Its
// last byte is never zero, which sets it apart from padding.
func appendFooter(dst []byte, length int) []byte {
	start := len(dst)
	dst = appendVarint(dst, int64(length))
	slices.Reverse(dst[start:])
	return dst
}

// trailerSize returns the whole size of the trailer that ends with footer.
func trailerSize(footer [maxFooterSize]byte) int {
	if footer[1] < 0x80 {
		return int(footer[1]) + 1
	}
	return (int(footer[0])<<7 | int(footer[1]&0x7f)) + 2
}

// Parse reads the trailer that record starts with, and returns its size, or 0 if it is not sound.
func (t *Trailer) Parse(record []byte) int {
	f := fields{record: record}
	*t = Trailer{marker: f.byte(), group: t.group[:0]}
	f.reject(!IsTrailerMarker(t.marker))
	t.Offset, t.Position = f.varint(maxCount), f.varint(maxCount)
	if t.HasTag() {
		t.Tag, t.Digest = f.uint32(), f.uint32()
		count := int(f.varint(groupSize))
		f.reject(count == 0 || t.marker == indexMarker && count != groupSize)
		for len(t.group) < count && f.err == nil {
			size := f.varint(MaxBlockSize)
			length := f.varint(MaxBlockLength)
			f.reject(size == 0 || length < MinBlockLength)
			t.group = append(t.group, listing{int32(size), int32(length)})
		}
	}
	f.check()
	var buffer [binary.MaxVarintLen64]byte
	footer := appendFooter(buffer[:0], f.used)
	f.reject(string(f.take(len(footer))) != string(footer))
	if f.err != nil {
		return 0
	}
	return f.used
}
