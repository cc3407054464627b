package recovery

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// This file repairs the records that stand around a stream's blocks. No original bytes depend on them.

// repairTrailer accepts the index or end that is due after an unlinked mark, if it has one wrong byte.
// The ledger knows every byte of it.
func (s *salvage) repairTrailer() error {
	var due [][]byte
	if ledger := s.ledger; s.sequel != frame.End && ledger.IndexDue() {
		due = append(due, ledger.AppendIndex(nil))
	}
	if s.sequel != frame.More {
		due = append(due, s.ledger.AppendEnd(nil))
	}
	for _, want := range due {
		got := s.bytesAt(s.acceptedEnd, len(want))
		if len(got) < len(want) {
			continue
		}
		repairs := differences(got, want, s.acceptedEnd)
		m, ok := s.parseMark(want, s.acceptedEnd)
		m.end = m.at + int64(len(want))
		// If the next record starts inside it, a byte is missing rather than wrong.
		if !ok || len(repairs) != 1 || slices.ContainsFunc(s.later(), func(next mark) bool { return next.at < m.end }) {
			continue
		}
		s.to.Repaired(repairs[0])
		s.bytesAt(repairs[0].at, 1)[0] = repairs[0].right
		err := s.takeTrailer(&m)
		s.last = m
		return err
	}
	if s.sequel == frame.Pause && s.endFollows() {
		s.sequel = frame.End
	}
	return nil
}

// repairStreamHeader reports whether it has put right the header that should directly precede m.
func (s *salvage) repairStreamHeader(m *mark) bool {
	const values = 256
	if m.Place != frame.FirstPlace || m.origin() < s.streamEnd() || !s.afford(frame.HeaderSize*values) {
		return false
	}
	record := [frame.HeaderSize]byte(s.bytesAt(m.origin(), frame.HeaderSize))
	var all, usual []repair
	for at := range record {
		for range values {
			record[at]++
			h, ok := s.headerFor(m, record[:])
			if !ok {
				continue
			}
			found := repair{m.origin() + int64(at), record[at]}
			all = append(all, found)
			if m.kind != blockMark || h.IsUsualFor(&s.block.Parts[0]) {
				usual = append(usual, found)
			}
		}
	}
	// The check has only eight bits, so a wrong check and wrong limits can often explain the same bytes.
	if len(all) > 1 {
		all = usual
	}
	if len(all) == 1 {
		s.to.Repaired(all[0])
	}
	return len(all) == 1
}

// headerFor reports whether record is a header that may stand before m, which is a stream's first block or its end.
func (s *salvage) headerFor(m *mark, record []byte) (frame.Header, bool) {
	if !frame.IsIntact(record) {
		return frame.Header{}, false
	}
	h, err := frame.ParseHeader(record)
	return h, err == nil && (m.kind != blockMark || h.Admits(&s.block.Parts[0]))
}
