package records

import (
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
	perNumberWork finder.Work = 3 << 10 // to choose a column's model
	bytesPerWork              = 3       // to encode
)

func cutWork(size int) finder.Work {
	const perByte, perSampledByte = 512, 8
	return finder.Work(size * (perByte + perSampledByte*sampleCount(piece.MaxSize, max(size, 1))))
}

// Find offers the records around a place, in their likeliest layouts.
func (f *Finder) Find(s *finder.Scene, at int) (offers []finder.Offer, end int) {
	data := s.Bytes[at:]
	size, second := f.sizes(s, data)
	if len(data) < minCount*size {
		return nil, at
	}
	f.profile.learnStart(data, size)
	from, end := at-f.profile.backward(s.Bytes[:at]), at+f.profile.forward(data)
	if !isLongEnough(end-from, size) {
		return nil, end
	}
	to := reachEnd(s.Bytes, end, size)
	body := f.withoutBlanks(s.Bytes[from:to], size, second)
	if !f.promises(s, body, size) {
		// A header may have misled the search, so it looks again soon.
		return nil, min(end, at+sizesWindow/2)
	}
	s.Budget -= cutWork(size) + cutWork(second)
	found := f.cutter.candidates(body, size, second, s.Thorough)
	most := len(found)
	if s.Resumed.Layout != nil && !s.Thorough {
		most = quickRivals
	}
	f.offers = f.offers[:0]
	for i := range found {
		c := &found[i]
		o := f.offer(c, from+c.skip, to)
		isResumed := s.Resumed.Layout == &f.kept && c.cutsLike(&f.kept.Layout) && (o.From-s.Resumed.From)%c.Size == 0
		if i < most && !isResumed && (i == 0 || affords(s, o.Work)) {
			f.offers = append(f.offers, o)
		}
	}
	return f.offers, end
}

// quickRivals is how many of the likeliest layouts a quick search sets against one that goes on.
const quickRivals = 2

// affords reports whether a step would leave the budget no further below zero than the next piece can make up for.
// Only long records need to ask.
func affords(s *finder.Scene, work finder.Work) bool { return work <= s.Budget+2*piece.MaxSize }

// sizes returns the size of the records that data begins with, and a second one that is worth a cut, or else zero.
func (f *Finder) sizes(s *finder.Scene, data []byte) (size, second int) {
	s.Budget -= sizesWork
	size, second = likelySizes(f.withoutBlanks(data, commonStep, 0))
	switch {
	case second > 0 && (!affords(s, cutWork(size)) || f.cutter.isRow(data, size, second)):
		return second, 0
	case second > size && !affords(s, 2*cutWork(second)):
		return size, 0
	}
	return size, second
}

// commonStep is a multiple of the sizes that sound and images have.
const commonStep = 48

func isLongEnough(span, size int) bool { return span >= max(finder.MinSpan, minCount*size) }

// Resume offers the records that go on in the last layout.
func (f *Finder) Resume(s *finder.Scene, gap int) (offer finder.Offer, ok bool) {
	size := f.kept.Size
	from := (size - gap%size) % size
	to := reachEnd(s.Bytes, from+f.profile.forward(s.Bytes[from:]), size)
	return f.offer(&f.kept, from, to), isLongEnough(to-from, size)
}

// Reset does nothing, since each layout's description is whole.
func (f *Finder) Reset() {}

// offer offers as many whole records as lie between two places.
func (f *Finder) offer(c *candidate, from, to int) finder.Offer {
	c.finder = f
	to -= (to - from) % c.Size
	work := finder.Work(to-from) / bytesPerWork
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
	if len(f.body) > len(span)*15/16 || !isLongEnough(len(f.body), max(size, second)) {
		return span
	}
	return f.body
}

// promises reports whether a span is worth the time of cutting it into fields. It is if its bytes
// alone come near to a gain, on a sample. Records that can hold floats may gain even if those do not.
func (f *Finder) promises(s *finder.Scene, span []byte, size int) bool {
	const (
		sampleSize = 12 << 10
		// Each further byte of a number may save this much more than the glance sees, in percent.
		perByte = 18
	)
	width := size
	if finder.IsText(span) {
		width = 1
	}
	if _, _, isFloats := floatArray(span); width >= floatSize || isFloats {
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
