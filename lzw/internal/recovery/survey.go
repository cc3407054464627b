package recovery

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/frame"
)

// A survey looks ahead by at most this much, which is enough to see past the
// longest block.
const (
	horizon  = frame.MaxBlockLength
	maxMarks = 1024
)

// survey finds the marks of a damaged file, in order. Where one record leads to
// the next it hops over the payloads, and elsewhere it tries every position.
type survey struct {
	window
	markParser
	marks      []mark // found, and not yet dealt with
	position   int64  // where the search goes on
	strangeEnd int64  // as in mark
	repaired   int64  // for the next mark
	effort     int64  // steps spent on following and repairing headers
	rewinder   *rewinder
}

// first returns the oldest mark, if the file has another.
func (s *survey) first() (mark, bool) {
	if len(s.marks) == 0 && !s.search(math.MaxInt64) {
		return mark{}, false
	}
	s.keep = s.marks[0].at
	return s.marks[0], true
}

// later returns the marks after the oldest, up to the horizon.
func (s *survey) later() []mark {
	for more := true; more && len(s.marks) < maxMarks; {
		more = s.search(s.marks[0].at + horizon)
	}
	return s.marks[1:]
}

// search adds the next mark, and reports whether there was one before limit.
func (s *survey) search(limit int64) bool {
	for ; s.position < limit; s.position++ {
		if len(s.marks) == 0 {
			s.keep = s.position
		}
		ahead := s.bytesAt(s.position, frame.MaxTrailerSize)
		if len(ahead) == 0 {
			break
		}
		if isMarkMarker(ahead[0]) {
			if m, ok := s.parseMark(ahead, s.position); ok {
				s.add(m)
				return true
			}
		}
		if ahead[0] != 0 {
			s.strangeEnd = s.position + 1
		}
	}
	return false
}

func (s *survey) add(m mark) {
	m.strangeEnd, m.repaired, s.repaired = s.strangeEnd, s.repaired, 0
	next, sequel := s.passParts(&m)
	m.end = m.origin() + next.Position
	leadsTo := func(later *mark) bool { return later.Place == next && m.isFollowedBy(later) }
	if later, ok := s.parseMark(s.bytesAt(m.end, frame.MaxTrailerSize), m.end); ok {
		m.linked = leadsTo(&later)
	} else if m.kind != endMark && sequel != frame.End {
		m.linked = s.repairHeader(m.end, leadsTo)
	}
	// Bytes may have dropped out of a block that leads nowhere, so the search goes on inside it.
	s.position += int64(m.size)
	if m.linked {
		s.position = m.end
	}
	s.marks = append(s.marks, m)
}

// passParts returns the place after the mark that was just parsed, and after any
// parts that continue it, with the last sequel.
func (s *survey) passParts(m *mark) (frame.Place, frame.Sequel) {
	if m.kind != blockMark {
		return m.next, m.sequel
	}
	var block frame.Tally
	for block.Add(&s.part); block.IsOpen() && s.afford(partSteps); block.Add(&s.part) {
		record := s.bytesAt(m.at+int64(block.Length), frame.MaxPartHeaderSize)
		if !s.part.Parse(record) || !block.Admits(&s.part, frame.MaxBlockSize) {
			break
		}
	}
	return m.Plus(block.Size, block.Length), block.Sequel
}

// partSteps is about what parsing a header costs, in steps of a rewinder.
const partSteps = 64

// afford keeps the survey's time linear in the file's size, whatever is forged.
// The rate lets every header of a file be repaired.
func (s *survey) afford(steps int) bool {
	if s.effort > 1<<26+frame.MaxPartHeaderSize*s.position {
		return false
	}
	s.effort += int64(steps)
	return true
}

// repairHeader looks for a block's header with one wrong byte at a position, and
// corrects it if the result is the wanted one. The wrong byte may have changed
// the header's size, so every size is tried.
func (s *survey) repairHeader(at int64, wanted func(*mark) bool) bool {
	if s.rewinder == nil {
		s.rewinder = newRewinder(crc32.MakeTable(crc32.Castagnoli))
	}
	record := s.bytesAt(at, frame.MaxPartHeaderSize)
	try := func(fix Fix) bool {
		record[fix.At] ^= fix.Flip
		if m, ok := s.parseMark(record, at); ok && m.kind == blockMark && wanted(&m) {
			s.repaired = at + int64(fix.At)
			return true
		}
		record[fix.At] ^= fix.Flip
		return false
	}
	for size := frame.MinBlockLength - 1; size <= min(len(record), frame.MaxPartHeaderSize) && s.afford(size); size++ {
		covered := size - 4
		syndrome := frame.Checksum(record[:covered]) ^ binary.LittleEndian.Uint32(record[covered:])
		if syndrome == 0 {
			continue
		}
		// A wrong byte in the check itself is the whole syndrome.
		inCheck := bits.TrailingZeros32(syndrome) / 8
		if flip := syndrome >> (8 * inCheck); flip < 256 && try(Fix{covered + inCheck, byte(flip)}) {
			return true
		}
		for fix := range s.rewinder.fixes(syndrome, covered) {
			if try(fix) {
				return true
			}
		}
	}
	return false
}
