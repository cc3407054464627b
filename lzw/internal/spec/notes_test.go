package spec

import (
	"bytes"
	"encoding/binary"
)

// This file follows format/notes.md.

const baseKind = 2

type note struct {
	kind uint32
	data []byte
}

func (r *byteReader) atNote() bool { return bytes.HasPrefix(r.data[r.pos:], []byte("\x89LZW\x05")) }

// note reads a note: section 1.
func (r *byteReader) note(c counter) note {
	start := r.pos
	r.take(5)
	must(r.u8() == 0, "the byte after a note's version is 0")
	want := byte(crc(r.data[start:r.pos]))
	must(r.u8() == int(want), "the note's header check holds")

	label := r.label(0xC8)
	must(label.size <= 4_194_304, "a note has up to 4 MiB")
	key := binary.LittleEndian.AppendUint32(nil, label.checksum|0x01010101)
	n := note{kind: label.kind}
	for i, masked := range r.take(int64(label.size)) {
		n.data = append(n.data, masked^key[i%4])
	}
	must(crc(n.data) == label.checksum, "a note's checksum holds")
	must(r.label(0xC9) == label, "a note's labels agree")
	must(string(r.take(4)) == "NZL\x89", "a note ends with its magic")
	c.use("kind", int(n.kind))
	return n
}

type label struct{ kind, size, checksum, locator uint32 }

func (r *byteReader) label(marker int) label {
	start := r.pos
	must(r.u8() == marker, "a label has its marker")
	l := label{kind: r.u32(), size: r.u32(), checksum: r.u32(), locator: r.u32()}
	r.check(start)
	return l
}

// base reads the data of a note on a base: section 2. It is only advice, so ok tells whether it is well formed.
func (n note) base() (size uint64, hash, name []byte, ok bool) {
	if len(n.data) < 40 || len(n.data) > 40+255 {
		return 0, nil, nil, false
	}
	size = binary.LittleEndian.Uint64(n.data)
	return size, n.data[8:40], n.data[40:], size < 1<<63
}
