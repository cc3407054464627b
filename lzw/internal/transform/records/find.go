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

// Find offers the records around a place, in their likeliest layouts.
func (f *Finder) Find(s *finder.Scene, at int) (offers []finder.Offer, end int) {
	// commonStep is a multiple of the sizes that sound and images have.
	const commonStep = 48
	s.Budget -= sizesWork
	data := s.Bytes[at:]
	size, second := likelySizes(f.withoutBlanks(data, commonStep))
	f.profile.learn(data[:lesson(data, size)], size)
	from, to := at-f.profile.extent(s.Bytes[:at], true), at+f.profile.extent(data, false)
	body := f.withoutBlanks(s.Bytes[from:to], size*max(second, 1))
	f.found, f.offers = f.found[:0], f.offers[:0]
	if s.Resumed.Layout == &f.kept {
		// It competes on the sample, so that only a better layout is offered.
		f.kept.skip, f.kept.perByte = modulo(s.Resumed.From-from, f.kept.Size), 0
		f.found = append(f.found, &f.kept)
	}
	best := f.proposeAll(s, body, min(size, second), max(size, second))
	if best != nil && !s.Thorough {
		f.keepBest(s, body, best.Size)
	}
	for _, c := range f.found {
		if c != &f.kept {
			f.offers = append(f.offers, c.offer(from+c.skip, to))
		}
	}
	if len(f.offers) == 0 {
		to = min(to, at+sizesWindow/2) // A header may have misled it, so the search looks again soon.
	}
	return f.offers, to
}

func modulo(n, size int) int { return (n%size + size) % size }

// proposeAll proposes layouts for a span, of records of some rising sizes. It returns the cheapest cut, or nil.
func (f *Finder) proposeAll(s *finder.Scene, span []byte, sizes ...int) (best *candidate) {
	// A longer size must be so many percent cheaper, and a cut that is farBehind the best is dropped.
	const longerHandicap, farBehind = 3, 25
	for _, size := range sizes {
		if size == 0 || !isLongEnough(len(span), size) {
			continue
		}
		work := perPricedWork * finder.Work(size*sampleCount(span, size))
		if work > s.Budget+piece.MaxSize/2 {
			break // Long records would overdraw the budget by too much.
		}
		s.Budget -= work
		handicap := estimate.Price(longerHandicap)
		if size > longRecord {
			handicap = rowHandicap
		}
		if cut := f.proposeCuts(span, size); best == nil || cut.perByte*(100+handicap)/100 < best.perByte {
			best = cut
		}
	}
	if best != nil {
		f.proposeVariants(span, best)
		f.found = slices.DeleteFunc(f.found, func(c *candidate) bool {
			return c != &f.kept && (c.perByte > best.perByte*(100+farBehind)/100 || c.Size > best.Size)
		})
	}
	return best
}

// keepBest drops all candidates but the one that does best on a sample, and that too if the plain bytes beat it.
func (f *Finder) keepBest(s *finder.Scene, span []byte, recordSize int) {
	// With fewer records, the columns' models would outweigh their values.
	const leastBytes, leastRecords, mostBytes = 24 << 10, 192, 96 << 10
	size := min(max(leastBytes, leastRecords*recordSize), mostBytes, len(span))
	at := (len(span) - size) / 2
	toBeat, all := s.Price(span[at:][:size]), f.found
	f.found = f.found[:0]
	for _, c := range all {
		sample := span[at+modulo(c.skip-at, c.Size) : at+size]
		sample = sample[:len(sample)/c.Size*c.Size]
		s.Budget -= c.work(size)
		before := s.Columns.BeginSpan()
		f.encoder.encode(s.Columns, &c.Layout, sample, c.row)
		side := len(s.Columns.Side.Payload) - before.Side + size - len(sample)
		if price := s.PriceApart(s.Columns.Text[before.Text:], side); price < toBeat {
			f.found, toBeat = append(f.found[:0], c), price*(100-finder.EnoughLead)/100
		}
		s.Columns.Rewind(before)
	}
}

func isLongEnough(span, size int) bool { return span >= max(finder.MinSpan, minCount*size) }

// Resume offers the records that go on in the last layout.
func (f *Finder) Resume(s *finder.Scene, gap int) (offer finder.Offer, ok bool) {
	size := f.kept.Size
	from := modulo(-gap, size)
	length := f.profile.extent(s.Bytes[from:], false)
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
