package layer

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

const (
	maxLookahead = 1 << 20
	minRead      = 32 << 10
)

// Stripper reads a file that may be damaged, and leaves out all that belongs to a
// layer but its data. It goes by the packets that it finds, since bytes may have
// moved. If it takes data for a record, the data's own checksums will tell.
type Stripper struct {
	// Map turns the positions of the bytes that were given into those of the file.
	Map Map
	// Damaged are the positions in the file at which a layer is damaged, once for each record.
	Damaged []int64
	// Doubts are the positions, among the bytes that were given, at which whole streams may be missing: where
	// parity does not fit the data before it, or zeros run on from a layer's lost end.
	Doubts []int64

	source fault.CheckedReader
	err    error // what ended the source: io.EOF or a failure
	finder Finder
	// lookahead is how far it looks, inside a layer, for a packet that tells where a damaged record began.
	lookahead int

	ready         []byte
	given         int64 // up to the end of ready
	givenAtDamage int64 // the last of Damaged

	// Indices count from the start of buffer, which holds the file from position on.
	buffer   []byte
	position int64
	at       int // the bytes before it have been given or left out
	searched int
	mark     Mark // the next one, if hasMark
	hasMark  bool

	percent   int   // of the layer whose header was seen, and whose end was not; or 0
	dataStart int64 // of that layer, among the bytes that were given
	due       int64 // where in the file its next record should be, unless the data ends first

	// The record that is being left out:
	record    Record
	inRecord  bool
	recordEnd int64 // in the file
	nextIndex int
	reported  bool
}

// NewStripper returns a Stripper that reads from r. Of a limit on memory, if that
// is not 0, it takes about a hundredth.
func NewStripper(r io.Reader, maxMemory int64) *Stripper {
	lookahead := min(cmp.Or(maxMemory, never)/256, maxLookahead)
	return &Stripper{source: fault.NewCheckedReader(r), lookahead: int(lookahead), due: never}
}

// Read returns at least one byte, or else an error.
func (s *Stripper) Read(p []byte) (int, error) {
	for len(s.ready) == 0 {
		s.look()
		if s.at == len(s.buffer) && s.err != nil {
			if s.percent != 0 || s.inRecord {
				s.damaged()
			}
			s.percent, s.inRecord = 0, false
			return 0, s.err
		}
		s.step()
	}
	n := copy(p, s.ready)
	s.ready = s.ready[n:]
	return n, nil
}

// margin returns how many of the bytes that were searched must wait for what follows them.
func (s *Stripper) margin() int {
	if s.err != nil {
		return 0
	} else if s.percent == 0 && !s.inRecord {
		return FooterSize
	}
	return s.lookahead
}

// look reads on until there is a mark, or some bytes are too far from any to be part of its record.
func (s *Stripper) look() {
	for {
		if !s.hasMark {
			s.mark, s.searched, s.hasMark = s.finder.Next(s.buffer, s.searched, s.err != nil)
		}
		if s.hasMark || s.err != nil || s.searched-s.margin() > s.at+FooterSize {
			return
		}
		if cap(s.buffer)-len(s.buffer) < minRead {
			// Room for as much again keeps the copying linear.
			kept := s.buffer[:copy(s.buffer, s.buffer[s.at:])]
			s.buffer = slices.Grow(kept, max(len(kept), 2*minRead))
			s.position += int64(s.at)
			s.searched -= s.at
			s.at = 0
		}
		var n int
		n, s.err = s.source.Read(s.buffer[len(s.buffer):cap(s.buffer)])
		s.buffer = s.buffer[:len(s.buffer)+n]
	}
}

// step gives some bytes, or leaves some out.
func (s *Stripper) step() {
	m := s.mark
	end := s.searched - s.margin() // of the bytes that no packet still to come will claim
	if s.hasMark {
		end = m.At
	}
	isPacket := s.hasMark && !m.IsHeader
	ended, hasFooter := ParseFooter(s.buffer[s.at:max(end, s.at)])
	hasOwnFooter := hasFooter && ended == s.layerUpTo(end-ended.LastGroup().RecordSize())
	switch {
	case s.inRecord && isPacket && m.Record == s.record && m.Index >= s.nextIndex:
		s.passPacket()
	case s.inRecord:
		s.passRest(end)
	case isPacket:
		// Without its layer's header a packet may be a stray, which has no say over the bytes around it.
		if m.Percent == s.percent {
			end = max(m.RecordAt(), s.at)
		}
		s.give(end)
		s.doubtIf(m.Last && m.Layer() != s.layerUpTo(s.at))
		s.beginRecord(m.Record)
		s.passPacket()
	case hasOwnFooter:
		// Only the footer is left of the last record.
		s.give(max(end-ended.LastGroup().RecordSize(), s.at))
		s.beginRecord(Record{Group: ended.LastGroup()})
		s.recordEnd = s.position + int64(end)
	case s.due < s.position+int64(end):
		// All that can be seen of a record is gone.
		s.give(int(max(s.due-s.position, int64(s.at))))
		s.beginRecord(Record{Group: Group{Percent: s.percent, Size: GroupSize}})
		s.recordEnd = s.due + int64(RecordSize(s.percent))
	case s.hasMark:
		s.give(end)
		if s.percent != 0 {
			s.damaged()
		}
		s.leaveOut(m.End)
		s.hasMark, s.reported = false, false
		s.dataStart = s.given
		s.percent, s.due = m.Percent, s.position+int64(m.End)+RecordOffset(0)
	default:
		s.give(end)
	}
}

// layerUpTo returns what the open layer is if its data ends at an index.
func (s *Stripper) layerUpTo(end int) Layer {
	return Layer{s.percent, s.given + int64(end-s.at) - s.dataStart}
}

func (s *Stripper) beginRecord(r Record) {
	s.record, s.nextIndex = r, 0
	s.inRecord, s.reported = true, false
}

func (s *Stripper) doubtIf(isDoubtful bool) {
	if isDoubtful && !slices.Contains(s.Doubts[max(len(s.Doubts)-1, 0):], s.given) {
		s.Doubts = append(s.Doubts, s.given)
	}
}

func (s *Stripper) passPacket() {
	m := s.mark
	if m.At != s.at || m.Index != s.nextIndex || m.Percent != s.percent {
		s.damaged()
	}
	s.leaveOut(m.End)
	s.hasMark, s.nextIndex = false, m.Index+1
	s.recordEnd = s.position + int64(m.RecordAt()+m.RecordSize())
	if m.Percent != s.percent && s.nextIndex < m.Shape().Packets() {
		s.recordEnd = s.position + int64(m.End)
	}
	s.inRecord = m.Last || s.nextIndex < m.Shape().Packets()
	if !s.inRecord {
		s.endRecord()
	}
}

// passRest leaves out what follows a record's last sound packet, up to an index at most.
func (s *Stripper) passRest(limit int) {
	rest := s.buffer[s.at:max(min(s.recordEnd-s.position, int64(limit)), int64(s.at))]
	if !s.record.Last || !bytes.Equal(rest, s.record.Layer().AppendFooter(nil)) ||
		s.nextIndex < s.record.Shape().Packets() {
		s.damaged()
	}
	// What stands in the place of a cut end may be the next file.
	before, _, cut := bytes.Cut(rest, []byte(StreamMagic))
	s.leaveOut(s.at + len(before))
	isOver := s.position+int64(s.at) >= s.recordEnd
	isWiped := bytes.HasSuffix(before, []byte{0}) && bytes.HasPrefix(s.buffer[s.at:], make([]byte, ShortestStream))
	s.doubtIf(s.record.Last && (isOver && isWiped || s.record.Layer().HasOtherFooter(before)))
	if cut || s.hasMark || isOver {
		s.endRecord()
	}
}

func (s *Stripper) endRecord() {
	s.inRecord, s.reported = false, false
	switch {
	case s.record.Percent != s.percent:
	case s.record.Last:
		s.percent, s.due = 0, never
	default:
		s.due = s.recordEnd + GroupSize
	}
}

func (s *Stripper) give(end int) {
	s.ready = s.buffer[s.at:end]
	s.at, s.given = end, s.given+int64(len(s.ready))
	s.doubtIf(s.percent == 0 && Layer{}.HasOtherFooter(s.ready))
}

func (s *Stripper) leaveOut(end int) {
	s.Map.leaveOut(s.given, int64(end-s.at))
	s.at = end
}

func (s *Stripper) damaged() {
	// Places with no data between them count as one.
	if !s.reported && (len(s.Damaged) == 0 || s.given > s.givenAtDamage) {
		s.givenAtDamage = s.given
		s.Damaged = append(s.Damaged, s.position+int64(s.at))
	}
	s.reported = true
}
