package parity

import (
	"hash/crc32"
	"slices"
)

// search finds the lost slices that have moved to somewhere between two indices
// of the buffer. It looks only where no other slice has been found.
func (g *group) search(buffer []byte, from, to int) {
	s := g.newSearcher()
	if s == nil {
		return
	}
	// Added and dropped bytes may cancel out, so a gap is searched even if it is of the right length.
	found := slices.Clone(g.at)
	for i, at := range found {
		if at != nowhere {
			s.roll(buffer[:at], from)
			from = at + g.sizeOf(i)
		}
	}
	s.roll(buffer[:max(to, 0)], from)
}

// searchAmongFound looks for the lost slices everywhere from an index on. In data that repeats, others
// may have been found in their places. What it finds says nothing of where the data lies, so it keeps no index.
func (g *group) searchAmongFound(buffer []byte, from int) {
	if s := g.newSearcher(); s != nil {
		places := slices.Clone(g.at)
		s.roll(buffer, from)
		copy(g.at, places)
	}
}

// newSearcher returns nil if no slice of the full size is lost.
func (g *group) newSearcher() *searcher {
	wanted := map[uint32][]int{}
	for i, slice := range g.slices {
		if slice == nil && g.sizeOf(i) == g.SliceSize {
			wanted[g.checksum(i)] = append(wanted[g.checksum(i)], i)
		}
	}
	if len(wanted) == 0 {
		return nil
	}
	s := &searcher{group: g, wanted: wanted, roller: newRoller(g.SliceSize)}
	for checksum := range wanted {
		s.filter[checksum%filterSize] = true
	}
	return s
}

const filterSize = 1 << 16

type searcher struct {
	*group
	roller *roller
	wanted map[uint32][]int // the slices not yet tried, by checksum
	filter [filterSize]bool // says, far more quickly, that most checksums are not among them
}

// roll tries every place in buffer from an index on.
func (s *searcher) roll(buffer []byte, at int) {
	for at+s.SliceSize <= len(buffer) {
		checksum := sliceChecksum(buffer[at:][:s.SliceSize])
		for ; ; at++ {
			if s.filter[checksum%filterSize] {
				if end, ok := s.takeRun(buffer, at, checksum); ok {
					at = end
					break
				}
			}
			if at+s.SliceSize == len(buffer) {
				return
			}
			checksum = s.roller.next(checksum, buffer[at], buffer[at+s.SliceSize])
		}
	}
}

// takeRun takes the run of slices that has one with this checksum at an index, and
// returns the index after it. Among so many places, 32 bits often match by chance.
// So one slice alone is no run.
func (s *searcher) takeRun(buffer []byte, at int, checksum uint32) (end int, ok bool) {
	for len(s.wanted[checksum]) > 0 {
		i := s.wanted[checksum][0]
		// Each slice is tried once, which bounds the time. If it fails, a neighbour's run may yet take it.
		s.wanted[checksum] = s.wanted[checksum][1:]
		if s.slices[i] != nil || !s.matches(buffer, i+1, at+s.SliceSize) && !s.matches(buffer, i-1, at-s.SliceSize) {
			continue
		}
		for before := 1; s.claim(buffer, i-before, at-before*s.SliceSize); {
			before++
		}
		for ; s.claim(buffer, i, at); i++ {
			at += s.sizeOf(i)
		}
		return at, true
	}
	return 0, false
}

// roller moves a CRC-32 of a fixed number of bytes on by one. Element b is what
// the byte b, at the front of those bytes, leaves in the CRC of one more.
type roller [256]uint32

func newRoller(size int) *roller {
	var r roller
	message := make([]byte, size+1)
	ofZeros := sliceChecksum(message[1:])
	r[0] = sliceChecksum(message) ^ ofZeros
	// Apart from that constant, a CRC is linear.
	for bit := 1; bit < len(r); bit <<= 1 {
		message[0] = byte(bit)
		ofBit := sliceChecksum(message) ^ ofZeros ^ r[0]
		for lower := range bit {
			r[bit|lower] = r[lower] ^ ofBit
		}
	}
	return &r
}

func (r *roller) next(checksum uint32, leaving, entering byte) uint32 {
	register := ^checksum
	return ^(crc32.IEEETable[byte(register)^entering] ^ register>>8) ^ r[leaving]
}
