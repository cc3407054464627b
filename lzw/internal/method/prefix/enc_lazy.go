package prefix

import (
	"cmp"
	"math/bits"
)

// lazyParser takes the phrase that gains most at each place, together with what is likely to follow it.
// If its effort says so, it first looks whether a literal and the phrase after that would gain more.
//
// Its time goes to cache misses and to branches that the processor guesses
// wrong, and each of those stops the others from overlapping. So it compares
// only two entries with the text, and chooses with masks, 0 or ^0, where it can.
type lazyParser struct {
	*parser
	seen sighting
}

const lazyKeys = 3

// sighting is what scan has seen at a place where a phrase may start.
type sighting struct {
	// item is the hit with the longest key. other is from a shorter key, and its tag is unchecked.
	item, other slot
	matched     uint32 // how far the text matches item

	// The place has been put into each table as a literal:
	own       slot // in the first
	indices   [lazyKeys]uint32
	displaced [lazyKeys]slot
}

// These were tuned on English prose, Go source and C headers.
const (
	// byteWorth is credited for each byte that a phrase covers, so that lengths can be compared.
	byteWorth = 7 * bit / 2
	// Naming an item costs about the bits of its age and usualTier more. Exact prices gain only 0.1 %.
	usualTier, usualExtension = 2 * bit, 4 * bit
	// dullGain is the gain that is expected after a phrase, where the tables offer nothing better.
	dullGain = -5 * bit
	// shortestItem is the fewest bytes for which an item of a list is considered.
	shortestItem = 3
)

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
		at, count = at+m.length, count+1
		runStart = at
	}
	return count, at
}

// scan counts literals up to a place where a table or a source offers a phrase, and
// fills in the sighting there. It returns that place, or one from stop on if there is none.
func (p *lazyParser) scan(at, stop uint32) uint32 {
	text, s := p.text, &p.seen
	for at < stop {
		first, second := text.word(at), text.word(at+8)
		own, hit := makeSlot(at, p.sizes[0].entries, 1), slot(0)
		for i := range lazyKeys {
			t := &p.tables[i]
			h := t.hash(first, second, 0)
			s.indices[i] = t.index(h)
			old := t.slots[s.indices[i]]
			t.slots[s.indices[i]], s.displaced[i] = own|h.tag(), old
			if i == 0 {
				s.item, s.other = old, old
				s.own = own | h.tag()
			}
			if i == lazyKeys-1 {
				s.other = choose(h.hits(old), s.item, s.other)
			}
			s.item, hit = choose(h.hits(old), old, s.item), hit|h.hits(old)
		}
		resumes := func(k kind) bool { return uint16(text.word(at-p.sources[k])) == uint16(first) }
		if hit != 0 || resumes(0) || resumes(1) || resumes(2) {
			s.matched = text.matchLength(s.item.start(), at, p.end) & uint32(hit)
			break
		}
		skipped := p.stride(at, s.own&tagMask)
		at, p.sizes[0].entries = at+skipped, p.sizes[0].entries+skipped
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
	// 1. Score the sources and the entries.
	best := p.scoreSources(at, run)
	if p.seen.matched >= shortestItem {
		best = max(best, p.scoreEntries(at))
	}

	// 2. Try the proven phrases, and choose where to end.
	chosen := best
	if reach := max(p.seen.matched, best.length()); shortestItem <= reach && reach < longItem {
		best, chosen = p.tryEnds(at, reach, best)
	}

	// 3. See whether the best beats literals, and a literal with the phrase after it.
	gainToBeat := best.gain() - p.prices.endRun(run)
	if gainToBeat <= (byteWorth-p.prices.perLiteral)*price(best.length()) {
		return match{kind: literal}, 0
	}
	if p.effort.TriesNext {
		delay := p.prices.literal(p.before[at+1], run) - byteWorth + p.prices.endRun(run+1)
		if p.likelyGain(at+1)-delay > gainToBeat {
			return match{kind: literal}, 0
		}
	}

	// 4. Only now is a proven phrase compared with the text, since its hash seldom misleads.
	m := match{p.seen.item, chosen.length(), kind(chosen)}
	h := provenHash(p.text, at, min(m.length, longItem), 0)
	m.item = choose(below(uint32(entry), uint32(m.kind)), *p.proven.slot(h), m.item)
	if m.kind == proven && p.text.matchLength(m.item.start(), at, at+m.length) < m.length {
		m.kind = literal
	}
	return m, h
}

// tryEnds goes through the lengths from reach down, each as a proven phrase and as the whole one cut short.
// Entries start only where phrases did, so a match that runs on by chance misses them. It returns the
// phrase that gains most, and the one that does together with the phrase after it.
func (p *lazyParser) tryEnds(at, reach uint32, whole score) (best, chosen score) {
	// An entry can be cut only down to its own length.
	shortest := choose(below(uint32(kind(whole)), uint32(entry)), 0, p.seen.item.length())
	best, chosen = whole, whole+dullGain<<32
	for cut := range p.effort.Cuts + 1 {
		length := max(reach, shortestItem+cut) - cut
		same := whole - makeScore(0, whole.length(), 0) + makeScore(0, length, 0)
		same = choose(below(length, shortest)|below(whole.length(), length), noScore, same)
		better := max(same, p.scoreProven(at, length))
		best = max(best, better)
		chosen = max(chosen, better+score(max(p.likelyGain(at+length), dullGain))<<32)
	}
	return best, chosen
}

// scoreEntries scores the sighting's two entries, and leaves the better one as its item.
func (p *lazyParser) scoreEntries(at uint32) score {
	s := &p.seen
	best := p.scoreEntry(s.item, s.matched)
	// Any entry is safe to try, but an empty slot is none.
	other := cmp.Or(s.other, s.item)
	if rival := p.scoreEntry(other, p.text.matchLength(other.start(), at, p.end)); rival > best {
		best, s.item = rival, other
	}
	return best
}

func (p *lazyParser) scoreEntry(item slot, matched uint32) score {
	base := p.entryLength(item)
	cost := agePrice(item, p.sizes[0].entries) + p.prices.number(extensionSequence, matched-base)
	return choose(below(matched, max(base, shortestItem)), noScore, makeScore(entry, matched, cost))
}

// scoreProven scores the proven phrase of a length, going by its hash alone.
func (p *lazyParser) scoreProven(at, length uint32) score {
	h := provenHash(p.text, at, length, 0)
	item := *p.proven.slot(h)
	return choose(item.isProven(h, length), makeScore(proven, length, agePrice(item, p.sizes[0].proven)), noScore)
}

// agePrice returns about what it costs to name an item of a list of count items.
func agePrice(item slot, count uint32) price {
	return price(bits.Len32(count-item.number()))*bit + usualTier
}

// likelyGain estimates the best phrase at a place from the two longer keys' slots. A hit is taken to match
// for its key or its entry, whichever is longer. That spares a cache miss in the text, and finds nearly as much.
// Without a hit, it is the price of the oldest entry for no bytes, which is a clear loss.
func (p *lazyParser) likelyGain(at uint32) price {
	item, length := slot(0), uint32(0)
	for i := 1; i < lazyKeys; i++ {
		t := &p.tables[i]
		h := t.hash(p.text.word(at), p.text.word(at+8), 0)
		s := *t.slot(h)
		item, length = choose(h.hits(s), s, item), choose(h.hits(s), t.keyBytes, length)
	}
	return byteWorth*price(max(length, item.length())) - agePrice(item, p.sizes[0].entries) - usualExtension
}

// scoreSources scores the resumed phrases of two bytes or more.
func (p *lazyParser) scoreSources(at, run uint32) score {
	best, tiers := noScore, p.prices.tiers(run)
	for k := range kind(sourceCount) {
		from := at - p.sources[k]
		if uint16(p.text.word(from)) != uint16(p.text.word(at)) {
			continue
		}
		if length := p.text.matchLength(from, at, p.end); length >= 2 {
			best = max(best, makeScore(k, length, tiers[k]+p.prices.number(resumeSequence, length-1)))
		}
	}
	return best
}
