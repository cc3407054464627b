package memory

import (
	"encoding/binary"
	"math/bits"
)

// CommonPrefix returns how many bytes a and b begin with that are the same.
func CommonPrefix(a, b []byte) int {
	size, at := min(len(a), len(b)), 0
	for ; at+8 <= size; at += 8 {
		if differ := binary.LittleEndian.Uint64(a[at:at+8]) ^ binary.LittleEndian.Uint64(b[at:at+8]); differ != 0 {
			return at + bits.TrailingZeros64(differ)/8
		}
	}
	for at < size && a[at] == b[at] {
		at++
	}
	return at
}

// CopyEarlier fills data[from:] with the bytes a distance before, which may be among those that it fills.
// It writes nothing past the end of data.
func CopyEarlier(data []byte, from, distance int) {
	for source := from - distance; from < len(data); {
		from += copy(data[from:], data[source:from])
	}
}
