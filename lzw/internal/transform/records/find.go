package records

import (
	"bytes"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

// Finder is the [finder.Finder] of records. The zero value is ready.
type Finder struct {
	cutter  cutter
	profile profile
	encoder encoder
	kept    candidate
	offers  []finder.Offer
	body    []byte // see withoutBlanks
}

// These are about what the steps take, as measured on the corpus of numbers.
const (
	sizesWork     finder.Work = 8 << 10
	glanceWork    finder.Work = 6 << 10
	perNumberWork finder.Work = 3 << 10
)

func cutWork(size int) finder.Work {
	const perShortByte, perLongByte, forLong = 2500, 900, 40 << 10
	return finder.Work(min(perShortByte*size, forLong+perLongByte*size))
}

// Find offers the records around a place, in their likeliest layouts.
func (f *Finder) Find(s *finder.Scene, at int) (offers []finder.Offer, end int) {
	data := s.Bytes[at:]
	s.Budget -= sizesWork
	size, second := f.cutter.sizes(data)
	if len(data) < minCount*size {
		return nil, at
	}
	if second > 0 && (cutWork(size) > s.Budget+256<<10 || f.cutter.isRow(data, size, second)) {
		size, second = second, 0
	}
	f.profile.learnStart(data, size)
	from, end := at-f.profile.backward(s.Bytes[:at]), at+f.profile.forward(data)
	if end-from < max(finder.MinSpan, minCount*size) {
		return nil, end
	}
	to := reachEnd(s.Bytes, end, size)
	body := f.withoutBlanks(s.Bytes[from:to], size, second)
	if !f.promises(s, body, size) {
		return nil, min(end, at+16<<10)
	}
	s.Budget -= cutWork(size)
	if second > size && cutWork(second) > s.Budget {
		second = 0
	}
	s.Budget -= cutWork(second)
	f.offers = f.offers[:0]
	found := f.cutter.candidates(body, size, second, s.Thorough, s.Resumed.Layout == nil)
	for i := range found {
		o := f.offer(&found[i], from+found[i].skip, to)
		isResumed := s.Resumed.Layout == &f.kept && found[i].cutsLike(&f.kept) && (o.From-s.Resumed.From)%f.kept.Size == 0
		if !isResumed {
			f.offers = append(f.offers, o)
		}
	}
	return f.offers, end
}

// Resume offers the records that go on in the last layout.
func (f *Finder) Resume(s *finder.Scene, gap int) (offer finder.Offer, ok bool) {
	size := f.kept.Size
	from := (size - gap%size) % size
	to := reachEnd(s.Bytes, from+f.profile.forward(s.Bytes[from:]), size)
	return f.offer(&f.kept, from, to), to-from >= max(finder.MinSpan, minCount*size)
}

// Reset does nothing, since each layout's description is whole.
func (f *Finder) Reset() {}

// offer offers as many whole records as lie between two places.
func (f *Finder) offer(c *candidate, from, to int) finder.Offer {
	c.finder = f
	to -= (to - from) % c.Size
	work := finder.Work(to-from) / 3
	for _, field := range c.Fields {
		if field.Kind != Bytes {
			work += perNumberWork
		}
	}
	return finder.Offer{From: from, To: to, Layout: c, Work: work}
}

// reachEnd returns where a span ends, once it has taken in what is left of data if that is too little to be judged.
func reachEnd(data []byte, to, size int) int {
	if len(data)-to < size+shortStep {
		return len(data)
	}
	return to
}

// withoutBlanks returns a span's records for samples to be taken from, which are of one of two sizes.
// It leaves out the blank stretches, such as a sound's silences, since those would suit any layout.
func (f *Finder) withoutBlanks(span []byte, size, second int) []byte {
	step := size
	if second > 0 && size%second != 0 {
		step *= second
	}
	step *= max(shortStep/step, 1)
	f.body = memory.Scratch(f.body, len(span)+piece.Slack)[:0]
	for stretch := range slices.Chunk(span, step) {
		if !isBlank(stretch) {
			f.body = append(f.body, stretch...)
		}
	}
	if len(f.body) > len(span)*15/16 || len(f.body) < max(finder.MinSpan, minCount*max(size, second)) {
		return span
	}
	return f.body
}

func isBlank(data []byte) bool { return bytes.Equal(data[1:], data[:len(data)-1]) }

// promises reports whether a span is worth the time of cutting it into fields. It is if its bytes
// alone come near to a gain, on a sample. Records that can hold floats may gain even if those do not.
func (f *Finder) promises(s *finder.Scene, span []byte, size int) bool {
	const (
		floatSize, sampleSize = 4, 12 << 10
		// Each further byte of a number may save this much more than the glance sees, in percent.
		perByte = 18
	)
	width := size
	if finder.IsText(span) {
		width = 1
	}
	if width >= floatSize {
		return true
	}
	s.Budget -= glanceWork
	sample := span[max(len(span)-sampleSize, 0)/2:]
	sample = sample[:min(len(sample), sampleSize)]
	half := len(sample) / 2
	plain := s.Parser.Price(sample, half) / estimate.Price(half)
	return f.cutter.glance(sample, size) < plain*estimate.Price(100+perByte*(width-1))/100
}

func (c *candidate) Encode(out *column.Writer, span []byte) {
	c.row = c.finder.encoder.encode(out, &c.Layout, span, c.row)
}

func (c *candidate) Write(out *bitio.Writer) { c.Layout.Write(out) }

func (c *candidate) Keep(span []byte) {
	f := c.finder
	f.profile.learnEnd(span, c.Size)
	f.kept.Size, f.kept.row = c.Size, c.row
	f.kept.Fields = append(f.kept.Fields[:0], c.Fields...)
}
