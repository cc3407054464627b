package recovery

import "github.com/plzw/plzw/lzw/internal/container/frame"

// A failing disk can put a sector of some other place, or of another file, in
// the middle of a stream. The records in it pass their checks, so only their
// neighbours can tell that they are strays. This file holds that vote.

// isStray reports whether the oldest mark should be ignored. If it is a block,
// checkedLength is the length of its start whose checksums hold.
func (s *salvage) isStray(m *mark, checkedLength int) bool {
	begun := s.open && s.last.kind != headerMark
	if begun && s.last.isFollowedBy(m) {
		return false
	}
	later := s.later()
	if begun {
		for i := range later {
			// The stream goes on beyond m. So m counts only if it fills a part of the gap.
			if resumed := &later[i]; s.last.isFollowedBy(resumed) {
				ours := checkedLength > 0 && m.tag == s.ledger.Tag && m.origin() < s.acceptedEnd
				return !ours || m.next.Offset > resumed.Offset
			}
		}
	}
	if start, ok := s.dueOrigin(); ok && isOutvoted(m, checkedLength, later, start) {
		return true
	}
	return checkedLength == 0 && !hasWitness(m, later) && !s.isPlausible(m, len(later) == 0)
}

// dueOrigin returns where a stream that has shown no block yet should start.
func (s *salvage) dueOrigin() (int64, bool) {
	if s.open && s.last.kind == headerMark {
		return s.last.at, true
	}
	return s.streamEnd(), !s.open || s.sequel == frame.End
}

// isOutvoted reports whether m and its followers lie at the start of some other
// stream, which begins at origin and covers more of the file than they do.
func isOutvoted(m *mark, checkedLength int, later []mark, origin int64) bool {
	ownEnd, rivalEnd := m.at+int64(checkedLength), m.at
	own := m // A stream's header has no tag, so its followers speak for it.
	for i := range later {
		if other := &later[i]; m.isFollowedBy(other) {
			ownEnd = max(ownEnd, other.at)
			if !own.tagged {
				own = other
			}
		} else if other.origin() == origin && !own.sharesStreamWith(other) {
			rivalEnd = other.at
		}
	}
	return rivalEnd-ownEnd > max(ownEnd-origin, 0)
}

// hasWitness reports whether a later mark agrees with m. A stream's header and
// its first block share a sector, so that block is no witness for the header.
func hasWitness(m *mark, later []mark) bool {
	for i := range later {
		if other := &later[i]; m.isFollowedBy(other) && (other.kind != blockMark || other.Offset > 0) {
			return true
		}
	}
	return false
}

// isPlausible judges a mark for which neither a checksum nor a later mark speaks.
func (s *salvage) isPlausible(m *mark, isLast bool) bool {
	ours := s.open && (!m.tagged || s.shares(m.tag))
	switch {
	case m.kind != headerMark && (ours && m.Place == s.ledger.Place || s.open && s.last.isFollowedBy(m)):
		return true
	case m.kind == noteMark:
		return true
	case m.kind == blockMark:
		return !s.open && isLast
	}
	// A header or trailer is believed, unless it stands where the open stream has other bytes.
	return ours && m.tagged || !s.open || m.at+int64(m.size) > s.acceptedEnd
}

// isStale reports whether m repeats a part of the open stream that has been dealt with.
func (s *salvage) isStale(m *mark) bool {
	return s.open && s.tagged && m.tagged && m.tag == s.ledger.Tag && m.Offset < s.ledger.Offset &&
		m.origin() < s.acceptedEnd
}

// sharesStreamWith reports whether a later mark claims to be of m's stream, though
// bytes may have dropped out between them. It then speaks for no rival stream.
func (m *mark) sharesStreamWith(later *mark) bool {
	return later.origin() <= m.origin() && m.tagged && later.tagged && m.tag == later.tag
}
