package tables

import (
	"bytes"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

// Probe is the [finder.Probe] of tables.
func Probe(data []byte) bool {
	if !finder.IsText(data) {
		return false
	}
	_, ok := Sniff(data)
	return ok
}

// Finder is the [finder.Finder] of tables. The zero value is ready.
type Finder struct {
	grouper     Grouper
	encoder     Encoder
	found, kept table
	offers      [1]finder.Offer
}

// table is the [finder.Layout] of a table.
type table struct {
	layout  Layout
	dialect Dialect
	finder  *Finder
}

// leastGain is the gain on a sample, in percent, below which a table is not offered.
const leastGain = 4

// findWork returns about what it takes to group the fields of a sample.
func findWork(size, fields int) finder.Work {
	const perSampledByte, perField = 3, 1536
	return finder.Work(perSampledByte*size + perField*fields)
}

// Find offers the table around a place, if a sample of it gains.
func (f *Finder) Find(s *finder.Scene, at int) (offers []finder.Offer, end int) {
	text := s.Bytes
	d, _ := Sniff(text[at:])
	if s.Resumed.Layout == &f.kept && d.Separator == f.kept.dialect.Separator {
		return nil, s.Resumed.To
	}
	from, to := at-d.Backward(text[:at]), at+d.Extent(text[at:])
	if from > 0 && text[from-1] != '\n' {
		from += bytes.IndexByte(text[from:to], '\n') + 1
	}
	if to == at || to-from < finder.MinSpan {
		return nil, to
	}
	f.grouper.Parser, f.grouper.NoFloats = s.Parser, s.NoAdditions
	f.found.dialect, f.found.finder = d, f
	gain := func(sampleSize int) int {
		s.Budget -= findWork(min(to-from, sampleSize), d.Fields)
		return f.grouper.Group(&f.found.layout, d, text[from:to], sampleSize)
	}
	if s.Thorough && gain(thoroughSample) < leastGain {
		return nil, to
	}
	if !s.Thorough && (gain(glanceSample) < leastGain || gain(quickSample) < leastGain) {
		return nil, to
	}
	f.offers[0] = f.found.offer(from, to)
	return f.offers[:], to
}

// Resume offers the lines that go on with the last table.
func (f *Finder) Resume(s *finder.Scene, gap int) (offer finder.Offer, ok bool) {
	from := 0
	if gap > 0 {
		from = bytes.IndexByte(s.Bytes, '\n') + 1
	}
	to := from + f.kept.dialect.Extent(s.Bytes[from:])
	return f.kept.offer(from, to), to-from >= finder.MinSpan
}

// Reset does nothing, since each table's description is whole.
func (f *Finder) Reset() {}

func (t *table) offer(from, to int) finder.Offer {
	return finder.Offer{From: from, To: to, Layout: t, Work: finder.Work(to-from) / 3, Addition: t.layout.hasFloats()}
}

func (t *table) Encode(out *column.Writer, span []byte) {
	t.finder.encoder.Encode(out, &t.layout, t.dialect, span)
}

func (t *table) Write(out *bitio.Writer) { t.layout.Write(out) }

func (t *table) Keep([]byte) {
	if f := t.finder; t == &f.found {
		f.found, f.kept = f.kept, f.found
	}
}
