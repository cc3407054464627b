package slots

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

const (
	// leastRuns is the fewest runs of digits in [finder.MinSpan] bytes that are worth a search.
	// The files of the marked corpus have 40 or more, and most source code has under 10.
	leastRuns = 24
	// maxLull is how far a span goes on through text that has fewer.
	maxLull = 16 << 10
)

// Probe is the [finder.Probe] of slots. It looks for text with many numbers.
func Probe(data []byte) bool { return finder.IsPrintable(data) && hasNumbers(data) }

// hasNumbers reports whether the first [finder.MinSpan] bytes of text have leastRuns.
func hasNumbers(text []byte) bool {
	runs, before := 0, uint64(0)
	for at := 0; at < finder.MinSpan; at += 8 {
		digits := digitsIn(binary.LittleEndian.Uint64(text[at:]))
		runs += bits.OnesCount64(digits &^ (digits<<8 | before>>56))
		before = digits
	}
	return runs >= leastRuns
}

// Finder is the [finder.Finder] of slots. The zero value is ready.
type Finder struct {
	encoder encoder
	offers  [1]finder.Offer
}

// Find offers the text around a place, as far as it has many numbers.
func (f *Finder) Find(s *finder.Scene, at int) (offers []finder.Offer, end int) {
	if s.Resumed.Layout == &f.encoder {
		return nil, s.Resumed.To
	}
	// A zero byte ends a span, since an archive has those between its files.
	from, to := at, at+extent(s.Bytes[at:])
	for from > 0 && hasNumbers(s.Bytes[max(from-finder.MinSpan, 0):]) {
		from = max(from-finder.MinSpan, 0)
	}
	from += bytes.LastIndexByte(s.Bytes[from:at], 0) + 1
	if s.NoAdditions || to-from < finder.MinSpan || !s.Thorough && !f.promises(s, s.Bytes[from:to]) {
		return nil, to
	}
	f.offers[0] = f.offer(from, to)
	return f.offers[:], to
}

// promises reports whether a long span is worth a trial, by a sample. Prose with numbers would
// otherwise use up the search's budget. The sample holds enough values of each key for lines of 2 KiB.
func (f *Finder) promises(s *finder.Scene, span []byte) bool {
	const sampleSize = 32 << 10
	if len(span) < 2*sampleSize {
		return true
	}
	sample := span[(len(span)-sampleSize)/2:][:sampleSize]
	s.Budget -= f.offer(0, sampleSize).Work
	before := s.Columns.BeginSpan()
	defer s.Columns.Rewind(before)
	f.encoder.Encode(s.Columns, sample)
	clear(f.encoder.verdicts[:]) // The whole span deserves its own.
	return s.PriceApart(s.Columns.Text[before.Text:], len(s.Columns.Side.Payload)-before.Side) < s.Price(sample)
}

// Resume offers the text that goes on with many numbers.
func (f *Finder) Resume(s *finder.Scene, _ int) (offer finder.Offer, ok bool) {
	to := extent(s.Bytes)
	return f.offer(0, to), to >= finder.MinSpan
}

// Reset forgets the columns' names.
func (f *Finder) Reset() {
	clear(f.encoder.names)
	clear(f.encoder.verdicts[:])
}

func (f *Finder) offer(from, to int) finder.Offer {
	return finder.Offer{From: from, To: to, Layout: &f.encoder, Work: finder.Work(to-from) / 2, Addition: true}
}

// extent returns how many bytes at the start of text belong to one span.
func extent(text []byte) (end int) {
	for at := 0; at-end < maxLull; at += finder.MinSpan {
		step := text[at:min(at+finder.MinSpan, len(text))]
		if zero := bytes.IndexByte(step, 0); zero >= 0 {
			return at + zero
		}
		if len(step) < finder.MinSpan {
			return len(text)
		}
		if hasNumbers(step) {
			end = at + len(step)
		}
	}
	return end
}
