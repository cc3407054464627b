package prefix

import "math/bits"

// quickParser takes the phrase that gains most at each place. If it is lazy, it
// first looks whether a literal and the phrase after that would gain more.
//
// Its time goes to cache misses: a slot, the text that the slot points to, and
// the proven phrase that the match may be. So a search is cut in two, find and
// prove, with other work in between, and loads begin before they are needed.
type quickParser struct {
	*parser
	// byAge holds the price of an entry and of a proven phrase, by the class of run
	// and the number of bits in the age. That is close enough, and saves finding the band.
	byAge [longRun + 1]struct{ entry, proven [32]price }
	// touched takes the loads that only fetch a cache line, so that they are kept.
	touched slot
}

// byteWorth is what it gains to cover a byte, when phrases of different lengths are compared.
const byteWorth = 4 * bit

// probe is a search at one place.
type probe struct {
	best   match // of no length if nothing is cheaper than literals
	gain   price
	endRun price  // what any phrase here pays on top
	reach  uint32 // the longest match, even with an entry that is too long to use
	hashes [3]hash
	// provens holds the slots in which proven phrases of reach and reach-1 bytes would be.
	provens [2]struct {
		hash hash
		slot slot
	}
}

const noGain = -1 << 30

// offer makes p the best phrase if it gains most, and is cheaper than literals.
func (q *quickParser) offer(to *probe, p match, cost price) {
	cost += to.endRun
	if gain := byteWorth*price(p.length) - cost; gain > to.gain && cost < price(p.length)*q.prices.perLiteral+price(K[18])*bit {
		to.best, to.gain = p, gain
	}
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

// find looks for resumed phrases and entries at a place, after a run of
// literals, and begins to load what prove needs. It uses the tables from the
// given one on.
func (q *quickParser) find(to *probe, at, run uint32, firstTable int) {
	text, word := q.text, q.text.word(at)
	to.best.length, to.gain, to.endRun = 0, noGain, q.prices.endRun(run)

	// The slots whose tags match are gathered without a branch, shortest key first.
	var hits [4]slot
	h := hashWord(word & q.tables[0].firstMask)
	count := uint32(0)
	if to.hashes[0] = h; firstTable == 0 {
		hits[0] = *q.tables[0].slot(h)
		count = h.hits(hits[0])
	}
	if len(q.entries) > 1 {
		h = hashWord(word & q.tables[1].firstMask)
		s := *q.tables[1].slot(h)
		to.hashes[1], hits[count%4], count = h, s, count+h.hits(s)
	}
	if len(q.entries) > 2 {
		h = hashWord(word + mix(text.word(at+8)&q.tables[2].secondMask))
		s := *q.tables[2].slot(h)
		to.hashes[2], hits[count%4], count = h, s, count+h.hits(s)
	}

	class, reach := min(run, longRun), uint32(0)
	for ; count > 0; count-- {
		s := hits[(count-1)%4]
		length, base := text.matchLength(s.start(), at, q.end), q.entryLength(s)
		if reach = max(reach, length); length >= base {
			age := q.sizes[0].entries - s.number()
			q.offer(to, match{s, length, entry}, q.byAge[class].entry[bits.Len32(age)%32]+q.prices.number(extensionSequence, length-base))
			break
		}
	}
	if to.reach = min(reach, longItem-1); reach > 2 {
		for i := range q.effort.cuts {
			h := provenHash(text, at, to.reach-i, 0)
			to.provens[i%2].hash, to.provens[i%2].slot = h, *q.proven.slot(h)
		}
	}

	for k := range kind(sourceCount) {
		if from := at - q.sources[k]; uint16(text.word(from)) == uint16(word) {
			length := text.matchLength(from, at, q.end)
			q.offer(to, match{0, length, k}, q.prices.of[symbolSequence][class<<tierBits+uint32(k)]+q.prices.number(resumeSequence, length-1))
		}
	}
}

// prove ends a search, with the proven phrases.
func (q *quickParser) prove(to *probe, at, run uint32) {
	if to.reach <= 2 {
		return
	}
	for i := range q.effort.cuts {
		s, length := to.provens[i%2].slot, to.reach-i
		if s.isProven(to.provens[i%2].hash, length) && q.text.matchLength(s.start(), at, at+length) == length {
			age := q.sizes[0].proven - 1 - s.number()
			q.offer(to, match{s, length, proven}, q.byAge[min(run, longRun)].proven[bits.Len32(age)%32])
			return
		}
	}
}

// touch begins to load the slots that a search at a place, and at the next, will need.
func (q *quickParser) touch(at uint32) {
	word := q.text.word(at)
	touched := *q.tables[0].slot(hashWord(word & q.tables[0].firstMask))
	if len(q.entries) > 1 {
		next := q.text.word(at + 1)
		touched += *q.tables[1].slot(hashWord(word & q.tables[1].firstMask)) + *q.tables[1].slot(hashWord(next & q.tables[1].firstMask))
		if t := &q.tables[2]; len(q.entries) > 2 {
			touched += *t.slot(t.hash(word, q.text.word(at+8), 0)) + *t.slot(t.hash(next, q.text.word(at+9), 0))
		}
	}
	q.touched = touched
}

// enter is addEntry with the hashes that a search has made.
func (q *quickParser) enter(p *probe, at, length uint32) {
	item := makeSlot(at, q.sizes[0].entries, length)
	for i := range q.entries {
		t, h := &q.entries[i], p.hashes[uint(i)%3]
		// Storing the old slot again is quicker than a branch.
		s, stored := t.slot(h), item|h.tag()
		if old := *s; length >= t.below {
			stored = old
		}
		*s = stored
	}
	q.sizes[0].entries++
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
	lazyTable := min(len(q.entries)-1, K[24])
	for at < end {
		if q.prices.untilUpdate--; q.prices.untilUpdate < 0 {
			q.prices.update(&q.steps, K[23])
			q.priceAges()
		}
		q.find(here, at, run, 0)
		if here.best.length == 0 && here.reach <= 2 {
			stride := q.skip(here, at, run)
			at, run = at+stride, run+stride
			continue
		}
		q.touch(at + max(here.best.length, here.reach))
		if !q.effort.lazy || at+1 == end {
			q.prove(here, at, run)
		} else {
			q.find(next, at+1, run+1, lazyTable)
			q.prove(here, at, run)
			for {
				q.prove(next, at+1, run+1)
				if next.gain+byteWorth-q.prices.literal(q.before[at+1], run) <= here.gain || next.best.length == 0 {
					break
				}
				q.steps.addLiteral(q.before[at+1])
				q.enter(here, at, 1)
				here, next, at, run = next, here, at+1, run+1
				if q.touch(at + here.best.length); at+1 == end {
					break
				}
				q.find(next, at+1, run+1, lazyTable)
			}
		}
		if here.best.length == 0 {
			stride := q.skip(here, at, run)
			at, run = at+stride, run+stride
			continue
		}
		q.write(&q.steps, at, run, here.best)
		q.enter(here, at, here.best.length)
		at, run = at+here.best.length, 0
	}
}

// skip writes a literal, and returns how many it wrote. Deep in a run, where a
// match is unlikely, it passes over some more. Their number comes from the bytes,
// so that a second copy of the same noise is searched at the same places.
func (q *quickParser) skip(p *probe, at, run uint32) uint32 {
	q.enter(p, at, 1)
	stride := 1 + min(run>>K[20], 64)*uint32(p.hashes[0]>>56)>>8
	if stride == 1 {
		q.steps.addLiteral(q.before[at+1])
		return 1
	}
	stride = min(stride, q.end-at)
	q.steps.sequences[literalSequence] = append(q.steps.sequences[literalSequence], q.before[at+1:][:stride]...)
	q.sizes[0].entries += stride - 1
	return stride
}
