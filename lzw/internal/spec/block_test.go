package spec

import (
	"encoding/binary"
	"hash/crc32"
)

const pieceSize = 262144

// A method decodes the pieces of one block, in order.
type method interface {
	piece(payload []byte, size int) []byte
}

type storedMethod struct{}

func (storedMethod) piece(payload []byte, _ int) []byte { return payload }

func newMethod(t tally, scheme int) method {
	switch scheme {
	case 0x01:
		return newPrefix(t, "prefix")
	case 0x02:
		return newPrefix(t, "context")
	case 0x03, 0x04, 0x05, 0x06:
		p := newMethod(t, scheme-2).(*prefix)
		p.hasSpans = true
		return p
	case 0x07, 0x08:
		return newInflater(t, scheme, 0)
	}
	must(0x80 <= scheme && scheme < 0xC0, "the scheme is neither 0 nor reserved")
	return newClassic(t, (scheme-0x80)/16, scheme%16+9)
}

// A block is what has been read of one block.
type block struct {
	method      method
	stored      bool
	size, parts int
	checksum    uint32
}

// A piece is what a part's header says of one piece.
type piece struct {
	size     int
	length   int64
	checksum uint32
}

func isBrief(marker int) bool { return 0x01 <= marker && marker <= 0x7F }

func startsLaterPart(marker int) bool { return isBrief(marker) || 0xF0 <= marker && marker < 0xF8 }

// block reads a block, and returns the sequel of its last part.
func (s *stream) block() (sequel int) {
	start := s.pos
	var b block
	for b.parts == 0 || sequel == 1 && startsLaterPart(s.peek()) {
		var pieces []piece
		if b.parts > 0 && isBrief(s.peek()) {
			pieces = []piece{s.briefHeader(&b)}
		} else {
			pieces, sequel = s.fullHeader(&b)
		}
		for _, p := range pieces {
			s.piece(&b, p)
		}
		s.sums = binary.LittleEndian.AppendUint32(s.sums, b.checksum)
		b.parts++
		must(b.parts <= 65536, "a block has up to 65,536 parts")
	}
	s.useIf(b.size == s.limit, "full block")
	s.blocks++
	s.list = append(s.list, listed{b.size, s.pos - start})
	return sequel
}

// fullHeader reads a part's full header: format/container.md, section 3.1.
func (s *stream) fullHeader(b *block) (pieces []piece, sequel int) {
	start := s.pos
	role := 2
	if b.parts == 0 {
		role = min(s.blocks, 1)
	}
	marker := s.u8()
	flags := marker - (0xE0 + 8*role)
	must(0 <= flags && flags < 8 && flags%4 < 3, "a part's marker has its role, and a sequel")
	s.use("marker", marker)
	stored := flags/4 == 1
	switch {
	case role == 2:
		must(stored == b.stored, "all of a block's parts are stored, or none")
	case stored:
		must(!s.needsDictionary, "a stream that needs a dictionary has no stored block")
		must(s.far == nil, "with far copies, no block is stored")
		b.method, b.stored = storedMethod{}, true
	case s.far != nil:
		b.method = s.far.beginBlock(s.u8(), len(s.original))
	default:
		b.method = s.methodOf(s.u8())
	}
	if z, ok := b.method.(*inflater); ok {
		z.blockLimit = s.limit
	}

	size := s.varint()
	must(1 <= size && size <= int64(s.mostInBlock()), "a part's size is from 1 to the block limit")
	length := size
	if !stored {
		length = s.varint()
	}
	if role == 1 {
		s.place(start)
		s.tag()
	}
	for left := int(size); left > 0; left -= pieceSize {
		p := piece{size: min(left, pieceSize), length: length}
		switch {
		case stored:
			p.length = int64(p.size)
		case left > pieceSize:
			p.length = s.varint()
		}
		must(p.length <= length, "a part's length is the sum of its payloads'")
		length -= p.length
		p.checksum = s.u32()
		s.u32() // the locator
		pieces = append(pieces, p)
	}
	s.check(start)
	s.useIf(len(pieces) > 1 && stored, "several stored pieces")
	s.useIf(len(pieces) > 1 && !stored, "several pieces")
	return pieces, flags % 4
}

// briefHeader reads a part's brief header: section 3.2.
func (s *stream) briefHeader(b *block) piece {
	length := int64(s.u8())
	if length == 0x7F {
		length = s.varint()
		must(127 <= length && length <= 4096, "a brief header's long length is from 127 to 4,096")
	}
	size := s.varint()
	must(1 <= size && size <= pieceSize, "a brief header's size is that of one piece")
	if b.stored {
		must(size == length, "a stored payload is as long as its piece")
		s.use("stored brief length", int(length))
	} else {
		s.use("brief length", int(length))
	}
	return piece{int(size), length, s.u32()}
}

// piece unmasks, decodes and checks a payload: section 4.
func (s *stream) piece(b *block, p piece) {
	must(1 <= p.length && p.length <= int64(p.size+p.size/8192+16), "a payload's length is within bounds")
	b.size += p.size
	must(b.size <= s.mostInBlock(), "a block is within the block limit")

	key := binary.LittleEndian.AppendUint32(nil, p.checksum|0x01010101)
	var payload []byte
	for i, masked := range s.take(p.length) {
		payload = append(payload, masked^key[i%4])
	}
	if s.far != nil {
		s.original = append(s.original, s.far.piece(b, p, payload, s.limit)...)
		return
	}
	original := b.method.piece(payload, p.size)
	must(len(original) == p.size, "a piece has exactly its size")
	b.checksum = crc32.Update(b.checksum, castagnoli, original)
	must(b.checksum == p.checksum, "a checksum is the CRC of the block so far")
	s.original = append(s.original, original...)
}
