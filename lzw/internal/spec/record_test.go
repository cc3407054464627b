package spec

import (
	"encoding/binary"
	"hash/crc32"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func crc(data []byte) uint32 { return crc32.Checksum(data, castagnoli) }

// A byteReader reads the fields of the container: format/container.md, section 1.
type byteReader struct {
	data []byte
	pos  int
}

func (r *byteReader) take(n int64) []byte {
	must(n <= int64(len(r.data)-r.pos), "a stream is whole")
	r.pos += int(n)
	return r.data[r.pos-int(n) : r.pos]
}

func (r *byteReader) peek() int {
	must(r.pos < len(r.data), "a stream is whole")
	return int(r.data[r.pos])
}

func (r *byteReader) u8() int { return int(r.take(1)[0]) }

func (r *byteReader) u32() uint32 { return binary.LittleEndian.Uint32(r.take(4)) }

func (r *byteReader) varint() int64 {
	var v int64
	for shift := 0; ; shift += 7 {
		b := r.u8()
		must(shift < 56 || b < 1<<6, "a varint is below 2^62")
		v |= int64(b&0x7F) << shift
		if b < 0x80 {
			must(b != 0 || shift == 0, "a varint is in its shortest form")
			return v
		}
	}
}

// expect reads a varint that must have the given value.
func (r *byteReader) expect(value int, rule string) { must(r.varint() == int64(value), rule) }

// check reads the check of the record that began at start.
func (r *byteReader) check(start int) {
	want := crc(r.data[start:r.pos])
	must(r.u32() == want, "a check is the CRC of its record")
}
