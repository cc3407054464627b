package transform

import (
	"github.com/plzw/plzw/lzw/internal/bitio"
	"github.com/plzw/plzw/lzw/internal/piece"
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
	// maxPause is the most bytes that are passed over after searches have failed.
	maxPause = 512 << 10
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
	piece    []byte
	start    int // in its block
	done     int // how much of it is in spans
	searches int
	thorough bool

	last    kind // of the last span that was tried, if it was kept
	lastEnd int  // in the block
	pauses  [kinds]pause
	stride  int
	// doubtfulUntil is where in the block records get the benefit of the doubt again.
	doubtfulUntil int
	// shortSpans is how many bytes of the piece have been passed over in short spans, or -1 if none are.
	shortSpans int
}

// workshop is what a splitter needs for more than probes.
type workshop struct {
	parser        estimate.Parser
	recordsFinder records.Finder
	tableFinder   tables.Finder
	records       records.Encoder
	tables        tables.Encoder
	columns       column.Writer
	descriptions  bitio.Writer

	// These describe the last span, for the next piece to go on with.
	span    span
	profile records.Profile
	dialect tables.Dialect
	trial   trial
	recut   pause
}

// pause keeps data that only looks like records or tables from costing a search each time.
type pause struct{ until, length int }

func (s *splitter) beginBlock(size int) {
	*s = splitter{workshop: s.workshop}
	if size <= 2*piece.MaxSize {
		s.shortSpans = -1
	}
}

// noteMachineCode says that a piece, which ends at a place in the block, is part of a program.
func (s *splitter) noteMachineCode(end int) { s.doubtfulUntil = end + piece.MaxBlockSize }

// longEnough reports whether a span is worth a search. Once a block has one, all its
// pieces take a little longer to decode, so a stray short one in a large block is not.
func (s *splitter) longEnough(size int) bool {
	if size < minSpan || s.shortSpans < 0 {
		return size >= minSpan
	}
	s.shortSpans += size
	return s.shortSpans >= 64<<10
}

// split takes apart a piece that begins at start in its block, and reports whether it has found anything.
func (s *splitter) split(data []byte, start int, search Search) bool {
	s.piece, s.start, s.done, s.searches, s.thorough = data, start, 0, 0, search == Thorough
	s.shortSpans = min(s.shortSpans, 0)
	switch s.last {
	case recordsSpan:
		s.resumeRecords()
	case tableSpan:
		s.resumeTable()
	}
	for at := s.done; at+minSpan <= len(data) && s.searches < maxSearches; {
		// Spans come in company, so the probes are close together after one.
		s.stride = min(max(2*s.stride, minSpan), maxStride)
		if at = max(s.probe(at), at+s.stride); s.stride == 0 {
			at = s.done
		}
	}
	if s.done > 0 && s.done < len(data) {
		s.span.write(&s.descriptions, plainSpan, len(data)-s.done, len(data)-s.done)
		s.columns.Text = append(s.columns.Text, data[s.done:]...)
	}
	s.piece = nil // It may be the caller's.
	return s.done > 0 && len(s.columns.Side.Payload) <= len(data)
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
		if s.paused(tableSpan, at) {
			return at
		}
		dialect, lineLength, ok := tables.Sniff(data)
		if ok {
			return s.findTable(at, dialect)
		}
		if lineLength > 1 && lineLength <= records.MaxSize && !s.paused(recordsSpan, at) {
			return s.findRecords(at, lineLength)
		}
	} else if !s.paused(recordsSpan, at) && records.Likely(data[:min(len(data), 2*minSpan)]) {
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
	s.searches, s.last = s.searches+1, plainSpan
}

// endSearch notes how a search has ended, and returns how far it has looked.
func (s *splitter) endSearch(k kind, end int) int {
	if p := &s.pauses[k]; s.last == k {
		*p, s.stride = pause{}, 0
	} else {
		p.length = min(max(2*p.length, minSpan), maxPause)
		p.until = s.start + end + p.length
	}
	return end
}

// trial is what the estimates said of a span.
type trial struct {
	gain int // in percent
	// side and text are the shares of the span, in percent, that went into each.
	// A next span that is much the same is taken to gain as much.
	side, text int
	trusted    int  // how many more spans may be taken so
	fresh      bool // the last span was not
}

// enoughGain is the gain, in percent, that makes up for the estimates' errors and for the time to decode.
const enoughGain = 4

func (s *splitter) beginSpan() column.Mark {
	if s.done == 0 {
		s.descriptions = bitio.Writer{Payload: s.descriptions.Payload[:0]}
		s.columns.Reset(s.thorough)
	}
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
		s.span.write(&s.descriptions, plainSpan, from-s.done, len(s.piece)-s.done)
	}
	s.span.write(&s.descriptions, k, len(span), len(s.piece)-from)

	text := s.columns.Text[textStart:]
	side := len(s.columns.Side.Payload) - mark.Side + int(s.descriptions.Offset-described)/8
	ok := len(s.columns.Text) <= to && s.gains(span, text, side, s.last == k)
	if ok {
		s.last, s.done, s.lastEnd, s.shortSpans = k, to, s.start+to, -1
		return
	}
	s.columns.Rewind(mark)
	s.descriptions.Rewind(described)
	s.last = plainSpan
}

// gains reports whether a span is smaller as text and so many bytes of side data.
func (s *splitter) gains(span, text []byte, side int, resumed bool) bool {
	t, before := trial{side: 100 * side / len(span), text: 100 * len(text) / len(span)}, &s.trial
	near := func(a, b int) bool { return max(a-b, b-a) <= 2+b/6 }
	if before.trusted > 0 && (before.side < 0 || near(t.side, before.side) && near(t.text, before.text)) {
		if before.trusted, before.fresh = before.trusted-1, false; before.side < 0 {
			before.side, before.text = t.side, t.text
		}
		return true
	}
	const sizesAndOpening = 6
	plain := s.parser.Price(span, 0)
	apart := s.parser.Price(text, 0) + estimate.Price(side+sizesAndOpening)*estimate.Byte
	t.gain = int(100 - 100*apart/max(plain, 1))
	t.trusted, t.fresh = t.gain/2, true
	s.trial = t
	// The dictionary holds the last span as it was taken apart, so a change back has its own cost.
	return t.gain >= enoughGain || resumed && t.gain > 0
}
