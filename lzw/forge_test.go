package lzw_test

import (
	"encoding/binary"
	"hash/crc32"
	"slices"

	"github.com/plzw/plzw/lzw"
)

// This file writes both versions of the container from docs/format/container.md alone, and
// lets a test change any field before the check is put over it.

const pieceSize = 256 * kib

// The sequels.
const (
	sequelMore = iota
	sequelPause
	sequelEnd
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func crc(data []byte) uint32 { return crc32.Checksum(data, castagnoli) }

func u32(value uint32) []byte { return binary.LittleEndian.AppendUint32(nil, value) }

func varint[T int | int64](value T) []byte { return binary.AppendUvarint(nil, uint64(value)) }

// record is a header or trailer by its named fields, in order.
type record struct {
	names  []string
	fields map[string][]byte
}

func (r *record) put(name string, value ...byte) {
	if r.fields == nil {
		r.fields = map[string][]byte{}
	}
	if _, exists := r.fields[name]; !exists {
		r.names = append(r.names, name)
	}
	r.fields[name] = value
}

func (r *record) bytes() (all []byte) {
	for _, name := range r.names {
		all = append(all, r.fields[name]...)
	}
	return all
}

// forger writes one stream of stored parts.
type forger struct {
	file
	version byte
	// change, if set, is applied to the next record.
	change func(*record)

	blocks          int
	offset          int64
	tag             uint32
	checksums       []byte
	checksum        uint32   // of the current block so far
	group           [][2]int // the size and length of each block since the last index
	changedPayloads []byte   // if set, replaces those of the next part
}

func newForger(version, blockLog byte) *forger {
	header := append([]byte(lzw.Magic), version, blockLog)
	return &forger{version: version, file: file{packed: append(header, byte(crc(header)))}}
}

// with changes one field of the next record.
func (f *forger) with(name string, value ...byte) *forger {
	earlier := f.change
	f.change = func(r *record) {
		if earlier != nil {
			earlier(r)
		}
		if _, exists := r.fields[name]; !exists {
			panic("the record has no field " + name)
		}
		r.put(name, value...)
	}
	return f
}

// emit appends a record, and returns its length.
func (f *forger) emit(r *record, checked bool) int {
	if f.change != nil {
		f.change(r)
		f.change = nil
	}
	raw := r.bytes()
	if checked {
		raw = append(raw, u32(crc(raw))...)
	}
	f.packed = append(f.packed, raw...)
	return len(raw)
}

func masked(payload []byte, checksum uint32) []byte {
	key, result := u32(checksum|0x01010101), slices.Clone(payload)
	for i := range result {
		result[i] ^= key[i%4]
	}
	return result
}

// begin writes a block's first part.
func (f *forger) begin(sequel byte, data []byte) *forger {
	var r record
	placed := byte(min(f.blocks, 1))
	if f.version == 1 {
		r.put("marker", 0xB0+2*sequel+placed)
		r.put("scheme", 0)
		r.put("size", varint(len(data))...)
		r.put("saving", 0)
	} else {
		r.put("marker", 0xE4+8*placed+sequel)
		r.put("scheme")
		r.put("size", varint(len(data))...)
		r.put("length")
	}
	if placed == 1 {
		r.put("offset", varint(f.offset)...)
		r.put("position", varint(len(f.packed))...)
		r.put("tag", u32(f.tag)...)
	} else {
		f.tag = crc(data)
	}
	f.blocks, f.checksum, f.group = f.blocks+1, 0, append(f.group, [2]int{})
	return f.finishPart(&r, data, true)
}

// extend writes a later part with a full header.
func (f *forger) extend(sequel byte, data []byte) *forger {
	var r record
	r.put("marker", 0xF4+sequel)
	r.put("size", varint(len(data))...)
	r.put("length")
	return f.finishPart(&r, data, true)
}

// brief writes a later part with a brief header.
func (f *forger) brief(data []byte) *forger {
	var r record
	r.put("marker", byte(min(len(data), 0x7F)))
	if len(data) >= 0x7F {
		r.put("length", varint(len(data))...)
	}
	r.put("size", varint(len(data))...)
	return f.finishPart(&r, data, false)
}

func (f *forger) finishPart(r *record, data []byte, checked bool) *forger {
	size, located := pieceSize, checked && f.version == 2
	if !located {
		size = max(len(data), 1)
	}
	var pieces, payloads []byte
	for each := range slices.Chunk(data, size) {
		f.checksum = crc32.Update(f.checksum, castagnoli, each)
		payload := masked(each, f.checksum)
		pieces, payloads = append(pieces, u32(f.checksum)...), append(payloads, payload...)
		if located {
			pieces = append(pieces, u32(crc32.ChecksumIEEE(payload))...)
		}
	}
	if len(data) == 0 && !located {
		pieces = u32(f.checksum)
	}
	if f.changedPayloads != nil {
		payloads, f.changedPayloads = f.changedPayloads, nil
	}
	r.put("pieces", pieces...)
	listing := &f.group[len(f.group)-1]
	listing[0], listing[1] = listing[0]+len(data), listing[1]+f.emit(r, checked)+len(payloads)
	f.packed, f.original = append(f.packed, payloads...), append(f.original, data...)
	f.offset += int64(len(data))
	f.checksums = append(f.checksums, u32(f.checksum)...)
	return f
}

// claim writes a block's first part, whose header claims size compressed bytes
// for payloads of zeros.
func (f *forger) claim(scheme byte, size int, sequel byte) *forger {
	count := 1
	if f.version == 1 {
		f.with("saving", varint(size-10)...)
	} else {
		count = (size + pieceSize - 1) / pieceSize
		f.with("marker", 0xE0+8*byte(min(f.blocks, 1))+sequel).with("length", varint(10*count)...)
		f.with("pieces", append(slices.Repeat([]byte{10, 0, 0, 0, 0, 0, 0, 0, 0}, count-1), make([]byte, 8)...)...)
	}
	f.changedPayloads = make([]byte, 10*count)
	f.with("scheme", scheme).with("size", varint(size)...).begin(sequel, nil)
	f.group[len(f.group)-1][0] += size
	f.offset += int64(size)
	return f
}

func (f *forger) trailer(marker byte) *forger {
	var r record
	r.put("marker", marker)
	r.put("offset", varint(f.offset)...)
	r.put("position", varint(len(f.packed))...)
	if marker != 0xC4 {
		r.put("tag", u32(f.tag)...)
		r.put("digest", u32(crc(f.checksums))...)
		r.put("count", varint(len(f.group))...)
		r.put("list", listOf(f.group...)...)
	}
	footer := varint(f.emit(&r, true))
	slices.Reverse(footer)
	f.packed, f.group = append(f.packed, footer...), nil
	return f
}

func listOf(group ...[2]int) (list []byte) {
	for _, listing := range group {
		list = append(append(list, varint(listing[0])...), varint(listing[1])...)
	}
	return list
}

func (f *forger) index() *forger { return f.trailer(0xC1) }

func (f *forger) end() file {
	if f.blocks > 1 {
		return f.trailer(0xC2).file
	}
	return f.trailer(0xC4).file
}

// fill writes data in blocks of blockSize, with the indices that fall due
// between them. The last block has the given sequel.
func (f *forger) fill(data []byte, blockSize int, last byte) *forger {
	for len(data) > 0 {
		if len(f.group) == 1024 {
			f.index()
		}
		size, sequel := blockSize, byte(sequelMore)
		if len(data) <= size {
			size, sequel = len(data), last
		}
		f.begin(sequel, data[:size])
		data = data[size:]
	}
	return f
}

// storedFile returns a sound stream of either version.
func storedFile(version byte, data []byte, blockSize int) file {
	return newForger(version, 24).fill(data, blockSize, sequelEnd).end()
}
