package spec

import (
	"bytes"
	"encoding/binary"
	"slices"
)

const (
	indexMarker    = 0xC1
	endMarker      = 0xC2
	shortEndMarker = 0xC4
)

// decode returns the original bytes of a file, and adds the features that it
// uses to t: format/container.md, section 2.
func decode(file []byte, t tally) ([]byte, error) { return decodeWith(nil, file, t) }

// decodeWith is decode for a file that may need a dictionary.
func decodeWith(d *dictionary, file []byte, t tally) ([]byte, error) {
	return decodeGiven(given{dictionary: d}, file, t)
}

// given is what a decoder may need beside the file.
type given struct {
	dictionary *dictionary
	base       []byte
	onNote     func(note) // may be nil
}

func decodeGiven(g given, file []byte, t tally) (original []byte, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case breach:
			err = r
		default:
			panic(r)
		}
	}()
	return decodeFile(g, file, t, false), nil
}

func decodeFile(g given, file []byte, t tally, inLayer bool) (original []byte) {
	r, c := &byteReader{data: file}, counter{t, "container"}
	for {
		switch {
		case r.atLayer():
			must(!inLayer, "a layer has no layer in it")
			original = append(original, decodeFile(g, r.layer(counter{t, "parity"}), t, true)...)
		case r.atNote():
			n := r.note(counter{t, "notes"})
			must(n.kind != baseKind || len(bytes.Trim(file[r.pos:], "\x00")) > 0, "a stream follows the note on a base")
			if g.onNote != nil {
				g.onNote(n)
			}
		default:
			s := stream{byteReader: r, counter: c, start: r.pos, given: g}
			s.read()
			original = append(original, s.original...)
		}
		for r.pos < len(file) && r.peek() == 0 {
			r.u8()
			c.use("zero padding", 0)
		}
		if r.pos == len(file) {
			return original
		}
		c.use("joined streams", 0)
	}
}

// A stream is what has been read of one stream.
type stream struct {
	*byteReader
	counter
	start    int // in the file
	limit    int // of a block's original bytes
	original []byte
	sums     []byte // a u32 for each part: the checksum of its last piece
	blocks   int
	list     []listed // the blocks since the last index

	given
	needsDictionary bool
	far             *far // nil in version 2
}

type listed struct{ size, length int }

func (s *stream) read() {
	if s.atCompact() {
		s.compact()
		return
	}
	s.header()
	for s.peek() != endMarker && s.peek() != shortEndMarker {
		if len(s.list) == 1024 {
			s.trailer(indexMarker)
		}
		sequel := s.block()
		ends := s.peek() == endMarker || s.peek() == shortEndMarker
		must(sequel != 0 || !ends, "another block follows sequel 0")
		must(sequel != 2 || ends, "the end follows sequel 2")
		s.useIf(sequel == 1 && ends, "end after a flush")
		s.useIf(sequel == 1 && !ends, "block after a flush")
	}
	s.useIf(s.blocks == 0, "empty stream")
	s.useIf(len(s.list) == 1024, "end of 1,024 blocks")
	if s.blocks < 2 {
		s.trailer(shortEndMarker)
	} else {
		s.trailer(endMarker)
	}
}

func (s *stream) header() {
	must(string(s.take(4)) == "\x89LZW", "a stream starts with the magic")
	version, power := s.u8(), s.u8()
	must(version == 2 || version&0x7F == 3, "the version is 2, or has far copies")
	if version != 2 {
		power = s.farLimits(version, power)
	}
	if s.needsDictionary = power >= 0x80; s.needsDictionary {
		power -= 0x80
		must(power <= 23, "with a dictionary, the block limit is up to 23")
	}
	must(10 <= power && power <= 24, "the block limit is from 10 to 24")
	want := byte(crc(s.data[s.start:s.pos]))
	must(s.u8() == int(want), "the header check holds")
	s.limit = 1 << power
	s.use("block limit", power)
}

// mostInBlock returns the most original bytes that a block may hold.
func (s *stream) mostInBlock() int {
	if s.far != nil {
		return segmentSize
	}
	return s.limit
}

// place reads the offset and position of the record that began at start.
func (s *stream) place(start int) {
	s.expect(len(s.original), "a record gives its offset")
	s.expect(start-s.start, "a record gives its position")
}

func (s *stream) tag() {
	must(s.u32() == binary.LittleEndian.Uint32(s.sums), "the tag is the first part's checksum")
}

// trailer reads a trailer of the kind that is due: section 5.
func (s *stream) trailer(marker int) {
	start := s.pos
	must(s.u8() == marker, "a trailer is of the kind that is due")
	s.use("trailer", marker)
	s.place(start)
	if marker != shortEndMarker {
		s.tag()
		must(s.u32() == crc(s.sums), "the digest is the CRC of the parts' checksums")
		s.expect(len(s.list), "a trailer counts its blocks")
		for _, b := range s.list {
			s.expect(b.size, "a trailer lists each block's size")
			s.expect(b.length, "a trailer lists each block's length")
		}
	}
	s.check(start)
	footer := binary.AppendUvarint(nil, uint64(s.pos-start))
	slices.Reverse(footer)
	must(slices.Equal(s.take(int64(len(footer))), footer), "the footer is the trailer's length")
	s.use("bytes of footer", len(footer))
	s.list = nil
}
