package recovery

import (
	"bytes"

	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// This file accounts for what lies between two records that a salvage accepts:
// nothing, harmless damage, or a loss of known or unknown length.

// The losses of known length may come to fillAllowance, for what was cut out of the file, and fillRatio
// for each byte of it so far, which is more than a byte of format version 2 can hold. So forged
// offsets and sizes cannot fill a disk.
const fillAllowance, fillRatio = 1 << 30, 1 << 15

// shares reports whether the open stream may have this tag.
func (s *salvage) shares(tag uint32) bool { return !s.tagged || tag == s.ledger.Tag }

// isRegular reports whether m is just what a Reader would want next.
func (s *salvage) isRegular(m *mark) bool {
	if m.at != s.acceptedEnd || m.Place != s.ledger.Place {
		return false
	}
	if m.kind == blockMark {
		return (s.header == frame.Header{} || s.header.Fits(&s.block.Parts[0])) && !s.ledger.IndexDue()
	}
	if !s.gapless {
		return true // The ledger does not know the trailer.
	}
	ledger := s.ledger
	if m.kind == indexMark {
		return s.sequel != frame.End && bytes.HasPrefix(s.bytesAt(m.at, m.size), ledger.AppendIndex(nil))
	}
	return s.sequel != frame.More && bytes.HasPrefix(s.bytesAt(m.at, m.size), ledger.AppendEnd(nil))
}

// endFollows reports whether the open stream's end comes next, with one wrong byte at most.
func (s *salvage) endFollows() bool {
	want := s.ledger.AppendEnd(nil)
	got := s.bytesAt(s.acceptedEnd, len(want))
	missing := max(len(want)-len(got), 0)
	return missing+len(differences(got, want[:len(want)-missing], 0)) <= 1
}

// accountForGap accounts for all that lies between the last record and m, which may
// belong to the open stream, or cannot.
func (s *salvage) accountForGap(m *mark, mayBelong bool) error {
	fits := s.open && mayBelong && m.Offset >= s.ledger.Offset
	regular := fits && s.isRegular(m)
	damage := min(s.acceptedEnd, m.at)
	var err error
	switch {
	case fits && m.origin() < s.acceptedEnd:
	case fits && m.Place == s.ledger.Place:
		// The stream goes on, after enough foreign bytes to have been another.
		err = s.lose(UnknownLength)
	default:
		regular = s.repairStreamHeader(m)
		err, damage = s.enterStream(m.origin(), regular), max(m.origin(), 0)
	}
	missing := m.Offset - s.ledger.Offset
	s.ledger.Place = m.Place
	if missing > 0 && err == nil {
		s.gapless = false
		err = s.lose(missing)
	}
	if !regular && !s.lost {
		s.to.Damaged(damage)
	}
	s.lost = false
	return err
}

func (s *salvage) enterStream(start int64, hasHeader bool) error {
	err := s.leaveStream(start, hasHeader)
	if s.last.isNoteHead() && start < s.acceptedEnd && err == nil {
		// The note has lost its end, and whole streams may have gone with it.
		err = s.lose(UnknownLength)
	}
	s.streamIsDue = false
	s.ledger.Reset()
	s.header = frame.Header{}
	s.found, s.open = true, true
	s.tagged = false
	s.gapless = true
	s.sequel = frame.Pause
	return err
}

// passWhole notes a record that stands between streams, or is all of one.
func (s *salvage) passWhole(m *mark) {
	s.open, s.lost = false, false
	s.acceptedEnd = m.end
}

// leaveStream reports a loss unless the bytes before next are all accounted for.
// isIntact says that no damage begins there.
func (s *salvage) leaveStream(next int64, isIntact bool) error {
	// Zeros that run on from damage are not padding for certain.
	isDoubtful := (s.open || s.last.isNoteHead() || !isIntact) && next-s.streamEnd() >= layer.ShortestStream
	for ; len(s.streams.Doubts) > 0 && s.streams.Doubts[0] <= next; s.streams.Doubts = s.streams.Doubts[1:] {
		isDoubtful = isDoubtful || !s.hasLoss // A loss in the stream is reason enough for parity not to fit.
	}
	var err error
	if isDoubtful || s.open && s.sequel != frame.End || min(s.unexplainedEnd, next) > s.streamEnd() {
		err = s.lose(UnknownLength)
	} else if s.open && !s.lost {
		s.to.Damaged(s.acceptedEnd)
	}
	s.hasLoss = false
	return err
}

// streamEnd returns where the last stream ends, if no block of it is still to come.
func (s *salvage) streamEnd() int64 {
	if s.open && s.sequel == frame.End {
		return s.acceptedEnd + int64(len(s.ledger.AppendEnd(nil)))
	}
	return s.acceptedEnd
}

func (s *salvage) lose(length int64) error {
	s.lost, s.hasLoss = true, true
	if (s.filledBytes+length-fillAllowance)/fillRatio > s.keep {
		length = UnknownLength
	}
	s.filledBytes += max(length, 0)
	return s.to.Lose(length)
}
