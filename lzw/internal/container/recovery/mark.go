package recovery

import "github.com/plzw/plzw/lzw/internal/container/frame"

// markKind says what sort of record a mark is.
type markKind uint8

const (
	headerMark markKind = iota
	blockMark
	indexMark
	endMark
	compactMark // a whole compact stream
	noteMark    // a whole note, or one end of it
)

// mark is a record that a search has found. Its check holds, and it says where in
// its stream it stands, but it may be a stray copy from somewhere else.
type mark struct {
	frame.Place
	kind    markKind
	at      int64       // its position in the file
	size    int         // of the record, without payloads
	next    frame.Place // after the record; for a block, after its first part
	sequel  frame.Sequel
	tag     uint32
	tagged  bool         // a stream's header and a short end have no tag
	digest  uint32       // of a trailer with a tag
	header  frame.Header // of a stream
	note    frame.Note
	refusal error // why that stream cannot be read

	// What the survey has learnt from the bytes around it:
	end        int64    // the position in the file after all its parts
	linked     bool     // the right record stands at end
	repairs    []repair // bytes that were corrected in its headers
	strangeEnd int64    // just after the last byte before it that is neither zero nor in a record
}

// origin returns the position in the file at which, by m's account, its stream starts.
func (m *mark) origin() int64 { return m.at - m.Position }

// endsStream reports whether no record of the same stream can follow m.
func (m *mark) endsStream() bool {
	return m.kind == endMark || m.kind == compactMark || m.kind == noteMark
}

// hasPayloads reports whether m stands for original bytes.
func (m *mark) hasPayloads() bool { return m.kind == blockMark || m.kind == compactMark }

// startsFile reports whether m is a record that a file may start with.
func (m *mark) startsFile() bool { return m.Position == 0 }

// isFollowedBy reports whether a later mark agrees with m that both stand in one
// stream, with no bytes added or dropped between them.
func (m *mark) isFollowedBy(later *mark) bool {
	switch {
	case later.origin() != m.origin() || m.endsStream() || later.kind == noteMark:
		return false
	case later.Position < m.next.Position || later.Offset < m.next.Offset:
		return false
	case m.sequel == frame.End && (later.kind != endMark || later.Place != m.next):
		return false
	case !m.tagged:
		return true
	case !later.tagged:
		return m.Offset == 0 && m.sequel != frame.More // A short end follows a stream's only block.
	}
	return later.tag == m.tag
}

// leadsTo reports whether a later mark is the one that should follow m and the given parts of its block.
func (m *mark) leadsTo(later *mark, block *frame.Tally) bool {
	return later.Place == m.Plus(block.Size, block.Length) && m.isFollowedBy(later)
}

// markParser keeps the memory that parsing needs.
type markParser struct {
	part    frame.Part
	trailer frame.Trailer
}

func isMarkMarker(marker byte) bool {
	return frame.BeginsBlock(marker) || frame.IsTrailerMarker(marker) || marker == frame.Magic[0]
}

// parseMark reports whether ahead, which is at a position in the file, starts with a mark.
func (p *markParser) parseMark(ahead []byte, at int64) (mark, bool) {
	switch {
	case len(ahead) < frame.HeaderSize:
	case string(ahead[:len(frame.NotePrefix)]) == frame.NotePrefix:
		// It is what is left of a note's head, though it looks like the header of a later version's stream.
	case string(ahead[:len(frame.Magic)]) == frame.Magic:
		h, err := frame.ParseHeader(ahead)
		return mark{
			kind: headerMark, at: at, size: frame.HeaderSize, next: frame.FirstPlace, sequel: frame.Pause, header: h,
			refusal: err,
		}, frame.IsIntact(ahead)
	case frame.BeginsBlock(ahead[0]) && p.part.Parse(ahead):
		first := &p.part
		return mark{
			Place: first.Place, kind: blockMark, at: at, size: first.HeaderSize, next: first.Plus(first.Size,
				first.Length()),
			sequel: first.Sequel, tag: first.Tag, tagged: true,
		}, true
	case frame.IsTrailerMarker(ahead[0]):
		t, size := &p.trailer, p.trailer.Parse(ahead)
		m := mark{
			Place: t.Place, kind: endMark, at: at, size: size, next: t.Plus(0, size),
			tag: t.Tag, tagged: t.HasTag(), digest: t.Digest,
		}
		if t.IsIndex() {
			m.kind = indexMark
		}
		return m, size > 0
	}
	return mark{}, false
}
