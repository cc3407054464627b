package inflate

import (
	"bytes"
	"encoding/binary"
	"sync"
)

// This file finds the headers that stand before a deflate stream: gzip's (RFC 1952), zlib's (RFC 1950)
// and a zip member's. A false one does no harm, for what follows it soon fails to parse.

const (
	gzipMagic = "\x1F\x8B\x08"
	zipMagic  = "PK\x03\x04"
	// deflateMethod is deflate's number in all three.
	deflateMethod = 8
	// maxHeader bounds what a Scanner holds back: two fields of 64 KiB, and the rest.
	maxHeader = 129 << 10
)

// isZlibHeader reports whether two bytes are that of a stream which needs no dictionary.
func isZlibHeader(first, second byte) bool {
	const needsDictionary = 0x20
	return first&0x8F == deflateMethod && second&needsDictionary == 0 && (int(first)<<8|int(second))%31 == 0
}

// headerStarts is 1 for each two bytes that may begin a header, the first in the lower place.
var headerStarts = sync.OnceValue(func() *[1 << 16]uint8 {
	starts := new([1 << 16]uint8)
	for first := deflateMethod; first < 0x80; first += 16 {
		for second := range 256 {
			if isZlibHeader(byte(first), byte(second)) {
				starts[second<<8|first] = 1
			}
		}
	}
	for _, magic := range []string{gzipMagic, zipMagic} {
		starts[binary.LittleEndian.Uint16([]byte(magic))] = 1
	}
	return starts
})

// nextStart returns the first place from one on whose two bytes may begin a header, or else that of the last byte.
func nextStart(data []byte, at int) int {
	starts := headerStarts()
	for ; at+9 <= len(data); at += 8 {
		even, odd := load(data, at), load(data, at+1)
		found := starts[uint16(even)] | starts[uint16(even>>16)] | starts[uint16(even>>32)] | starts[even>>48] |
			starts[uint16(odd)] | starts[uint16(odd>>16)] | starts[uint16(odd>>32)] | starts[odd>>48]
		if found != 0 {
			break
		}
	}
	for at+1 < len(data) && starts[binary.LittleEndian.Uint16(data[at:])] == 0 {
		at++
	}
	return at
}

// header is what may stand at a place that nextStart has found.
type header struct {
	size     int // 0 if it is none; more than the data has if it is too soon to tell
	halvings int // of the window
}

func parseHeader(data []byte, at int) header {
	rest := data[at:]
	switch {
	case len(rest) == 1:
		if rest[0] == gzipMagic[0] || rest[0] == zipMagic[0] || rest[0]&0x8F == deflateMethod {
			return header{size: 2}
		}
	case rest[0] == gzipMagic[0]:
		return header{size: gzipHeaderSize(rest)}
	case rest[0] == zipMagic[0]:
		return header{size: zipHeaderSize(rest)}
	case !bytes.HasSuffix(data[:at], []byte("IDAT")): // A PNG's filtered pixels gain nothing.
		return header{size: 2, halvings: min(7-int(rest[0]>>4), maxHalvings)}
	}
	return header{}
}

func gzipHeaderSize(data []byte) int {
	const hasCheck, hasExtra, hasName, hasComment, reserved = 2, 4, 8, 16, 0xE0
	size := 10
	if len(data) < size+2 {
		return size + 2
	}
	flags := data[3]
	if !bytes.HasPrefix(data, []byte(gzipMagic)) || flags&reserved != 0 {
		return 0
	}
	if flags&hasExtra != 0 {
		size += 2 + int(binary.LittleEndian.Uint16(data[size:]))
	}
	for _, hasString := range []byte{hasName, hasComment} {
		if flags&hasString != 0 {
			text, _, _ := bytes.Cut(data[min(size, len(data)):min(maxHeader, len(data))], []byte{0})
			size = min(size+len(text)+1, maxHeader)
		}
	}
	return size + int(flags&hasCheck)
}

func zipHeaderSize(data []byte) int {
	const methodAt, nameSizeAt, extraSizeAt, size = 8, 26, 28, 30
	if len(data) < size {
		return size
	}
	field := func(at int) int { return int(binary.LittleEndian.Uint16(data[at:])) }
	if !bytes.HasPrefix(data, []byte(zipMagic)) || field(methodAt) != deflateMethod {
		return 0
	}
	return size + field(nameSizeAt) + field(extraSizeAt)
}
