package spec

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"slices"
	"sync"
)

// This file follows format/parity.md.

const groupSize = 8_388_608

func (r *byteReader) atLayer() bool { return bytes.HasPrefix(r.data[r.pos:], []byte("\x89LZW\x04")) }

// layer reads a layer, checks all its parity, and returns its data: section 1.
func (r *byteReader) layer(c counter) (data []byte) {
	start := r.pos
	r.take(5)
	percent := r.u8()
	must(1 <= percent && percent <= 50, "the percentage is from 1 to 50")
	want := byte(crc(r.data[start:r.pos]))
	must(r.u8() == int(want), "the layer's header check holds")

	length := r.dataLength(percent)
	last := lastGroup(length)
	c.useIf(last > 0, "several groups")
	for group := range last {
		data = append(data, r.take(int64((group+2)*groupSize-len(data)))...)
		r.record(percent, group, data[group*groupSize:][:groupSize])
	}
	data = append(data, r.take(int64(length-len(data)))...)
	r.record(percent+128, last, data[last*groupSize:])
	r.take(17)
	return data
}

func lastGroup(length int) int { return max((length-1)/groupSize-1, 0) }

// dataLength finds the footer of the layer whose header has just been read: section 2.
func (r *byteReader) dataLength(percent int) int {
	for at := r.pos; ; at++ {
		gap := bytes.Index(r.data[at:], []byte("PZL\x89"))
		must(gap >= 0, "a layer has a footer")
		at += gap
		footer := r.data[max(at-13, 0):at]
		if len(footer) < 13 || int(footer[8]) != percent || binary.LittleEndian.Uint32(footer[9:]) != crc(footer[:9]) ||
			binary.LittleEndian.Uint64(footer) > uint64(len(r.data)) {
			continue
		}
		length := int(binary.LittleEndian.Uint64(footer))
		last := lastGroup(length)
		records := last*shapeOf(groupSize, percent).recordLength() + shapeOf(length-last*groupSize,
			percent).recordLength()
		if r.pos+length+records == at-13 {
			return length
		}
	}
}

// A shape has the names of section 3.
type shape struct{ S, m, P, w, n, k, q, t int }

func shapeOf(size, percent int) (s shape) {
	up := func(a, b int) int { return (a + b - 1) / b }
	parity := max(up(size*percent, 100), min(6144, up(size, 8)), 1)
	most := int(256 * int64(parity) / int64(size+parity))
	wanted := min(max(parity/8704, 6), 256)
	s.S = max(wanted/most, 2)
	s.m = min(wanted/s.S, most)
	s.P = s.S * s.m
	s.w = max(up(parity, s.P), 32)
	s.n = up(size, s.w)
	s.k = max(up(s.n, s.S), 2)
	s.q = s.P / 3
	s.t = max(up(4*s.n, s.q), 1)
	return s
}

func (s shape) recordLength() int { return s.P * (22 + s.t + s.w) }

// record reads the packets of a group: sections 4 and 5.
func (r *byteReader) record(kind, number int, group []byte) {
	s := shapeOf(len(group), kind%128)
	var table []byte
	for slice := range slices.Chunk(group, s.w) {
		table = binary.LittleEndian.AppendUint32(table, crc32.ChecksumIEEE(slice))
	}
	tableShards := paddedShards(table, s.q, s.t)
	stripes := make([][][]byte, s.S)
	for i, slice := range paddedShards(group, s.k*s.S, s.w) {
		stripes[i%s.S] = append(stripes[i%s.S], slice)
	}
	digest := crc(group)
	for p := range s.P {
		start := r.pos
		must(string(r.take(4)) == "\x89LZP", "a packet starts with its magic")
		must(r.u8() == kind && int(r.u32()) == number && int(r.u32()) == len(group) && r.u8() == p,
			"a packet gives its kind, group, size and index")
		must(r.u32() == digest, "the digest is the group's CRC")
		must(bytes.Equal(r.take(int64(s.t)), shard(tableShards, p)), "a packet has its share of the table")
		must(bytes.Equal(r.take(int64(s.w)), shard(stripes[(s.n+p)%s.S], s.k+p/s.S)), "a packet has its parity")
		r.check(start)
	}
}

func paddedShards(data []byte, count, length int) [][]byte {
	padded := make([]byte, count*length)
	copy(padded, data)
	return slices.Collect(slices.Chunk(padded, length))
}

// shard returns shard r of the code that extends the given ones.
func shard(given [][]byte, r int) []byte {
	if r < len(given) {
		return given[r]
	}
	sum := make([]byte, len(given[0]))
	for c := range given {
		divided := &quotients()[r^c]
		for i, b := range given[c] {
			sum[i] ^= divided[b]
		}
	}
	return sum
}

// quotients()[d][b] is b divided by d in the field.
var quotients = sync.OnceValue(func() *[256][256]byte {
	var table [256][256]byte
	for d := 1; d < 256; d++ {
		for quotient := range 256 {
			product := 0
			for bit := 7; bit >= 0; bit-- {
				product = product<<1 ^ product>>7*0x11D ^ quotient>>bit&1*d
			}
			table[d][product] = byte(quotient)
		}
	}
	return &table
})
