package frame

// markKind says what sort of record a mark is.
type markKind uint8

const (
	headerMark markKind = iota
	blockMark
	indexMark
	endMark
)

// mark is a record that a search has found. Its check holds, and it says where in
// its stream it stands, but it may be a stray copy from somewhere else.
type mark struct {
	Place
	kind     markKind
	at       int64 // its position in the file
	size     int   // of the record, without payloads
	next     Place // after the record; for a block, after its first part
	sequel   Sequel
	tag      uint32
	tagged   bool   // a stream's header and a short end have no tag
	sequence uint32 // of a trailer with a tag
	header   header // of a stream

	// What the survey has learnt from the bytes around it:
	end      int64 // the position in the file after all its parts
	linked   bool  // the right record stands at end
	repaired int64 // the position of a byte that was corrected in it, or 0
	junkEnd  int64 // just after the last byte before it that is neither zero nor in a record
}

// origin returns the position in the file at which, by m's account, its stream starts.
func (m *mark) origin() int64 { return m.at - m.Position }

// isFollowedBy reports whether a later mark agrees with m that both stand in one
// stream, with no bytes added or dropped between them.
func (m *mark) isFollowedBy(later *mark) bool {
	switch {
	case later.origin() != m.origin() || m.kind == endMark:
		return false
	case later.Position < m.next.Position || later.Offset < m.next.Offset:
		return false
	case m.sequel == End && (later.kind != endMark || later.Place != m.next):
		return false
	case !m.tagged:
		return true
	case !later.tagged:
		return m.Offset == 0 && m.sequel != More // A short end follows a stream's only block.
	}
	return later.tag == m.tag
}

// markParser keeps the memory that parsing needs.
type markParser struct {
	part  Part
	group []listing
}

func isMarkMarker(marker byte) bool {
	return beginsBlock(marker) || isTrailerMarker(marker) || marker == Magic[0]
}

// parseMark reports whether ahead, which is at a position in the file, starts with a mark.
func (p *markParser) parseMark(ahead []byte, at int64) (mark, bool) {
	f := fields{record: ahead}
	switch {
	case len(ahead) < HeaderSize:
	case string(ahead[:len(Magic)]) == Magic:
		h, err := parseHeader(ahead)
		return mark{kind: headerMark, at: at, size: HeaderSize, next: firstPlace, sequel: Pause, header: h}, err == nil
	case beginsBlock(ahead[0]):
		first := &p.part
		f.part(first)
		return mark{
			Place: first.Place, kind: blockMark, at: at, size: f.used, sequel: first.Sequel, tag: first.Tag, tagged: true,
			next: Place{first.Offset + int64(first.Size), first.Position + int64(first.Length())},
		}, f.err == nil
	case isTrailerMarker(ahead[0]):
		t := f.trailer(p.group)
		p.group = t.group
		m := mark{
			Place: t.Place, kind: endMark, at: at, size: f.used, next: Place{t.Offset, t.Position + int64(f.used)},
			tag: t.tag, tagged: t.marker != shortEndMarker, sequence: t.sequence,
		}
		if t.marker == indexMarker {
			m.kind = indexMark
		}
		return m, f.err == nil
	}
	return mark{}, false
}
