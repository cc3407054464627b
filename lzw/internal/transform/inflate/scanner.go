package inflate

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// Segment is what one piece has of one deflate stream.
type Segment struct {
	Start, End int // in bytes
	// The bits between these offsets from Start can be parsed. The others belong to something that
	// straddles the piece's edge, or are padding.
	first, last int
	size        int // of their text
	halvings    int // of the stream's window
	resumption  *resumption
}

// resumption is what it takes to parse a segment whose stream has begun in an earlier piece.
type resumption struct {
	position
	window []byte // the text before the segment's
	offset int64  // the size of all that text
	// If the block's last segment is of the same stream, joined is set, and only the last bytes
	// of the window are missing from the block's text. Otherwise all are.
	joined  bool
	missing int
}

// textSize returns what the segment adds to its block's text.
func (s *Segment) textSize() int {
	if s.resumption == nil {
		return s.size
	}
	return s.size + s.resumption.missing
}

// Growth returns how much longer the segment makes its block's text.
func (s *Segment) Growth() int { return max(s.textSize()-(s.End-s.Start), 0) }

const (
	// A stream must have shrunk by one part in this many. Those of JPEG files and the like have not, and would
	// only take time.
	leastShrinkage = 64
	// Of a stream that breaks off, so many bytes must have been sound. False ones seldom reach a tenth of it.
	leastSound = 1 << 10
	// A segment that must bring its window pays for that with so many times as much text of its own. The
	// method saves about a third on the text, and nothing on the window.
	windowPrice = 3
	// scanSize is how much text a Scanner inflates between two moves of its window.
	scanSize = 128 << 10
)

// worthwhile reports whether a segment, at whose end a parser has stopped for a reason, should be inflated.
func (s *Segment) worthwhile(reason outcome) bool {
	length := s.End - s.Start
	switch {
	case length < minSegment || s.textSize() > maxRatio*length || s.last == s.first:
		return false
	case s.resumption != nil && s.resumption.joined:
		return true // Leaving it out would cost the next segment its window.
	case s.resumption != nil && s.size < windowPrice*s.resumption.missing:
		return false
	case reason == broken && length < leastSound:
		return false
	}
	return s.size > length+length/leastShrinkage
}

// repeats reports whether most of a long segment's bytes repeat, as those of a very regular text do. A method
// shrinks them well as they are, and would lose up to a third in the short blocks that their text fills.
func repeats(deflated []byte) bool {
	const shortest = 4 << 10 // The text of fewer bytes hardly shortens a block.
	if len(deflated) < shortest {
		return false
	}
	var seen [1 << 14]uint32
	repeated := 0
	for at := range len(deflated) - 3 {
		word := binary.LittleEndian.Uint32(deflated[at:])
		slot := &seen[word*0x9E3779B1>>18]
		if *slot == word {
			repeated++
		}
		*slot = word
	}
	return repeated > len(deflated)/2
}

// Scanner finds the segments of a stream's pieces, in one pass. The zero value is ready.
type Scanner struct {
	// SpareRepeats leaves out segments whose bytes repeat. Without transforms their text gains nothing. With
	// them, that of a spreadsheet can come to a fifth.
	SpareRepeats bool

	parser
	inStream bool
	halvings int
	dropped  int64 // the stream's text that has left the parser's
	joinable bool  // the last piece ended in a segment

	held     []byte // the last piece's end, where a header or a token was cut
	first    int    // where the piece begins in the parser's data, after those bytes
	segments []Segment
}

// Reset begins a stream.
func (s *Scanner) Reset() {
	s.inStream, s.held = false, s.held[:0]
	s.Detach()
}

// Detach says that the last piece's last segment is not in the same block's text as the next piece will be.
func (s *Scanner) Detach() { s.joinable = false }

// Scan finds the segments of the next piece. It takes as much of data as leaves the piece, with its
// segments' growth, within room bytes. That is at least one byte. The segments are valid until the next call.
func (s *Scanner) Scan(data []byte, room int) (segments []Segment, taken int) {
	s.first, s.segments = len(s.held), s.segments[:0]
	s.data = data
	if s.first > 0 {
		s.held = append(s.held, data...)
		s.data = s.held
	}
	if !s.inStream {
		s.at = 0
	}
	for more := true; more; {
		s.data = s.data[:min(len(s.data), s.first+room)]
		more = (s.inStream || s.findStream()) && s.follow(&room)
	}
	taken = len(s.data) - s.first
	s.held = append(s.held[:0], s.data[min(s.at/8, len(s.data)):]...)
	s.data, s.at = nil, s.at%8
	return s.segments, taken
}

// findStream moves to the start of the next stream. If there is none, it moves to what must be held back.
func (s *Scanner) findStream() bool {
	for at := (s.at + 7) / 8; at < len(s.data); at++ {
		at = nextStart(s.data, at)
		h := parseHeader(s.data, at)
		if h.size > len(s.data)-at {
			s.at = 8 * at
			return false
		}
		if h.size > 0 {
			if s.text == nil {
				s.text = make([]byte, 0, windowSize+scanSize+piece.Slack)
			}
			s.at, s.text = 8*(at+h.size), s.text[:0]
			s.inStream, s.inBlock = true, false
			s.halvings, s.dropped = h.halvings, 0
			s.Detach()
			return true
		}
	}
	s.at = 8 * len(s.data)
	return false
}

// follow reads a stream as far as it goes in the piece, and notes its segment. It reports whether the piece goes on.
func (s *Scanner) follow(room *int) bool {
	before := s.inflated()
	reason := s.inflate(8*s.first, math.MaxInt32)
	if reason == proceeding {
		segment := s.beginSegment(int(s.inflated() - before))
		before = s.inflated()
		reason = s.inflate(math.MaxInt32, *room-segment.Start-segment.textSize())
		s.endSegment(&segment, reason, int(s.inflated()-before))
		fits := segment.End+segment.Growth() <= *room // The window alone may be too much.
		s.joinable = fits && segment.worthwhile(reason)
		if s.joinable && s.SpareRepeats {
			s.joinable = !repeats(s.data[s.first:][segment.Start:segment.End])
		}
		switch {
		case s.joinable:
			s.segments = append(s.segments, segment)
			*room -= segment.Growth()
			if reason == full {
				s.data = s.data[:s.first+segment.End]
			}
		case reason == full:
			reason = s.inflate(math.MaxInt32, math.MaxInt32)
		case reason == broken && s.at/8-s.first-segment.Start < leastSound:
			s.at = 8 * (s.first + segment.Start) // The header was false, and a true one may be in what followed.
		}
	} else {
		s.Detach()
	}
	s.inStream = reason == cut || reason == full
	return !s.inStream
}

// inflated returns the size of the stream's text so far.
func (s *Scanner) inflated() int64 { return s.dropped + int64(len(s.text)) }

// inflate parses up to a bit offset, or until most more bytes of text.
func (s *Scanner) inflate(until, most int) outcome {
	end := s.inflated() + int64(max(most, 0))
	for s.at < until {
		if old := len(s.text) - windowSize; old > scanSize-maxMatch {
			s.text = s.text[:copy(s.text, s.text[old:])]
			s.dropped += int64(old)
		}
		limit := min(end-s.dropped, windowSize+scanSize)
		s.tokens = s.tokens[:0]
		if result := s.step(until, int(limit)); result != proceeding && (result != full || limit == end-s.dropped) {
			return result
		}
	}
	return proceeding
}

// beginSegment begins one where the parser stands. straddling is the text of a token that began in the last piece.
func (s *Scanner) beginSegment(straddling int) Segment {
	segment := Segment{Start: s.at/8 - s.first, halvings: s.halvings}
	if s.inBlock || len(s.text) > 0 || s.at%8 != 0 {
		window := s.text[max(len(s.text)-windowSize, 0):]
		r := &resumption{position: s.position, window: slices.Clone(window), offset: s.inflated(), missing: len(window)}
		if s.joinable {
			r.joined, r.missing = true, straddling
		}
		segment.Start, segment.resumption = 0, r
	}
	segment.first = s.at - 8*(s.first+segment.Start)
	return segment
}

func (s *Scanner) endSegment(segment *Segment, reason outcome, size int) {
	segment.size, segment.last = size, s.at-8*(s.first+segment.Start)
	segment.End = segment.Start + (segment.last+7)/8
	if reason == cut {
		segment.End = len(s.data) - s.first
	}
}
