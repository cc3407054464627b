package prefix

import "math/bits"

// quickParser takes the phrase that gains most at each place. If it is lazy, it
// first looks whether a literal and the phrase after that would gain more.
//
// Its time goes to cache misses and to branches that the processor guesses
// wrong, and each of those stops the others from overlapping. So it looks at
// one entry only, and chooses with masks, 0 or ^0, where it can.
type quickParser struct {
	*parser
	// byAge holds the price of an entry and of a proven phrase, by the class of run
	// and the number of bits in the age. That is close enough, and saves finding the band.
	byAge [longRun + 1]agePrices
}

type agePrices struct{ entry, proven [32]price }

// byteWorth is what it gains to cover a byte, when phrases of different lengths are compared.
const byteWorth = 4 * bit

const (
	// quickInterval is the most searches between updates of the prices.
	quickInterval = 8192
	// skipAfter is the run of literals for each byte that may be passed over.
	skipAfter = 32
)

// score packs a phrase's merit, so that max picks the best one.
//
//	bits 63-32  its gain: the worth of its bytes, less its cost
//	bits 31-8   its length
//	bits 7-0    its kind
type score int64

const noScore score = -1 << 61

func makeScore(k kind, length uint32, cost price) score {
	return score(byteWorth*price(length)-cost)<<32 | score(length)<<8 | score(k)
}

func (s score) gain() price    { return price(s >> 32) }
func (s score) length() uint32 { return uint32(s) >> 8 }

// choose returns a if mask is ^0, and b if it is 0.
func choose[T slot | score](mask slot, a, b T) T { return b ^ (a^b)&T(mask) }

// probe is a search at one place.
type probe struct {
	score score
	item  slot
	// slots point to the place's own slot in each table, and tags has its tag there.
	slots [3]*slot
	tags  [3]slot
}

func (q *quickParser) priceAges() {
	sizes := q.sizes[0]
	for class := range q.byAge {
		tiers, prices := q.prices.tiers(uint32(class)), &q.byAge[class]
		for width := range bands {
			// The age is taken from the middle of those with so many bits.
			age := uint32(3 << width / 4)
			prices.entry[width] = itemPrice(tiers, firstEntryTier, sizes.entries-min(age, sizes.entries), sizes.entries+1)
			prices.proven[width] = itemPrice(tiers, firstProvenTier, sizes.proven-min(age, sizes.proven), sizes.proven+1)
		}
	}
}

// search finds the best phrase at a place, after a run of literals. It reports
// whether that is cheaper than more literals.
func (q *quickParser) search(p *probe, at, run uint32) bool {
	text, word := q.text, q.text.word(at)
	h := hashWord(word & q.tables[0].firstMask)
	p.slots[0], p.tags[0] = q.tables[0].slot(h), h.tag()
	// first is the slot of the longest key that hits, and second that of the next longest.
	first := *p.slots[0]
	second, hit := first, h.hits(first)
	if len(q.entries) > 1 {
		h = hashWord(word & q.tables[1].firstMask)
		p.slots[1], p.tags[1] = q.tables[1].slot(h), h.tag()
		s := *p.slots[1]
		first, hit = choose(h.hits(s), s, first), hit|h.hits(s)
	}
	if len(q.entries) > 2 {
		h = hashWord(word + mix(text.word(at+8)&q.tables[2].secondMask))
		p.slots[2], p.tags[2] = q.tables[2].slot(h), h.tag()
		s := *p.slots[2]
		first, second, hit = choose(h.hits(s), s, first), choose(h.hits(s), first, second), hit|h.hits(s)
	}

	best := noScore
	if hit != 0 {
		best = q.scoreLists(p, at, &q.byAge[min(run, longRun)], first, second)
	}
	pair := uint16(word)
	if uint16(text.word(at-q.sources[0])) == pair || uint16(text.word(at-q.sources[1])) == pair || uint16(text.word(at-q.sources[2])) == pair {
		best = max(best, q.scoreSources(at, run))
	}
	p.score = best - score(q.prices.endRun(run))<<32
	return p.score.gain() > (byteWorth-q.prices.perLiteral)*price(p.score.length())
}

// scoreLists scores an entry, or another if the text does not match all of that
// one, and the proven phrases that are as long as the match or a byte shorter.
func (q *quickParser) scoreLists(p *probe, at uint32, prices *agePrices, item, other slot) score {
	text, sizes := q.text, &q.sizes[0]
	reach := text.matchLength(item.start(), at, q.end)
	if reach < 3 {
		return noScore
	}
	length := min(reach, longItem-1)
	h := provenHash(text, at, length, 0)
	known := *q.proven.slot(h)
	isKnown := known.isProven(h, length)
	if q.effort.cuts > 1 {
		h = provenHash(text, at, length-1, 0)
		shorter := *q.proven.slot(h)
		known, isKnown = choose(isKnown, known, shorter), isKnown|shorter.isProven(h, length-1)
	}

	base := q.entryLength(item)
	if reach < base && other != item {
		item, reach, base = other, text.matchLength(other.start(), at, q.end), q.entryLength(other)
	}
	cost := prices.entry[bits.Len32(sizes.entries-item.number())%32] + q.prices.number(extensionSequence, reach-base)
	asEntry := choose(slot(int64(int32(reach-base))>>63), noScore, makeScore(entry, reach, cost))
	asProven := choose(isKnown, makeScore(proven, known.length(), prices.proven[bits.Len32(sizes.proven-1-known.number())%32]), noScore)
	p.item = choose(slot((asEntry-asProven)>>63), known, item)
	return max(asEntry, asProven)
}

// scoreSources scores the resumed phrases of two bytes or more.
func (q *quickParser) scoreSources(at, run uint32) score {
	best, tiers := noScore, q.prices.tiers(run)
	for k := range kind(sourceCount) {
		if from := at - q.sources[k]; uint16(q.text.word(from)) == uint16(q.text.word(at)) {
			length := q.text.matchLength(from, at, q.end)
			best = max(best, makeScore(k, length, tiers[k]+q.prices.number(resumeSequence, length-1)))
		}
	}
	return best
}

// rivalled reports whether a phrase from a place might reach as far as end, if
// it is resumed, or further. It spares most lazy searches.
func (q *quickParser) rivalled(at, end uint32) bool {
	text, word := q.text, q.text.word(at)
	h := hashWord(word & q.tables[1].firstMask)
	s := *q.tables[1].slot(h)
	hit := h.hits(s)
	h = hashWord(word + mix(text.word(at+8)&q.tables[2].secondMask))
	long := *q.tables[2].slot(h)
	s, hit = choose(h.hits(long), long, s), hit|h.hits(long)

	last := max(end+1, at+4) - 4
	differs := uint32(text.word(last)^text.word(s.start()+last-at)) | uint32(^hit)
	last = max(end, at+4) - 4
	wanted := uint32(text.word(last))
	return min(differs, uint32(text.word(last-q.sources[0]))^wanted, uint32(text.word(last-q.sources[1]))^wanted, uint32(text.word(last-q.sources[2]))^wanted) == 0
}

// enter is addEntry with the slots that a search has found.
func (q *quickParser) enter(p *probe, at, length uint32) {
	item := makeSlot(at, q.sizes[0].entries, length)
	q.sizes[0].entries++
	store := func(i int) {
		*p.slots[i] = choose(slot((int64(length)-int64(q.tables[i].below))>>63), item|p.tags[i], *p.slots[i])
	}
	if store(0); len(q.entries) > 1 {
		store(1)
	}
	if len(q.entries) > 2 {
		store(2)
	}
}

// parse cuts the piece into steps.
func (q *quickParser) parse(at uint32) {
	end, run := q.end, uint32(0)
	// The first bytes of a block have no sources to look back to.
	for ; at < min(end, sourceCount); at, run = at+1, run+1 {
		q.steps.addLiteral(q.before[at+1])
		q.addEntry(at, 1)
	}
	var probes [2]probe
	here, next := &probes[0], &probes[1]
	for at < end {
		if q.prices.untilUpdate--; q.prices.untilUpdate < 0 {
			q.prices.update(&q.steps, quickInterval)
			q.priceAges()
		}
		found := q.search(here, at, run)
		for found && q.effort.lazy && at+1 < end && q.rivalled(at+1, at+here.score.length()) && q.search(next, at+1, run+1) &&
			next.score.gain()+byteWorth-q.prices.literal(q.before[at+1], run) > here.score.gain() {
			q.steps.addLiteral(q.before[at+1])
			q.enter(here, at, 1)
			here, next, at, run = next, here, at+1, run+1
		}
		// Only now is a proven phrase compared with the text. Its hash seldom misleads.
		m := match{here.item, here.score.length(), kind(here.score)}
		if !found || m.kind == proven && q.text.matchLength(m.item.start(), at, at+m.length) < m.length {
			stride := q.skip(here, at, run)
			at, run = at+stride, run+stride
			continue
		}
		q.write(&q.steps, at, run, m)
		q.enter(here, at, m.length)
		at, run = at+m.length, 0
	}
}

// skip writes a literal, and returns how many it wrote. Deep in a run, where a
// match is unlikely, it passes over some more. Their number comes from the bytes,
// so that a second copy of the same noise is searched at the same places.
func (q *quickParser) skip(p *probe, at, run uint32) uint32 {
	q.enter(p, at, 1)
	stride := 1 + min(run/skipAfter, 64)*uint32(p.tags[0])>>8
	if stride == 1 {
		q.steps.addLiteral(q.before[at+1])
		return 1
	}
	stride = min(stride, q.end-at)
	q.steps.sequences[literalSequence] = append(q.steps.sequences[literalSequence], q.before[at+1:][:stride]...)
	q.sizes[0].entries += stride - 1
	return stride
}
