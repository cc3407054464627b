package transform

import (
	"bytes"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
	"github.com/plzw/plzw/lzw/internal/transform/records"
)

// findRecords searches for records around a place. size is theirs if it is known, or else zero.
func (s *splitter) findRecords(at, size int) int {
	s.beginSearch()
	data, second := s.piece[at:], 0
	if window := 32 << 10; size == 0 {
		if s.doubtful {
			window /= 8
		}
		size, second = s.recordsFinder.Sizes(data[:min(len(data), window)])
	}
	if len(data) < records.MinCount*size {
		return s.endSearch(recordsSpan, at, at)
	}
	if second > 0 && (cutCost(size) > s.credit || s.recordsFinder.IsRow(data, size, second)) {
		size, second = second, 0
	}
	s.profile.LearnStart(data, size)
	from, to := at-s.profile.Backward(s.piece[s.done:at]), at+s.profile.Forward(data)
	if s.searches == maxSearches {
		to = len(s.piece)
	}
	if to-from < records.MinCount*size || !s.longEnough(to-from) {
		return s.endSearch(recordsSpan, at, to)
	}
	end := s.reachEnd(to, size)
	body := s.withoutBlanks(s.piece[from:end], size, second)
	if worth, sure := s.promises(body, size); worth && s.afford(cutCost(size)) {
		s.cutRecords(from, end, body, size, second, sure)
	}
	return s.endSearch(recordsSpan, at, to)
}

// withoutBlanks returns a span's records for samples to be taken from, which are of one of two sizes.
// It leaves out the blank stretches, such as a sound's silences, since those would suit any layout.
func (s *splitter) withoutBlanks(span []byte, size, second int) []byte {
	step := size
	if second > 0 && size%second != 0 {
		step *= second
	}
	step *= max(256/step, 1)
	s.body = memory.Scratch(s.body, len(span)+piece.Slack)[:0]
	for stretch := range slices.Chunk(span, step) {
		if !bytes.Equal(stretch[1:], stretch[:len(stretch)-1]) {
			s.body = append(s.body, stretch...)
		}
	}
	if len(s.body) > len(span)*15/16 || len(s.body) < max(minSpan, records.MinCount*max(size, second)) {
		return span
	}
	return s.body
}

// cutRecords finds the fields of records of a size, or of a second size, and adds their span.
// Unless that is sure to gain, it first tries a short sample.
func (s *splitter) cutRecords(from, to int, body []byte, size, second int, sure bool) {
	const sampleSize = 48 << 10
	if !s.afford(cutCost(second)) {
		second = 0
	}
	s.records.Row, s.trial, s.recut = 0, trial{}, pause{}
	found := s.recordsFinder.Cut(body, size, second, s.thorough)
	if !sure && !s.thorough && len(body) > 3*sampleSize && len(found) > 0 {
		sample := body[(len(body)-sampleSize)/2/found[0].Size*found[0].Size:][:sampleSize]
		if plain := s.parser.Price(sample, 0) << 16 / sampleSize; s.tryRecords(&found[0], sample) > plain*9/8 {
			found = nil
		}
	}
	s.addBest(from, to, body, found, nil)
	// A short span pays for its columns' models too.
	s.credit -= perFieldCost * len(s.span.records.Fields)
	s.doubtful = s.doubtful || s.last != recordsSpan && (s.pauses[recordsSpan].length > 0 || to-from > 4*sampleSize)
}

// promises reports whether a span is worth the time of cutting it into fields, and whether it is
// sure to gain. It is if its bytes alone would. If they would not, wider fields still may, as
// decimals do. But so many tables in programs look like that, that few get a try.
func (s *splitter) promises(span []byte, size int) (worth, sure bool) {
	sampleSize := min(len(span), max(12<<10, records.MinCount*size))
	// A first sample is from the middle. That may be a lull, so a later search takes another.
	sample := span[(len(span)-sampleSize)*(2*s.searches%5)/4:][:sampleSize]
	plain := s.parser.Price(sample, len(sample)/2) / estimate.Price(len(sample)/2)
	glance := s.recordsFinder.Glance(sample, size)
	// Where there are no repeats to lose, a near tie is enough: loud sound gains only as whole numbers.
	sure = glance < plain-estimate.Bit || size > 1 && plain > 6*estimate.Bit && glance < plain*17/16
	return sure || !s.doubtful && (size >= 4 || glance < plain*(13+3*estimate.Price(size))/16), sure
}

// reachEnd takes in what is left at the piece's end, if that is too little to be judged.
func (s *splitter) reachEnd(to, size int) int {
	if len(s.piece)-to < size+minSpan/8 {
		return len(s.piece)
	}
	return to
}

// resumeRecords goes on with the records of the last piece.
func (s *splitter) resumeRecords() {
	held := records.Candidate{Layout: s.span.records}
	// A repeat may lie between, or the start of a record.
	size, begun := held.Size, s.start+s.done-s.lastEnd
	from := s.done + (size-begun%size)%size
	to := s.reachEnd(from+s.profile.Forward(s.piece[from:]), size)
	if to-from < max(minSpan, records.MinCount*size) {
		return
	}
	// The first pieces may have said little, as a black border does. So the records
	// are cut again now and then, and sooner if they have changed.
	var rivals []records.Candidate
	var body []byte
	due := s.start >= s.recut.until || (s.trial.fresh || s.thorough) && size <= records.CheapSize
	if due && s.spare(cutCost(size)) {
		s.recut.length = 2*s.recut.length + len(s.piece)
		s.recut.until = s.start + s.recut.length + size<<12
		body = s.withoutBlanks(s.piece[from:to], size, 0)
		rivals = s.recordsFinder.Cut(body, size, size/2*(1-size%2), s.thorough)
	}
	s.addBest(from, to, body, rivals, &held)
}

// addBest adds a span in the best of some layouts, and of the one that is held from the last piece, if any.
func (s *splitter) addBest(from, to int, body []byte, rivals []records.Candidate, held *records.Candidate) {
	switch {
	case held != nil && !s.thorough:
		rivals = rivals[:min(len(rivals), 1)]
	case held != nil:
	case len(rivals) == 0:
		return
	default:
		held, rivals = &rivals[0], rivals[1:]
	}
	best, least := held, estimate.Price(0)
	for i := range rivals {
		if rivals[i].Same(held) || !s.spare(trialCost(s.trialSize(body), len(rivals[i].Fields))) {
			continue
		}
		if least == 0 {
			s.credit -= trialCost(s.trialSize(body), len(held.Fields))
			least = s.tryRecords(held, body) * 99 / 100
		}
		if price := s.tryRecords(&rivals[i], body); price < least {
			best, least = &rivals[i], price
		}
	}
	l := &s.span.records
	if best.Size != l.Size {
		s.records.Row = 0
	}
	l.Size, l.Fields = best.Size, append(l.Fields[:0], best.Fields...)
	from += best.Skip
	to -= (to - from) % l.Size
	s.profile.LearnEnd(s.piece[from:to], l.Size)
	s.add(recordsSpan, from, to)
}

func (s *splitter) trialSize(span []byte) int {
	if s.thorough {
		return len(span)
	}
	return min(len(span), 64<<10)
}

// tryRecords returns the price of the middle of a span in a layout.
func (s *splitter) tryRecords(c *records.Candidate, span []byte) estimate.Price {
	sampleSize := s.trialSize(span)
	span = span[c.Skip+(len(span)-sampleSize)/2/c.Size*c.Size:]
	sample := span[:min(len(span), sampleSize)/c.Size*c.Size]
	row, mark := s.records.Row, s.beginSpan()
	s.records.Row = 0
	s.records.Encode(&s.columns, &c.Layout, sample)
	side := estimate.Price(len(s.columns.Side.Payload)-mark.Side+len(c.Fields)) * estimate.Byte
	price := side + s.parser.Price(s.columns.Text[mark.Text:], 0)
	s.columns.Rewind(mark)
	s.records.Row = row
	return price << 16 / estimate.Price(len(sample))
}
