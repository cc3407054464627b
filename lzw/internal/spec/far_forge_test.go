package spec

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
)

// A bitWriter is the twin of bitReader, with a byte for each bit.
type bitWriter []byte

func (w *bitWriter) bits(value, count int) {
	for i := count - 1; i >= 0; i-- {
		*w = append(*w, byte(value>>i&1))
	}
}

func (w *bitWriter) golomb(value, k int) { w.bits(value+1<<k, 2*width(value+1<<k)-1-k) }

func (w *bitWriter) flat(value, n int) {
	k := width(n) - 1
	if short := 1<<(k+1) - n; value >= short {
		value, k = value+short, k+1
	}
	w.bits(value, k)
}

// bytes pads the bits with a filler, and packs them.
func (w *bitWriter) bytes(filler int) []byte {
	w.bits(filler, -len(*w)&7)
	packed := make([]byte, len(*w)/8)
	for i, bit := range *w {
		packed[i/8] |= bit << (7 - i%8)
	}
	return packed
}

// A forgedPiece is the fields of a piece with far copies, which may break the rules.
type forgedPiece struct {
	sources     []forgedSource
	g, l        int
	copies      []forgedCopy
	padding     int
	kept, stray []byte // Stray bytes follow the payload.
	sizeError   int
	sumError    uint32
}

type forgedSource struct {
	name   int64
	extent int
	copied []byte // what its checksum is of
}

// A forgedCopy has x for the field f of origin 2 as well.
type forgedCopy struct{ gap, length, origin, source, x int }

func appendVarint[T int | int64](to []byte, value T) []byte {
	return binary.AppendUvarint(to, uint64(value))
}

var appendU32 = binary.LittleEndian.AppendUint32

func (p forgedPiece) size() int {
	size := len(p.kept) + p.sizeError
	for _, c := range p.copies {
		size += c.length
	}
	return size
}

func (p forgedPiece) list() []byte {
	list := appendVarint(nil, len(p.sources))
	if len(p.sources) == 0 {
		return list
	}
	for _, s := range p.sources {
		list = appendU32(appendVarint(appendVarint(list, s.name), s.extent), crc(s.copied))
	}
	var w bitWriter
	w.golomb(len(p.copies)-1, 1)
	w.bits(p.g<<4|p.l, 8)
	for _, c := range p.copies {
		w.golomb(c.gap, p.g)
		w.golomb(c.length-8, p.l)
		w.bits(min(3-c.origin, 1), min(c.origin+1, 3))
		switch c.origin {
		case 2:
			w.golomb(c.x, 5)
		case 3:
			w.flat(c.source, len(p.sources))
			w.flat(c.x, max(p.sources[c.source].extent-c.length+1, 1))
		}
	}
	return append(list, w.bytes(p.padding)...)
}

// A forgedStream has a part for each piece, and a restart for each piece's kept bytes.
type forgedStream struct {
	version, limits, scheme byte // Scheme 0 stands for stored blocks.
	blocks                  [][]forgedPiece
}

// A forger is what has been written of a forgedStream.
type forger struct {
	forgedStream
	file, sums []byte
	offset     int
	list       []listed
}

func (s forgedStream) bytes() []byte {
	f := forger{forgedStream: s, file: append([]byte("\x89LZW"), s.version, s.limits)}
	f.file = append(f.file, byte(crc(f.file)))
	for i, pieces := range s.blocks {
		if len(f.list) == 1024 {
			f.trailer(indexMarker)
		}
		offset, position := f.offset, len(f.file)
		role, checksum := min(i, 1), uint32(0)
		for _, p := range pieces {
			role, checksum = 2, f.part(p, role, checksum)
		}
		f.list = append(f.list, listed{f.offset - offset, len(f.file) - position})
	}
	if len(s.blocks) < 2 {
		f.trailer(shortEndMarker)
	} else {
		f.trailer(endMarker)
	}
	return f.file
}

// part writes a flushed part, and returns the block's checksum after it.
func (f *forger) part(p forgedPiece, role int, checksum uint32) uint32 {
	payload := p.list()
	checksum = crc32.Update(checksum, castagnoli, slices.Concat(payload, p.kept)) ^ p.sumError
	if len(p.kept) > 0 {
		payload = slices.Concat(payload, []byte{0}, p.kept)
	}
	payload = append(payload, p.stray...)

	header := []byte{byte(0xE1 + 8*role)}
	if f.scheme == 0 {
		payload, checksum = slices.Clone(p.kept), crc(p.kept)
		header = appendVarint([]byte{header[0] + 4}, len(payload))
	} else {
		if role < 2 {
			header = append(header, f.scheme)
		}
		header = appendVarint(appendVarint(header, p.size()), len(payload))
	}
	if role == 1 {
		header = append(f.place(header), f.sums[:4]...)
	}
	for i := range payload {
		payload[i] ^= byte(checksum>>(i%4*8)) | 1
	}
	header = appendU32(appendU32(header, checksum), crc32.ChecksumIEEE(payload))
	f.file = append(append(f.file, appendU32(header, crc(header))...), payload...)
	f.sums = appendU32(f.sums, checksum)
	f.offset += p.size()
	return checksum
}

func (f *forger) place(record []byte) []byte {
	return appendVarint(appendVarint(record, f.offset), len(f.file))
}

func (f *forger) trailer(marker byte) {
	record := f.place([]byte{marker})
	if marker != shortEndMarker {
		record = appendVarint(appendU32(append(record, f.sums[:4]...), crc(f.sums)), len(f.list))
		for _, b := range f.list {
			record = appendVarint(appendVarint(record, b.size), b.length)
		}
	}
	record = appendU32(record, crc(record))
	footer := appendVarint(nil, len(record))
	slices.Reverse(footer)
	f.file, f.list = append(append(f.file, record...), footer...), nil
}
