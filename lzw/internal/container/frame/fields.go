package frame

import (
	"encoding/binary"
	"errors"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// maxCount bounds every offset and position, so that sums of two cannot overflow.
const maxCount = 1<<62 - 1

var (
	errShort     = errors.New("record continues")
	errMalformed = errors.New("record is damaged")
)

// fields takes a record apart. After the first fault every field reads as
// zero, so a parser checks err once, at its end.
type fields struct {
	record []byte
	used   int
	err    error
	// With errShort, parsing needs a record of this many bytes to get further.
	needed int
	// The fields so far show that header and payloads are at least this long.
	certain int
}

// atLeast notes a lower bound on the part's length, so that a reader can fetch
// the rest of its header at once and yet not read past it.
func (f *fields) atLeast(length int) {
	if f.err == nil {
		f.certain = length
	}
}

func (f *fields) reject(malformed bool) {
	if malformed && f.err == nil {
		f.err = errMalformed
	}
}

func (f *fields) take(n int) []byte {
	if f.err == nil && f.used+n > len(f.record) {
		f.err, f.needed = errShort, f.used+n
	}
	if f.err != nil {
		return nil
	}
	f.used += n
	return f.record[f.used-n : f.used]
}

func (f *fields) byte() byte {
	if b := f.take(1); b != nil {
		return b[0]
	}
	return 0
}

func (f *fields) uint32() uint32 {
	if b := f.take(4); b != nil {
		return binary.LittleEndian.Uint32(b)
	}
	return 0
}

// varint reads a number of at most limit, which must be in its shortest form.
func (f *fields) varint(limit int64) int64 {
	var value int64
	for shift := 0; shift < 63; shift += 7 {
		b := f.byte()
		value |= int64(b&0x7f) << shift
		if b < 0x80 {
			f.reject(value > limit || b == 0 && shift > 0)
			if f.err != nil {
				return 0
			}
			return value
		}
	}
	f.reject(true)
	return 0
}

// check reads a checksum of all the fields before it.
func (f *fields) check() {
	covered := f.record[:f.used]
	if sum := f.uint32(); f.err == nil {
		f.reject(sum != piece.Checksum(covered))
	}
}

func appendVarint(dst []byte, value int64) []byte {
	return binary.AppendUvarint(dst, uint64(value))
}

func varintLen(value int64) int { return (bits.Len64(uint64(value)|1) + 6) / 7 }

// appendCheck closes the record that begins at dst[start].
func appendCheck(dst []byte, start int) []byte {
	return binary.LittleEndian.AppendUint32(dst, piece.Checksum(dst[start:]))
}
