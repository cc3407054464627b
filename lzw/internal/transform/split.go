package transform

import (
	"bytes"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
	"github.com/plzw/plzw/lzw/internal/transform/records"
	"github.com/plzw/plzw/lzw/internal/transform/tables"
)

const (
	minSpan = max(records.MinSpan, tables.MinSpan)
	// maxStride is the furthest from one probe to the next.
	maxStride = 32 << 10
	// maxSearches is the most searches for a layout in one piece.
	maxSearches = 12
)

// splitter cuts the pieces of a block into spans, and takes those apart:
//
//  1. It goes on with the span that reached the end of the last piece, if that still fits.
//  2. It probes the rest, a few hundred bytes at a time.
//  3. Where a probe sees records or a table, it finds their extent and their layout.
//  4. It takes the span apart, and keeps the result if an estimate shows a gain.
type splitter struct {
	*workshop // nil until a probe has seen something

	// The piece in hand:
	piece       []byte // as far as the next repeat
	start, size int    // in its block
	done        int    // how much of it is in spans
	longest     int    // of those that are records or a table
	searches    int
	textProbes  int
	shortSpans  int // how many of its bytes have been passed over in short spans
	thorough    bool

	// The block:
	isSmall, hasSpans bool
	last              kind // of the last span that was tried, if it was kept
	lastEnd           int
	stride            int // from one probe to the next
	effort
}

// workshop is what a splitter needs for more than probes.
type workshop struct {
	parser        estimate.Parser
	repeats       repeatFinder
	recordsFinder records.Finder
	tableFinder   tables.Finder
	records       records.Encoder
	tables        tables.Encoder
	columns       column.Writer
	descriptions  bitio.Writer
	body          []byte // see withoutBlanks

	// These describe the last span, for the next piece to go on with.
	span    span
	profile records.Profile
	dialect tables.Dialect
	trial   trial
	recut   pause
}

func (s *splitter) beginBlock(size int) {
	*s = splitter{workshop: s.workshop, isSmall: size <= 2*piece.MaxSize, effort: newEffort(size)}
	if s.workshop != nil {
		s.repeats.reset()
	}
}

// longEnough reports whether a span is worth a search. Once a block has one, all its
// pieces take a little longer to decode, so a stray short one in a large block is not.
func (s *splitter) longEnough(size int) bool {
	if size < minSpan || s.isSmall || s.hasSpans || s.done > 0 {
		return size >= minSpan
	}
	s.shortSpans += size
	return s.shortSpans >= 64<<10
}

// split takes apart the piece block[start:], and reports whether it has found anything.
func (s *splitter) split(block []byte, start int, search Search) bool {
	s.start, s.size, s.thorough = start, len(block)-start, search == Thorough
	s.credit += s.size / 2
	if s.thorough {
		s.credit += 8 * s.size // These levels take longer over every byte.
	}
	if s.cut(block); s.done > 0 && !s.hasSpans {
		// Until now the dictionary has found the repeats.
		s.hasSpans = true
		if r := s.repeats.next(block, start); r.from < r.to {
			s.last, s.pauses, s.stride = plainSpan, [kinds]pause{}, 0
			s.repeats.reset()
			s.cut(block)
		}
	}
	if s.done > 0 {
		s.addPlain()
	} else if bytes.Count(block[start:][:min(s.size, 4*minSpan)], []byte{0}) < 3*minSpan || s.textProbes > 1 {
		s.doubtful = true // But a blank piece may be the border of an image.
	}
	s.piece = nil // It may be the caller's.
	return s.done > 0 && len(s.columns.Side.Payload) <= s.size && (start > 0 || s.gainsAsWhole(block))
}

// cut adds the piece's spans, but for a plain one at its end.
func (s *splitter) cut(block []byte) {
	s.done, s.longest, s.searches, s.textProbes, s.shortSpans = 0, 0, 0, 0, 0
	for at := s.start; at < len(block); {
		r := repeat{from: len(block), to: len(block)}
		if s.hasSpans {
			r = s.repeats.next(block, at)
		}
		s.piece, at = block[s.start:r.from], r.to
		if s.search(); r.from == r.to {
			return
		}
		s.beginPiece()
		s.addPlain()
		s.span.distance = r.distance
		s.span.write(&s.descriptions, repeatSpan, r.to-r.from, s.size-s.done)
		s.done = r.to - s.start
	}
}

// search adds the spans of records and tables that lie between s.done and the end of s.piece.
func (s *splitter) search() {
	if len(s.piece)-s.done < minSpan {
		return
	}
	switch s.last {
	case recordsSpan:
		s.resumeRecords()
	case tableSpan:
		s.resumeTable()
	}
	if s.start+s.done > s.lastEnd {
		s.last = plainSpan
	}
	for at := s.done; at+minSpan <= len(s.piece) && s.searches < maxSearches && s.credit > sizesCost; {
		// Spans come in company, so the probes are close together after one.
		s.stride = min(max(2*s.stride, minSpan), maxStride)
		if at = max(s.probe(at), at+s.stride); s.stride == 0 {
			at = s.done
		}
	}
}

// addPlain adds what is left of s.piece as a plain span.
func (s *splitter) addPlain() {
	if s.done < len(s.piece) {
		s.span.write(&s.descriptions, plainSpan, len(s.piece)-s.done, s.size-s.done)
		s.columns.Text, s.done = append(s.columns.Text, s.piece[s.done:]...), len(s.piece)
	}
}

// write writes all of the payload of a piece of size bytes but that of its text, which it returns.
func (s *splitter) write(out *bitio.Writer, size int) (text []byte) {
	s.descriptions.Flat(len(s.columns.Text), size+1)
	s.descriptions.Flat(len(s.columns.Side.Payload), size+1)
	out.Bits(spansOpening, 8)
	out.Bytes(s.descriptions.Payload)
	out.Bytes(s.columns.Side.Payload)
	return s.columns.Text
}

// probe looks at a place, and adds the span that it is in, if any. It returns how far it has looked.
func (s *splitter) probe(at int) int {
	data := s.piece[at:]
	if tables.IsText(data) {
		if s.textProbes++; s.paused(tableSpan, at) {
			return at
		}
		dialect, lineLength, ok := tables.Sniff(data)
		if ok {
			return s.findTable(at, dialect)
		}
		if lineLength > 1 && lineLength <= records.MaxSize && !s.paused(recordsSpan, at) {
			return s.findRecords(at, lineLength)
		}
	} else if !s.paused(recordsSpan, at) && records.Likely(data, !s.doubtful) {
		return s.findRecords(at, 0)
	}
	return at
}

func (s *splitter) paused(k kind, at int) bool { return s.start+at < s.pauses[k].until }

func (s *splitter) beginSearch() {
	if s.workshop == nil {
		s.workshop = new(workshop)
		s.tableFinder.Parser = &s.parser
	}
	s.searches, s.last, s.credit = s.searches+1, plainSpan, s.credit-sizesCost
}

// endSearch notes how a search from a place has ended, which looked as far as end. It returns where to go on.
func (s *splitter) endSearch(k kind, at, end int) int {
	p := &s.pauses[k]
	if s.last == k {
		*p, s.stride, s.doubtful = pause{}, 0, s.doubtful && s.trial.side < 5
		return end
	}
	// A first failure may be a header's, which has misled the search.
	if k == recordsSpan && p.length == 0 && !s.doubtful {
		end = min(end, at+maxStride/2)
	}
	if p.length = min(max(4*p.length, minSpan), maxPause); s.doubtful && k == recordsSpan {
		p.length = max(p.length, maxPause/4)
	}
	p.until = s.start + end + p.length
	return end
}

// beginPiece empties the output, unless the piece has a span already.
func (s *splitter) beginPiece() {
	if s.done == 0 {
		s.descriptions = bitio.Writer{Payload: s.descriptions.Payload[:0]}
		s.columns.Reset(s.thorough)
	}
}

func (s *splitter) beginSpan() column.Mark {
	s.beginPiece()
	return s.columns.BeginSpan()
}

// add takes apart a span, whose layout is in s.span, and keeps it if it gains.
func (s *splitter) add(k kind, from, to int) {
	span, mark := s.piece[from:to], s.beginSpan()
	s.columns.Text = append(s.columns.Text, s.piece[s.done:from]...)
	textStart, described := len(s.columns.Text), s.descriptions.Offset
	if k == recordsSpan {
		s.records.Encode(&s.columns, &s.span.records, span)
	} else {
		s.tables.Encode(&s.columns, &s.span.table, s.dialect, span)
	}
	if from > s.done {
		s.span.write(&s.descriptions, plainSpan, from-s.done, s.size-s.done)
	}
	s.span.write(&s.descriptions, k, len(span), s.size-from)

	text := s.columns.Text[textStart:]
	side := len(s.columns.Side.Payload) - mark.Side + int(s.descriptions.Offset-described)/8
	ok := len(s.columns.Text) <= to && s.gains(k, span, text, side)
	if ok {
		s.last, s.done, s.lastEnd, s.longest = k, to, s.start+to, max(s.longest, len(span))
		return
	}
	s.columns.Rewind(mark)
	s.descriptions.Rewind(described)
	s.last = plainSpan
}
