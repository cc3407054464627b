package records

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

// Finder is the [finder.Finder] of records. The zero value is ready.
type Finder struct {
	cutter  cutter
	profile profile
	encoder encoder
	kept    candidate
	found   []*candidate
	room    [2*4 + mostChannels + 2]candidate // for the cuts of two sizes, the variants, and the one that is kept
	offers  []finder.Offer
	body    []byte // see withoutBlanks
}

// These are about what the steps take, as measured on the corpus of numbers.
const (
	sizesWork     finder.Work = 8 << 10
	perNumberWork finder.Work = 2 << 10 // to choose a column's model
	perPricedWork finder.Work = 12      // for each sampled byte of a cut
	bytesPerWork              = 3       // to encode
)

func cutWork(span []byte, size int) finder.Work {
	return perPricedWork * finder.Work(size*sampleCount(span, size))
}

// The longer of two sizes must be so many percent cheaper, and a cut that is farBehind the best is dropped.
const longerHandicap, farBehind = 3, 25

// Find offers the records around a place, in their likeliest layouts.
func (f *Finder) Find(s *finder.Scene, at int) (offers []finder.Offer, end int) {
	// commonStep is a multiple of the sizes that sound and images have.
	const commonStep = 48
	s.Budget -= sizesWork
	data := s.Bytes[at:]
	size, second := likelySizes(f.withoutBlanks(data, commonStep))
	if len(data) < minCount*size {
		return nil, at
	}
	f.profile.learn(data[:lesson(data, size)], size)
	from, to := at-f.profile.extent(s.Bytes[:at], true), at+f.profile.extent(data, false)
	body := f.withoutBlanks(s.Bytes[from:to], max(size, second))
	f.found, f.offers = f.found[:0], f.offers[:0]
	if s.Resumed.Layout == &f.kept {
		f.kept.skip = (s.Resumed.From + from*(f.kept.Size-1)) % f.kept.Size // From - from, but never negative
		f.found = append(f.found, &f.kept)
	}
	var best *candidate
	for _, size := range [...]int{min(size, second), max(size, second)} {
		// Only the cut of long records can overdraw the budget by much.
		if size == 0 || !isLongEnough(len(body), size) || cutWork(body, size) > s.Budget+piece.MaxSize/2 {
			continue
		}
		s.Budget -= cutWork(body, size)
		handicap := estimate.Price(longerHandicap)
		if size > longRecord {
			handicap = rowHandicap
		}
		if cut := f.proposeCuts(body, size); best == nil || cut.perByte*(100+handicap)/100 < best.perByte {
			best = cut
		}
	}
	if best == nil {
		return nil, to
	}
	f.proposeVariants(body, best)
	f.found = slices.DeleteFunc(f.found, func(c *candidate) bool {
		return c.perByte > best.perByte*(100+farBehind)/100 || c.Size > best.Size && c != &f.kept
	})
	if !s.Thorough {
		f.keepBest(s, body, best.Size)
	}
	for _, c := range f.found {
		if c != &f.kept {
			f.offers = append(f.offers, c.offer(from+c.skip, to))
		}
	}
	return f.offers, to
}

// keepBest drops all candidates but the one that does best on a sample, and that too if the plain bytes beat it.
func (f *Finder) keepBest(s *finder.Scene, span []byte, recordSize int) {
	// With fewer records, the columns' models would outweigh their values.
	const leastBytes, leastRecords, mostBytes = 24 << 10, 192, 96 << 10
	size := min(max(leastBytes, leastRecords*recordSize), mostBytes, len(span))
	at := (len(span) - size) / 2
	toBeat := s.Price(span[at:][:size])
	all := f.found
	f.found = f.found[:0]
	for _, c := range all {
		sample := span[at : at+size]
		sample = sample[min((c.skip+at*(c.Size-1))%c.Size, size):]
		sample = sample[:len(sample)/c.Size*c.Size]
		if len(sample) < minCount/2*c.Size {
			continue
		}
		s.Budget -= c.work(size)
		before := s.Columns.BeginSpan()
		f.encoder.encode(s.Columns, &c.Layout, sample, c.row)
		price := s.PriceApart(s.Columns.Text[before.Text:], len(s.Columns.Side.Payload)-before.Side+size-len(sample))
		s.Columns.Rewind(before)
		if price < toBeat {
			f.found, toBeat = append(f.found[:0], c), price*(100-finder.EnoughLead)/100
		}
	}
}

func isLongEnough(span, size int) bool { return span >= max(finder.MinSpan, minCount*size) }

// Resume offers the records that go on in the last layout.
func (f *Finder) Resume(s *finder.Scene, gap int) (offer finder.Offer, ok bool) {
	size := f.kept.Size
	from := (size - gap%size) % size
	length := f.profile.extent(s.Bytes[from:], false)
	f.kept.finder = f
	return f.kept.offer(from, from+length), isLongEnough(length, size)
}

// Reset does nothing, since each layout's description is whole.
func (f *Finder) Reset() {}

// offer offers as many whole records as lie between two places.
func (c *candidate) offer(from, to int) finder.Offer {
	return finder.Offer{From: from, To: to - (to-from)%c.Size, Layout: c, Work: c.work(to - from)}
}

// withoutBlanks returns a span for samples to be taken from. It leaves out blank stretches, such as
// a sound's silences, since those would suit any layout. Their lengths are multiples of a step.
func (f *Finder) withoutBlanks(span []byte, step int) []byte {
	const shortest = 256
	f.body = memory.Scratch(f.body, len(span)+piece.Slack)[:0]
	for stretch := range slices.Chunk(span, step*max(shortest/step, 1)) {
		if !isBlank(stretch) {
			f.body = append(f.body, stretch...)
		}
	}
	if len(f.body) < finder.MinSpan {
		return span
	}
	return f.body
}
