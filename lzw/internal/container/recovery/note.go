package recovery

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// A note holds no original bytes, so damage within one is harmless. Its head and its foot each tell where it
// lies. A sound note is one mark. Of a damaged one, each end that is left is a mark.

// mayBeginNoteMark is a quick test. One of a head's first two bytes may be wrong.
func mayBeginNoteMark(ahead []byte) bool {
	return ahead[0] == frame.NoteFootMarker || ahead[0] == frame.Magic[0] ||
		len(ahead) > 1 && ahead[1] == frame.Magic[1]
}

// noteMark reports whether a note's head or foot stands at the survey's position.
func (s *survey) noteMark(ahead []byte) (mark, bool) {
	m := mark{kind: noteMark, at: s.position, sequel: frame.End}
	if note, ok := frame.ParseNoteFoot(ahead); ok {
		m.note, m.size = note, frame.NoteFootSize
		m.Position = int64(note.Length() - frame.NoteFootSize)
		m.end = m.at + int64(m.size)
		return m, m.origin() >= 0
	}
	note, ok := s.parseNoteHead(ahead)
	if !ok {
		return m, false
	}
	m.note, m.size = note, frame.NoteHeadSize
	m.end = m.at + int64(note.Length())
	if s.afford(note.Size) {
		m.repairs, m.linked = mendNote(note, s.bytesAt(m.at, note.Length()), m.at)
	}
	return m, true
}

// parseNoteHead is like the function in frame, but allows one wrong byte.
func (s *survey) parseNoteHead(ahead []byte) (frame.Note, bool) {
	if len(ahead) < frame.NoteHeadSize || len(differences(ahead, []byte(frame.NotePrefix), 0)) > 1 {
		return frame.Note{}, false
	}
	head := [frame.NoteHeadSize]byte(ahead)
	copy(head[:], frame.NotePrefix)
	if note, ok := frame.ParseNoteHead(head[:]); ok {
		return note, true
	}
	for at := len(frame.NotePrefix); at < len(head) && s.afford(256*partSteps); at++ {
		for range 256 {
			head[at]++
			if note, ok := frame.ParseNoteHead(head[:]); ok {
				return note, true
			}
		}
	}
	return frame.Note{}, false
}

// mendNote corrects one wrong byte in each of a note's head, data and foot, if that makes it sound.
// The record starts with the note, and stands at a position in the file.
func mendNote(note frame.Note, record []byte, position int64) (_ []repair, sound bool) {
	if len(record) < note.Length() {
		return nil, false
	}
	footAt := frame.NoteHeadSize + note.Size
	inHead := differences(record, note.AppendHead(nil), position)
	inFoot := differences(record[footAt:], note.AppendFoot(nil), position+int64(footAt))
	inData, ok := findWrongByte(note, record[frame.NoteHeadSize:footAt], position+int64(frame.NoteHeadSize))
	if !ok || len(inHead) > 1 || len(inFoot) > 1 {
		return nil, false
	}
	repairs := slices.Concat(inHead, inData, inFoot)
	for _, r := range repairs {
		record[r.at-position] = r.right
	}
	return repairs, true
}

// findWrongByte returns the repair, if any is needed, that gives a note's masked data its checksum.
func findWrongByte(note frame.Note, masked []byte, position int64) (_ []repair, ok bool) {
	if frame.Locator(masked) == note.Locator {
		return nil, true
	}
	data := bytes.Clone(masked)
	frame.Mask(data, data, note.Checksum)
	for fix := range piece.Fixes(masked, note.Locator) {
		data[fix.At] ^= fix.Flip
		if piece.Checksum(data) == note.Checksum {
			return []repair{{position + int64(fix.At), masked[fix.At] ^ fix.Flip}}, true
		}
		data[fix.At] ^= fix.Flip
	}
	return nil, false
}

// differences returns the repairs that make got, which stands at a position in the file, start with want.
// It stops at two, which is too many to trust.
func differences(got, want []byte, position int64) (repairs []repair) {
	for i := 0; i < len(want) && len(repairs) < 2; i++ {
		if got[i] != want[i] {
			repairs = append(repairs, repair{position + int64(i), want[i]})
		}
	}
	return repairs
}

// takeNote accounts for the whole of the note that m is an end of.
func (s *salvage) takeNote(m *mark) error {
	endsLast := s.last.isNoteHead() && m.Position > 0 && m.note == s.last.note
	var err error
	if !endsLast {
		err = s.leaveStream(m.origin(), m.Position == 0)
	}
	if !endsLast && (m.Position > 0 || s.last.isNoteHead()) && m.origin() < s.streamEnd() && err == nil {
		// Bytes have dropped out before it, and whole streams may have been among them.
		err = s.lose(UnknownLength)
	}
	s.passWhole(m)
	s.streamIsDue = s.streamIsDue || m.note.Kind == frame.BaseNote
	if m.linked {
		s.keepNote(m)
	} else if !endsLast {
		s.to.Damaged(m.origin())
	}
	return err
}

func (s *salvage) keepNote(m *mark) {
	s.to.Repaired(m.repairs...)
	if data, ok := m.note.Open(s.bytesAt(m.at, m.note.Length())); ok {
		s.base = cmp.Or(m.note.Base(data), s.base)
		s.to.Note(m.note, m.at, data)
	} else {
		s.to.Damaged(m.at)
	}
}

// isNoteHead reports whether m is the head of a damaged note.
func (m *mark) isNoteHead() bool { return m.kind == noteMark && m.Position == 0 && !m.linked }
