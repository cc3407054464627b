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

	maxTailSize    = 2
	minTrailerSize = 3 + 4 + 1
	maxTrailerSize = 1 + 2*9 + 2*4 + 2 + groupSize*2*4 + 4 + maxTailSize
)

func isTrailerMarker(marker byte) bool {
	return marker == indexMarker || marker == endMarker || marker == shortEndMarker
}

// listing is a block's line in a trailer.
type listing struct{ size, length int32 }

// trailer follows a group of blocks, and can be found from its own end.
type trailer struct {
	Place
	marker   byte
	tag      uint32
	sequence uint32 // a checksum of the checksums of the stream's parts so far
	group    []listing
}

func (t *trailer) appendTo(dst []byte) []byte {
	start := len(dst)
	dst = append(dst, t.marker)
	dst = appendVarint(dst, t.Offset)
	dst = appendVarint(dst, t.Position)
	if t.marker != shortEndMarker {
		dst = binary.LittleEndian.AppendUint32(dst, t.tag)
		dst = binary.LittleEndian.AppendUint32(dst, t.sequence)
		dst = appendVarint(dst, int64(len(t.group)))
		for _, block := range t.group {
			dst = appendVarint(dst, int64(block.size))
			dst = appendVarint(dst, int64(block.length))
		}
	}
	dst = appendCheck(dst, start)
	return appendTail(dst, len(dst)-start)
}

// appendTail appends a trailer's length as a varint that reads backwards. Its
// last byte is never zero, which sets it apart from padding.
func appendTail(dst []byte, length int) []byte {
	start := len(dst)
	dst = appendVarint(dst, int64(length))
	slices.Reverse(dst[start:])
	return dst
}

// trailerSize returns the whole size of the trailer that ends with tail.
func trailerSize(tail [maxTailSize]byte) int {
	if tail[1] < 0x80 {
		return int(tail[1]) + 1
	}
	return (int(tail[0])<<7 | int(tail[1]&0x7f)) + 2
}

// trailer parses a trailer, whose group reuses the memory of spare.
func (f *fields) trailer(spare []listing) trailer {
	t := trailer{marker: f.byte(), group: spare[:0]}
	f.reject(!isTrailerMarker(t.marker))
	t.Offset, t.Position = f.varint(maxCount), f.varint(maxCount)
	if t.marker != shortEndMarker {
		t.tag, t.sequence = f.uint32(), f.uint32()
		count := int(f.varint(groupSize))
		f.reject(count == 0 || t.marker == indexMarker && count != groupSize)
		for len(t.group) < count && f.err == nil {
			size := f.varint(MaxBlockSize)
			length := f.varint(maxBlockLength)
			f.reject(size == 0 || length < minBlockLength)
			t.group = append(t.group, listing{int32(size), int32(length)})
		}
	}
	f.check()
	var buffer [binary.MaxVarintLen64]byte
	tail := appendTail(buffer[:0], f.used)
	f.reject(string(f.take(len(tail))) != string(tail))
	return t
}
