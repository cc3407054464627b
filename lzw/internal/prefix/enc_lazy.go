package prefix

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/memory"
)

// lazyParser takes the phrase that gains most at each place. If its effort says
// so, it first looks whether a literal and the phrase after that would gain more.
//
// Its time goes to cache misses and to branches that the processor guesses
// wrong, and each of those stops the others from overlapping. So it usually
// compares only one entry with the text, and chooses with masks, 0 or ^0, where it can.
type lazyParser struct {
	*parser
	// byAge holds the price of an entry and of a proven phrase, by the class of run
	// and the number of bits in the age. That is close enough, and saves finding the band.
	byAge [longRun + 1]agePrices
}

type agePrices struct{ entry, proven [32]price }

// byteWorth is credited for each byte that a phrase covers, so that lengths can be compared.
const byteWorth = 4 * bit

// lazyInterval is the most searches between updates of the prices.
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

// parse cuts steps from a place up to stop or beyond, and returns where they end.
func (p *lazyParser) parse(at, stop uint32) uint32 {
	text, end, run := p.text, p.end, p.run
	short, middle, long := &p.tables[0], &p.tables[1], &p.tables[2]
	for at < stop {
		p.prices.untilUpdate--
		if p.prices.untilUpdate < 0 {
			p.prices.update(&p.steps, lazyInterval)
			p.priceAges()
		}

		// 1. Pick the hit with the longest key, and an unchecked fallback from a shorter key.
		first, second := text.word(at), text.word(at+8)
		h0, h1 := hashWord(first&short.firstMask), hashWord(first&middle.firstMask)
		h2 := hashWords(first, second&long.secondMask)
		s0, s1, s2 := *short.slot(h0), *middle.slot(h1), *long.slot(h2)
		item := choose(h1.hits(s1), s1, s0)
		item, other := choose(h2.hits(s2), s2, item), choose(h2.hits(s2), item, s0)
		hit := h0.hits(s0) | h1.hits(s1) | h2.hits(s2)

		// The next place's entry is looked up now, so that the cache misses overlap.
		next := text.word(at + 1)
		g1, g2 := hashWord(next&middle.firstMask), hashWords(next, text.word(at+9)&long.secondMask)
		s1, s2 = *middle.slot(g1), *long.slot(g2)
		rival := choose(g2.hits(s2), s2, s1&g1.hits(s1))
		if memory.CanPrefetch {
			// Prefetch the text of rival and other, and the further slots that a search at the next place reads.
			later := text.word(at + 2)
			memory.PrefetchFive(&p.before[1+rival.start()], &p.before[1+other.start()],
				short.slotOfWord(next), middle.slotOfWord(later), long.slotOfWords(later, text.word(at+10)))
		} else {
			p.warmed = rival
		}

		// 2. Score the phrases.
		best := noScore
		if hit != 0 {
			if !memory.CanPrefetch {
				p.warmed = slot(text.word(rival.start()))
			}
			best, item = p.scoreLists(at, run, item, other)
		}
		differs := func(source int) uint64 { return text.word(at-p.sources[source]) ^ first }
		x0, x1, x2 := differs(0), differs(1), differs(2)
		if uint16(x0) == 0 || uint16(x1) == 0 || uint16(x2) == 0 {
			best = max(best, p.scoreSources(at, run))
		}

		// 3. See whether the best beats literals, and a literal with the phrase after it.
		m, gain := match{item, best.length(), kind(best)}, best.gain()-p.prices.endRun(run)
		found := gain > (byteWorth-p.prices.perLiteral)*price(m.length)
		if found && p.effort.TriesNext {
			gainToBeat := gain - byteWorth + p.prices.literal(byte(first), run) + p.prices.endRun(run+1)
			resumesNext := uint32(x0)>>8 == 0 || uint32(x1)>>8 == 0 || uint32(x2)>>8 == 0
			found = p.likelyGain(at+1, run+1, rival) <= gainToBeat &&
				(!resumesNext || at+1 == end || p.scoreSources(at+1, run+1).gain() <= gainToBeat)
		}

		// 4. Write it. Only now is a proven phrase compared with the text, since its hash seldom misleads.
		switch {
		case found && m.kind >= entry && m.length <= shortPhrase &&
			text.hasShort(item.start(), first, second, m.length):
			p.writeShort(at, run, m)
		case found && (m.kind != proven || text.matchLength(item.start(), at, at+m.length) == m.length):
			p.write(&p.steps, at, run, m)
		default:
			s := makeSlot(at, p.sizes[0].entries, 1)
			*short.slot(h0), *middle.slot(h1), *long.slot(h2) = s|h0.tag(), s|h1.tag(), s|h2.tag()
			skipped := p.skip(at, run, h0)
			at, run = at+skipped, run+skipped
			continue
		}
		s := makeSlot(at, p.sizes[0].entries, m.length)
		short.offer(h0, s, m.length)
		middle.offer(h1, s, m.length)
		*long.slot(h2) = s | h2.tag()
		p.sizes[0].entries++
		at, run = at+m.length, 0
	}
	p.run = run
	return at
}

// scoreLists scores the entry in item, or that in other if the text matches only
// a part of item. It also scores the proven phrase of the match's length, and
// returns the best with its slot.
func (p *lazyParser) scoreLists(at, run uint32, item, other slot) (score, slot) {
	text, sizes, prices := p.text, &p.sizes[0], &p.byAge[runClass(run)]
	first, second := text.word(at), text.word(at+8)
	matched := text.shortMatch(item.start(), first, second)
	if matched >= shortPhrase || matched > p.end-at {
		matched = text.matchLength(item.start(), at, p.end)
	}
	if matched < 3 {
		return noScore, 0
	}
	// The next search is likely to be at the match's end.
	short, middle, long := &p.tables[0], &p.tables[1], &p.tables[2]
	if memory.CanPrefetch {
		there, next := text.word(at+matched), text.word(at+matched+1)
		memory.PrefetchFive(middle.slotOfWord(there), long.slotOfWords(there, text.word(at+matched+8)),
			short.slotOfWord(there), middle.slotOfWord(next), long.slotOfWords(next, text.word(at+matched+9)))
	}
	var whole, cut hash
	length := matched
	if matched <= shortPhrase {
		whole, cut = shortHash(first, second, length), shortHash(first, second, length-1)
	} else {
		length = min(matched, longItem-1)
		whole, cut = provenHash(text, at, length, 0), provenHash(text, at, length-1, 0)
	}
	known := *p.proven.slot(whole)
	isKnown := known.isProven(whole, length)
	if p.effort.TriesShorter {
		shorter := *p.proven.slot(cut)
		known, isKnown = choose(isKnown, known, shorter), isKnown|shorter.isProven(cut, length-1)
	}
	if !memory.CanPrefetch { // Loads stand in for the prefetches. They come after the loads that are needed now.
		first, second = text.word(at+matched), text.word(at+matched+8)
		p.warmed = *short.slotOfWord(first) + *middle.slotOfWord(first) + *long.slotOfWords(first, second)
	}

	base := p.entryLength(item)
	// The other slot's tag is unchecked. Any entry is safe to try, but an empty slot is none.
	if matched < base && other != item && other != 0 {
		item, matched, base = other, text.matchLength(other.start(), at, p.end), p.entryLength(other)
	}
	cost := prices.entry[bits.Len32(sizes.entries-item.number())%32] + p.prices.number(extensionSequence, matched-base)
	asEntry := choose(below(matched, base), noScore, makeScore(entry, matched, cost))
	cost = prices.proven[bits.Len32(sizes.proven-1-known.number())%32]
	asProven := choose(isKnown, makeScore(proven, known.length(), cost), noScore)
	provenWins := slot((asEntry - asProven) >> 63)
	return choose(provenWins, asProven, asEntry), choose(provenWins, known, item)
}

// likelyGain estimates the best phrase at a place from one slot, which may be
// empty. That costs far less than a search, and finds nearly as much.
func (p *lazyParser) likelyGain(at, run uint32, item slot) price {
	const (
		usualExtension = 4 * bit
		// If the text matches only a part of the entry, a dearer phrase must stand in.
		partialPenalty = 8 * bit
	)
	isEmpty := below(uint32(item&tagMask), 1)
	matched := choose(isEmpty, 0, p.text.shortMatch(item.start(), p.text.word(at), p.text.word(at+8)))
	if matched >= shortPhrase {
		matched = p.text.matchLength(item.start(), at, p.end)
	}
	cost := p.byAge[runClass(run)].entry[bits.Len32(p.sizes[0].entries-item.number())%32] + usualExtension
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
		if from := at - p.sources[k]; uint16(p.text.word(from)) == uint16(p.text.word(at)) {
			length := p.text.matchLength(from, at, p.end)
			best = max(best, makeScore(k, length, tiers[k]+p.prices.number(resumeSequence, length-1)))
		}
	}
	return best
}
