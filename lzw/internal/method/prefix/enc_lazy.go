package prefix

import "math/bits"

// lazyParser takes the phrase that gains most at each place. If its effort says
// so, it first looks whether a literal and the phrase after that would gain more.
//
// Its time goes to cache misses and to branches that the processor guesses
// wrong, and each of those stops the others from overlapping. So it usually
// compares only one entry with the text, and chooses with masks, 0 or ^0, where it can.
type lazyParser struct {
	*parser
	seen sighting
	// byAge holds the price of an entry and of a proven phrase, by the class of run
	// and the number of bits in the age. That is close enough, and saves finding the band.
	byAge [longRun + 1]agePrices
}

const lazyKeys = 3

// sighting is what scan has seen at a place where a phrase may start.
type sighting struct {
	// item is the hit with the longest key, or empty. other is an unchecked fallback
	// from a shorter key. rival is the hit at the next place, or empty.
	item, other, rival slot
	matched            uint32 // how far the text matches item

	// The place has been put into each table as a literal:
	own       slot // in the first
	indices   [lazyKeys]uint32
	displaced [lazyKeys]slot
}

type agePrices struct{ entry, proven [32]price }

// byteWorth is credited for each byte that a phrase covers, so that lengths can be compared.
const byteWorth = 4 * bit

// lazyInterval is the most phrases and literals between updates of the prices.
const lazyInterval = 8192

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

// parse cuts a batch of steps from a place up to about stop, and returns where they end.
func (p *lazyParser) parse(at, stop uint32) uint32 {
	if p.prices.untilUpdate < 0 {
		p.prices.update(&p.steps, lazyInterval)
		p.priceAges()
	}
	before := p.sizes[0].entries
	count, next := p.find(at, stop)
	p.prices.untilUpdate -= int(p.sizes[0].entries - before)
	p.writeBatch(count, at, next)
	return next
}

// findGo fills the batch, or gets to stop, and returns where it has got to.
func (p *lazyParser) findGo(at, stop uint32) (count int, next uint32) {
	for runStart, sizes := at-p.run, &p.sizes[0]; count < phraseBatch; {
		at = p.scan(at, stop)
		if at >= stop {
			break
		}
		m, h := p.choose(at, at-runStart)
		if m.kind == literal {
			skipped := p.stride(at, p.seen.own&tagMask)
			at, sizes.entries = at+skipped, sizes.entries+skipped
			continue
		}
		p.lengthen(m.length)
		p.take(uint8(count), at, m, h)
		at, runStart, count = at+m.length, at+m.length, count+1
	}
	return count, at
}

// scan counts literals up to a place where a table or a source offers a phrase, and
// fills in the sighting there. It returns that place, or one from stop on if there is none.
func (p *lazyParser) scan(at, stop uint32) uint32 {
	text, s, sizes := p.text, &p.seen, &p.sizes[0]
	short, middle, long := &p.tables[0], &p.tables[1], &p.tables[2]
	for at < stop {
		first, second, own := text.word(at), text.word(at+8), makeSlot(at, sizes.entries, 1)
		h0, h1 := hashWord(first&short.firstMask), hashWord(first&middle.firstMask)
		h2 := hashWords(first, second&long.secondMask)
		i0, i1, i2 := short.index(h0), middle.index(h1), long.index(h2)
		s0, s1, s2 := short.slots[i0], middle.slots[i1], long.slots[i2]
		short.slots[i0], middle.slots[i1], long.slots[i2] = own|h0.tag(), own|h1.tag(), own|h2.tag()
		hit := h0.hits(s0) | h1.hits(s1) | h2.hits(s2)
		resumes := func(k kind) bool { return uint16(text.word(at-p.sources[k])) == uint16(first) }
		if hit == 0 && !resumes(0) && !resumes(1) && !resumes(2) {
			skipped := p.stride(at, h0.tag())
			at, sizes.entries = at+skipped, sizes.entries+skipped
			continue
		}
		s.own, s.indices, s.displaced = own|h0.tag(), [...]uint32{i0, i1, i2}, [...]slot{s0, s1, s2}
		item := choose(h1.hits(s1), s1, s0)
		s.item, s.other = choose(h2.hits(s2), s2, item)&hit, choose(h2.hits(s2), item, s0)

		next := text.word(at + 1)
		h1, h2 = hashWord(next&middle.firstMask), hashWords(next, text.word(at+9)&long.secondMask)
		s1, s2 = *middle.slot(h1), *long.slot(h2)
		s.rival = choose(h2.hits(s2), s2, s1&h1.hits(s1))
		p.warmed = slot(text.word(s.rival.start()))

		s.matched = text.matchLength(s.item.start(), at, p.end) & uint32(hit)
		// The next search is likely to be at the match's end.
		first, second = text.word(at+s.matched), text.word(at+s.matched+8)
		p.warmed = *short.slotOfWord(first) + *middle.slotOfWord(first) + *long.slotOfWords(first, second)
		break
	}
	return at
}

// lengthen gives the place that scan has entered its phrase's length, or takes it out
// of a table that it is too long for.
func (p *lazyParser) lengthen(length uint32) {
	s, more := &p.seen, slot(min(length, longItem)-1)<<8
	short, middle := &p.tables[0].slots[s.indices[0]], &p.tables[1].slots[s.indices[1]]
	*short = choose(below(length, p.tables[0].lengthLimit), *short+more, s.displaced[0])
	*middle = choose(below(length, p.tables[1].lengthLimit), *middle+more, s.displaced[1])
	p.tables[2].slots[s.indices[2]] += more
}

// choose returns the phrase to take where scan has stopped, and its provenHash. It may be a literal.
func (p *lazyParser) choose(at, run uint32) (match, hash) {
	// 1. Score the phrases.
	text, best, item, h := p.text, noScore, slot(0), hash(0)
	if p.seen.matched >= 3 {
		best, item, h = p.scoreLists(at, run)
	}
	first := uint32(text.word(at))
	differs := func(k kind) uint32 { return uint32(text.word(at-p.sources[k])) ^ first }
	x0, x1, x2 := differs(0), differs(1), differs(2)
	if min(x0<<16, x1<<16, x2<<16) == 0 {
		best = max(best, p.scoreSources(at, run))
	}

	// 2. See whether the best beats literals, and a literal with the phrase after it.
	m, gain := match{item, best.length(), kind(best)}, best.gain()-p.prices.endRun(run)
	if gain <= (byteWorth-p.prices.perLiteral)*price(m.length) {
		return match{kind: literal}, 0
	}
	if p.effort.TriesNext {
		gainToBeat := gain - byteWorth + p.prices.literal(byte(first), run) + p.prices.endRun(run+1)
		resumesNext := min(x0, x1, x2)>>8 == 0 && at+1 < p.end
		if p.likelyGain(at+1, run+1, p.seen.rival) > gainToBeat ||
			resumesNext && p.scoreSources(at+1, run+1).gain() > gainToBeat {
			return match{kind: literal}, 0
		}
	}

	// 3. Only now is a proven phrase compared with the text, since its hash seldom misleads.
	if m.kind == proven && text.matchLength(item.start(), at, at+m.length) < m.length {
		m.kind = literal
	}
	return m, h
}

// scoreLists scores the sighting's item, or its other one if the text matches only
// a part of that. It also scores the proven phrase of the match's length, and
// returns the best with its slot and its provenHash.
func (p *lazyParser) scoreLists(at, run uint32) (score, slot, hash) {
	text, s, sizes, prices := p.text, &p.seen, &p.sizes[0], &p.byAge[runClass(run)]
	item, matched, length := s.item, s.matched, min(s.matched, longItem-1)
	whole := provenHash(text, at, length, 0)
	known, knownHash := *p.proven.slot(whole), whole
	isKnown := known.isProven(whole, length)
	if p.effort.TriesShorter {
		cut := provenHash(text, at, length-1, 0)
		shorter := *p.proven.slot(cut)
		known, knownHash = choose(isKnown, known, shorter), choose(isKnown, whole, cut)
		isKnown |= shorter.isProven(cut, length-1)
	}

	base := p.entryLength(item)
	// The other slot's tag is unchecked. Any entry is safe to try, but an empty slot is none.
	if matched < base && s.other != item && s.other != 0 {
		item, matched, base = s.other, text.matchLength(s.other.start(), at, p.end), p.entryLength(s.other)
		whole = provenHash(text, at, min(matched, longItem), 0)
	}
	cost := prices.entry[ageWidth(sizes.entries-item.number())] + p.prices.number(extensionSequence, matched-base)
	asEntry := choose(below(matched, base), noScore, makeScore(entry, matched, cost))
	cost = prices.proven[ageWidth(sizes.proven-1-known.number())]
	asProven := choose(isKnown, makeScore(proven, known.length(), cost), noScore)
	provenWins := slot((asEntry - asProven) >> 63)
	return choose(provenWins, asProven, asEntry), choose(provenWins, known, item), choose(provenWins, knownHash, whole)
}

func ageWidth(age uint32) int { return bits.Len32(age) % 32 }

// likelyGain estimates the best phrase at a place from one slot, which may be
// empty. That costs far less than a search, and finds nearly as much.
func (p *lazyParser) likelyGain(at, run uint32, item slot) price {
	const (
		usualExtension = 4 * bit
		// If the text matches only a part of the entry, a dearer phrase must stand in.
		partialPenalty = 8 * bit
	)
	matched := p.text.matchLength(item.start(), at, p.end) &^ uint32(below(uint32(item&tagMask), 1))
	cost := p.byAge[runClass(run)].entry[ageWidth(p.sizes[0].entries-item.number())] + usualExtension
	return byteWorth*price(matched) - cost - partialPenalty&price(below(matched, item.length()))
}

func (p *lazyParser) priceAges() {
	entries, proven := p.sizes[0].entries, p.sizes[0].proven
	for class := range p.byAge {
		tiers, prices := p.prices.tiers(uint32(class)), &p.byAge[class]
		for width := range bands {
			// The age is taken from the middle of those with so many bits.
			age := uint32(3 << width / 4)
			prices.entry[width] = itemPrice(tiers, firstEntryTier, entries-min(age, entries), entries+1)
			prices.proven[width] = itemPrice(tiers, firstProvenTier, proven-min(age, proven), proven+1)
		}
	}
}

// scoreSources scores the resumed phrases of two bytes or more.
func (p *lazyParser) scoreSources(at, run uint32) score {
	best, tiers := noScore, p.prices.tiers(run)
	for k := range kind(sourceCount) {
		if length := p.text.matchLength(at-p.sources[k], at, p.end); length >= 2 {
			best = max(best, makeScore(k, length, tiers[k]+p.prices.number(resumeSequence, length-1)))
		}
	}
	return best
}
