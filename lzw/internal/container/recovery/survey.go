package recovery

import (
	"cmp"
	"math"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/frame"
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
	input
	markParser
	marks    []mark // found, and not yet dealt with
	position int64  // where the search goes on
	// strangeEnds are as in mark: now, and before each of the last few such bytes.
	strangeEnds [frame.HeaderSize + 1]int64
	repairs     []repair // for the next mark
	spentSteps  int64    // on following and repairing headers
	rewinder    *piece.Rewinder
	tester      compactTester

	atStart bool // only zeros lie between the search and the place where a stream should start
	// beforeBriefs are the block as it was before each of the last brief headers in a row.
	beforeBriefs []frame.Tally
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
		more = s.search(s.marks[0].at + s.lookahead())
	}
	return s.marks[1:]
}

// lookahead returns the horizon, or less under a limit on memory.
func (s *survey) lookahead() int64 { return min(horizon, cmp.Or(s.limit/4, horizon)) }

// resumeAt forgets what the search has found, and goes on at a position where a record should start.
func (s *survey) resumeAt(position int64) {
	s.marks, s.repairs = nil, nil
	s.position = position
	clear(s.strangeEnds[:])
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
		if mayBeginNoteMark(ahead) {
			if m, ok := s.noteMark(ahead); ok {
				s.add(m)
				return true
			}
		}
		if isMarkMarker(ahead[0]) {
			if m, ok := s.parseMark(ahead, s.position); ok {
				s.add(m)
				return true
			}
			if m, ok := s.compactMark(ahead); ok {
				s.add(m)
				return true
			}
			ahead = s.bytesAt(s.position, 1)
		}
		if ahead[0] != 0 {
			if s.atStart && s.repairFirstBlock() {
				s.position-- // The repaired header may start here.
				continue
			}
			copy(s.strangeEnds[1:], s.strangeEnds[:])
			s.strangeEnds[0] = s.position + 1
		}
	}
	return false
}

func (s *survey) add(m mark) {
	m.strangeEnd = s.strangeEnds[0]
	m.repairs, s.repairs = append(s.repairs, m.repairs...), nil
	// What stands in the place of a stream's header is a damaged one, and nothing strange.
	for i := 1; i < len(s.strangeEnds) && m.Place == frame.FirstPlace && m.strangeEnd > m.origin(); i++ {
		m.strangeEnd = s.strangeEnds[i]
	}
	if m.kind != compactMark && m.kind != noteMark {
		s.link(&m)
	}
	s.atStart = m.endsStream()
	// Bytes may have dropped out of a block that leads nowhere, so the search goes on inside it.
	s.position += int64(m.size)
	if m.linked {
		s.position = m.end
	}
	s.marks = append(s.marks, m)
}

// link finds the end of the mark that was just parsed, and whether the right record stands there.
func (s *survey) link(m *mark) {
	block := frame.Tally{Sequel: m.sequel, Length: m.size}
	if m.kind == blockMark {
		block.Add(&s.part)
	}
	for again := true; again; {
		s.passParts(m, &block)
		m.end = m.at + int64(block.Length)
		if later, ok := s.parseMark(s.bytesAt(m.end, frame.MaxTrailerSize), m.end); ok {
			m.linked = m.leadsTo(&later, &block)
			return
		}
		again = m.kind != endMark && s.repairNext(m, &block)
	}
}

// passParts adds to a block the parts that continue it.
func (s *survey) passParts(m *mark, block *frame.Tally) {
	s.beforeBriefs = s.beforeBriefs[:0]
	for ; block.IsOpen() && s.afford(partSteps); block.Add(&s.part) {
		record := s.bytesAt(m.at+int64(block.Length), frame.MaxPartHeaderSize)
		// Few brief headers are so large, and a false one may even have the right length.
		if s.part.Parse(record) && s.part.Brief && s.part.Size > frame.MaxBriefSize {
			s.repairAfter(m, block)
		}
		if !s.part.Parse(record) || !block.Admits(&s.part, frame.MaxBlockSize) {
			break
		}
		if !s.part.Brief {
			s.beforeBriefs = s.beforeBriefs[:0]
		} else {
			s.beforeBriefs = append(s.beforeBriefs[max(len(s.beforeBriefs)-maxFalseBriefs, 0):], *block)
		}
	}
}

const (
	// partSteps is about what parsing a header costs, in steps of a rewinder.
	partSteps = 64
	// freeSteps may be spent before the file has earned any. They take a fraction of a second.
	freeSteps = 1 << 26
)

// afford keeps the survey's time linear in the file's size, whatever is forged.
// The rate lets every header of a file be repaired.
func (s *survey) afford(steps int) bool {
	if s.spentSteps > freeSteps+frame.MaxPartHeaderSize*s.position {
		return false
	}
	s.spentSteps += int64(steps)
	return true
}
