package recovery

import (
	"bytes"
	"hash/crc32"
	"slices"
)

// A transfer that fails may leave bytes twice: the start of a file before all of it, or its last sector
// after it. Their records are sound, and would pass for a joined stream. This file passes over them,
// and calls that harmless only if the bytes are shown to be the same.

// attempt is a stretch of the file that a transfer may have given up on. It outlives its bytes.
type attempt struct {
	start, end int64
	// This is not CRC-32C, to which all records of one length look alike, as they end in their own.
	checksum uint32
}

// The places at which a transfer may have begun.
const (
	fromLastCut = iota // or from the file's start
	fromStream
	attemptCount
)

// extend returns a up to end. The input must still hold what that adds.
func (in *input) extend(a attempt, end int64) attempt {
	if end > a.end {
		a.checksum = crc32.Update(a.checksum, crc32.IEEETable, in.buffer[a.end-in.start:end-in.start])
		a.end = end
	}
	return a
}

// passRestart reports whether a transfer broke off at the oldest mark, and began again. The survey
// then goes on in the second attempt, at the first record that has not been accepted.
func (s *salvage) passRestart(m *mark) bool {
	restart, ok := s.startAfterCut(m)
	if !ok {
		return false
	}
	resume, attempts := min(s.acceptedEnd, m.at), s.attempts
	// A comparison may drop bytes from the input, so every attempt takes in its own before the first.
	for i := range attempts {
		attempts[i] = s.extend(attempts[i], restart)
		s.attempts[i] = attempt{start: restart, end: restart}
	}
	for _, a := range attempts {
		// Without a block, an attempt is the same as the start of any other stream.
		if a.start > min(resume, s.lastBlockAt) || !s.isRepeated(a) {
			continue
		}
		s.to.Damaged(a.start)
		s.moveOn(restart - a.start)
		s.resumeAt(resume + restart - a.start)
		return true
	}
	return false
}

// startAfterCut returns where a file may start, if that is at or inside the oldest mark, and follows a cut.
func (s *salvage) startAfterCut(m *mark) (position int64, ok bool) {
	if m.startsFile() {
		return m.at, (s.open || m.strangeEnd > s.acceptedEnd) && m.at > s.attempts[fromLastCut].start
	}
	if m.linked || m.endsStream() || len(s.marks) == 1 && !s.search(m.at+s.lookahead()) {
		return 0, false
	}
	return s.marks[1].at, s.marks[1].startsFile()
}

// isRepeated reports whether the same bytes follow a. It says no if they reach too far to tell.
func (s *survey) isRepeated(a attempt) bool {
	length := a.end - a.start
	if length > s.lookahead() {
		return false
	}
	again := s.bytesAt(a.end, int(length))
	return int64(len(again)) >= length && crc32.ChecksumIEEE(again[:length]) == a.checksum
}

// moveOn takes all that has been accepted to stand so many bytes later.
func (s *salvage) moveOn(distance int64) {
	s.last.at += distance
	s.acceptedEnd += distance
	s.unexplainedEnd = min(s.unexplainedEnd+distance, s.acceptedEnd)
}

// repeatedEnd returns the copy of the last stream's end that the oldest mark is, or leads to.
func (s *salvage) repeatedEnd(m *mark) (mark, bool) {
	startsInLast := m.origin() > s.last.origin() && m.origin() < s.last.end
	if s.last.kind != endMark || !startsInLast {
		return mark{}, false
	}
	isSame := func(end mark) bool {
		return end.kind == endMark && end.Place == s.last.Place && end.tag == s.last.tag && end.digest == s.last.digest
	}
	if isSame(*m) {
		return *m, true
	}
	// Only the digest can tell that the blocks on the way hold nothing new, and a short end has none.
	later := s.later()
	i := slices.IndexFunc(later, func(end mark) bool { return isSame(end) && end.tagged && m.isFollowedBy(&end) })
	if i < 0 {
		return mark{}, false
	}
	return later[i], true
}

// takeRepeat accounts for the bytes from the last stream's end to that of its copy.
func (s *salvage) takeRepeat(end mark) error {
	var err error
	if length := end.at - s.last.at; 2*length <= hindsight && s.endsTwice(s.last.end, length) {
		s.to.Damaged(s.last.end)
	} else {
		err = s.lose(UnknownLength) // They may be the remains of another stream.
	}
	s.last = end
	s.acceptedEnd, s.skipUntil = end.end, end.end
	return err
}

// endsTwice reports whether the bytes after a position, but for padding, repeat those before it.
// The input must hold them.
func (s *survey) endsTwice(position, length int64) bool {
	before, after := s.buffer[:position-s.start], s.buffer[position-s.start:][:length]
	return bytes.HasSuffix(before, bytes.TrimLeft(after, "\x00"))
}
