package prefix

import (
	"math"

	"github.com/plzw/plzw/lzw/internal/memory"
)

const (
	// longPhrase is the length from which a phrase is taken at once. It bounds the
	// work at each byte, whatever the input.
	longPhrase = longItem
	// ringSize is more than the bytes that can be undecided at once.
	ringSize  = 1024
	unreached = math.MaxInt32 / 2

	// Every commitStride bytes, the parser commits to what lies commitLag bytes back or more.
	commitStride = 16
	commitLag    = 24
	// pathInterval is the most phrases and literals between updates of the prices.
	pathInterval = 1024
	// entryBonus favours an extended entry, which adds a phrase to the proven list.
	entryBonus = bit / 2
	// longByteWorth is credited for each byte when long phrases are compared.
	longByteWorth = 2 * bit
	// meanWindow is about how many recent bytes the mean cost of a byte covers.
	meanWindow = 2048
)

// These bound the search. Wider bounds cost time, and gain next to nothing.
const (
	nearCost      = 6 * bit // a new phrase must pass every later place that costs at most this much more
	rivalPlaces   = 2       // the beam is applied to the last of those places, and so many before it
	lastLengths   = 2       // how far an entry is cut where a longer one has been priced
	provenBeyond  = 2       // how much longer than any entry's match a proven phrase is sought
	provenLengths = 16      // the range of lengths in which a proven phrase is sought
	prefetchAhead = 6       // in bytes
	cachedSlots   = 1 << 17 // tables with fewer slots than this need no prefetch
)

// arrival is the last phrase of the cheapest known path to a place, and the
// state that it leaves.
type arrival struct {
	match   match
	sources sources
	run     uint32
}

// pathParser looks for the cheapest way to write the bytes. It goes through
// them in order, prices every phrase that could start at each, and keeps for
// each later place the cheapest path that reaches it.
//
// A phrase becomes an entry only once it is chosen, and recent entries are the
// best ones. So the parser does not wait for the piece's end: it keeps
// committing to the start of its most promising path, a few bytes behind.
type pathParser struct {
	*parser
	costs    [ringSize]price // counted from root
	arrivals [ringSize]arrival
	root     uint32 // where the committed phrases end
	furthest uint32 // the last place that any path reaches
	perByte  price  // the mean cost of the recent bytes
	long     match  // the best long phrase at the current place, if it has a length
	longGain price
	ends     []uint32 // the ends of the phrases being committed
}

func (p *pathParser) cost(at uint32) *price      { return &p.costs[at%ringSize] }
func (p *pathParser) arrival(at uint32) *arrival { return &p.arrivals[at%ringSize] }

// beginBlock marks every place unreached. parse restores that before it returns.
func (p *pathParser) beginBlock() {
	for i := range p.costs {
		p.costs[i] = unreached
	}
	p.perByte = 4 * bit
}

// parse cuts steps from a place up to stop or beyond, and returns where they end.
// It stops only where all paths meet, so that costs nothing.
func (p *pathParser) parse(at, stop uint32) uint32 {
	p.startAt(at)
	for due := at + commitLag + commitStride; at < p.end; {
		if at == p.furthest { // All paths meet here.
			p.deriveState(at)
			p.commit(at, at)
			if at >= stop {
				break
			}
			due = at + commitLag + commitStride
		} else if at >= due {
			p.commit(p.likeliest(at), at-commitLag)
			due = at + commitStride
		}
		minLength, promising := p.shortestUseful(at)
		if !promising {
			at++
			continue
		}
		p.deriveState(at)
		p.relaxFrom(at, minLength)
		if p.long.length == 0 {
			at++
			continue
		}
		p.commit(at, at)
		p.emit(p.long)
		p.forget(at, p.furthest+1)
		at = p.root
		p.startAt(at)
		due = at + commitLag + commitStride
	}
	p.commit(at, at)
	p.forget(at, at+1)
	return at
}

// startAt starts all paths anew from a place.
func (p *pathParser) startAt(at uint32) {
	p.root, p.furthest, p.long.length = at, at, 0
	*p.cost(at), *p.arrival(at) = 0, arrival{sources: p.sources, run: p.run}
}

func (p *pathParser) forget(from, to uint32) {
	for at := from; at < to; at++ {
		*p.cost(at) = unreached
	}
}

// shortestUseful returns the shortest useful phrase from a place: one that ends past
// every place that is reached at nearly the same cost. The place is not worth
// searching if a later one is much cheaper.
func (p *pathParser) shortestUseful(at uint32) (minLength uint32, promising bool) {
	cost := *p.cost(at)
	if cost == unreached {
		return 0, false
	}
	later := p.furthest
	for later > at && *p.cost(later) > cost+nearCost {
		later--
	}
	for j := later; j > at && j+rivalPlaces >= later; j-- {
		if *p.cost(j)+price(p.effort.BeamBits)*bit < cost {
			return 0, false
		}
	}
	return later - at + 1, true
}

// likeliest returns the place, from at on, that is cheapest for how far it is.
func (p *pathParser) likeliest(at uint32) uint32 {
	best := at
	for later := at + 1; later <= p.furthest; later++ {
		if cost := *p.cost(later); cost != unreached && cost-p.perByte*price(later-best) < *p.cost(best) {
			best = later
		}
	}
	return best
}

// commit writes the phrases of the path to last that end by limit, and drops
// the paths that part from it sooner.
func (p *pathParser) commit(last, limit uint32) {
	p.ends = p.ends[:0]
	for at := last; at > p.root; at -= p.arrival(at).match.length {
		if at <= limit {
			p.ends = append(p.ends, at)
		}
	}
	if len(p.ends) == 0 {
		return
	}
	oldRoot := p.root
	for i := len(p.ends) - 1; i >= 0; i-- {
		p.emit(p.arrival(p.ends[i]).match)
	}
	spent := *p.cost(p.root)
	p.perByte += (spent - p.perByte*price(p.root-oldRoot)) / meanWindow
	p.forget(oldRoot, p.root)

	*p.cost(p.root) = 0
	furthest := p.root
	for at := p.root + 1; at <= p.furthest; at++ {
		if cost := p.cost(at); *cost == unreached || *p.cost(at - p.arrival(at).match.length) == unreached {
			*cost = unreached
		} else {
			*cost, furthest = *cost-spent, at
		}
	}
	p.furthest = furthest
	p.prices.untilUpdate -= len(p.ends)
	if p.prices.untilUpdate < 0 {
		p.prices.update(&p.steps, pathInterval)
	}
}

// emit writes the phrase at the root.
func (p *pathParser) emit(m match) {
	if m.kind == literal {
		p.steps.addLiteral(p.before[p.root+1])
		p.run++
	} else {
		p.write(&p.steps, p.root, p.run, m)
		p.run = 0
	}
	p.addEntry(p.root, m.length)
	p.root += m.length
}

// deriveState works out the sources and the run at a place, once no cheaper path to it can turn up.
func (p *pathParser) deriveState(at uint32) {
	if at == p.root {
		return
	}
	a := p.arrival(at)
	start := at - a.match.length
	from := p.arrival(start)
	if a.match.kind == literal {
		a.sources, a.run = from.sources, from.run+1
	} else {
		a.sources, a.run = from.sources, 0
		a.sources.use(a.match.kind, a.match.distance(start, &from.sources))
	}
}

// relax makes m the way to its end, if that is cheaper than the one known.
func (p *pathParser) relax(at uint32, m match, cost price) {
	if to := at + m.length; cost < *p.cost(to) {
		*p.cost(to), p.arrival(to).match, p.furthest = cost, m, max(p.furthest, to)
	}
}

// relaxLengths relaxes with a phrase cut to each length from shortest up. Its number,
// in the given sequence, is its length beyond base.
func (p *pathParser) relaxLengths(at uint32, m match, cost price, numbers sequence, base, shortest uint32) {
	if m.length >= longPhrase {
		gain := longByteWorth*price(m.length) - cost - p.prices.number(numbers, m.length-base)
		if p.long.length == 0 || gain > p.longGain {
			p.long, p.longGain = m, gain
		}
		return
	}
	prices := &p.prices.of[numbers]
	p.furthest = max(p.furthest, at+m.length)
	for ; m.length >= shortest; m.length-- {
		if total, to := cost+prices[uint8(m.length-base)], at+m.length; total < *p.cost(to) {
			*p.cost(to), p.arrival(to).match = total, m
		}
	}
}

// relaxFrom prices the literal at a place, and the phrases of at least minLength bytes.
func (p *pathParser) relaxFrom(at, minLength uint32) {
	here, cost, text := p.arrival(at), *p.cost(at), p.text
	word, tiers := text.word(at), p.prices.tiers(here.run)
	p.relax(at, match{0, 1, literal}, cost+p.prices.literal(byte(word), here.run))
	if minLength > p.end-at {
		return
	}
	p.prefetch(at + prefetchAhead)
	cost += p.prices.endRun(here.run)

	for k, distance := range here.sources {
		from := at - distance
		if distance <= at && byte(text.word(from)) == byte(word) &&
			byte(text.word(from+minLength-1)) == byte(text.word(at+minLength-1)) {
			m := match{0, text.matchLength(from, at, p.end), kind(k)}
			p.relaxLengths(at, m, cost+tiers[k], resumeSequence, 1, 1)
		}
	}
	minLength = max(minLength, 2)
	p.prefetchProven(at, minLength)
	matched := p.relaxByEntries(at, minLength, cost-entryBonus, tiers)
	p.relaxByProven(at, minLength, min(matched+provenBeyond, p.end-at, longItem-1), cost, tiers)
}

// prefetch asks for the buckets of a place that is soon to be searched.
func (p *pathParser) prefetch(at uint32) {
	if len(p.slots) < cachedSlots {
		return
	}
	first, second, salt := p.text.word(at), p.text.word(at+8), salt(p.context(at))
	var buckets [4]*slot
	for i := range buckets {
		t := &p.entries[max(len(p.entries)-1-i, 0)]
		buckets[i] = t.slot(t.hash(first, second, salt))
	}
	memory.Prefetch(buckets[0], buckets[1])
	memory.Prefetch(buckets[2], buckets[3])
}

// prefetchProven asks for the first slots that relaxByProven will load, so that
// they arrive while the entries are searched.
func (p *pathParser) prefetchProven(at, shortest uint32) {
	const lengths = 4
	if len(p.slots) < cachedSlots || shortest+lengths > shortPhrase {
		return
	}
	salt := salt(p.context(at))
	for length := shortest; length < shortest+lengths; length += 2 {
		memory.Prefetch(p.proven.slot(provenHash(p.text, at, length, salt)),
			p.proven.slot(provenHash(p.text, at, length+1, salt)))
	}
}

// maxHits is more than the slots in one bucket of each table.
const maxHits = 32

// relaxByEntries prices the entries, and returns the longest match that it saw.
//
// Candidates are first gathered, and then sifted, in loops with no branch on
// what they load, so that their cache misses overlap.
func (p *pathParser) relaxByEntries(at, minLength uint32, cost price, tiers *[1 << tierBits]price) (matched uint32) {
	text, context := p.text, p.context(at)
	first, second := text.word(at), text.word(at+8)
	var hits [maxHits]slot
	found := uint32(0)
	for i := range p.entries {
		// Skip a table whose entries are all under half of minLength: the later tables have them too.
		if t := &p.entries[i]; minLength/2 < t.lengthLimit {
			h := t.hash(first, second, salt(context))
			for _, s := range t.bucket(h) {
				hits[found%maxHits] = s
				found -= uint32(h.hits(s))
			}
		}
	}

	// Keep those that have the context, and the last few of the bytes that are needed.
	skip, mask, kept := minLength-min(minLength, 8), lowBytes(min(minLength, 8)), uint32(0)
	wanted := text.word(at + skip)
	for _, s := range hits[:found] {
		hits[kept%maxHits] = s
		if (text.word(s.start()+skip)^wanted)&mask|uint64(p.context(s.start())^context) == 0 {
			kept++
		}
	}

	matched = minLength - 1
	count, previous := p.sizes[context].entries, slot(0)
	for _, s := range hits[:kept] {
		if s.start() == previous.start() && previous != 0 {
			continue
		}
		previous = s
		length, base := text.matchLength(s.start(), at, p.end), p.entryLength(s)
		if length >= max(base, minLength) {
			// Where a longer match has been priced, only this one's last few lengths can be cheaper.
			shortest := max(base, minLength, length-min(length, lastLengths))
			if length > matched {
				shortest = max(base, minLength, min(shortest, matched-min(matched, lastLengths)))
			}
			total := cost + itemPrice(tiers, firstEntryTier, s.number(), count)
			p.relaxLengths(at, match{s, length, entry}, total, extensionSequence, base, shortest)
		}
		matched = max(matched, length)
	}
	return matched
}

// relaxByProven prices the proven phrases of lengths from shortest to longest.
func (p *pathParser) relaxByProven(at, shortest, longest uint32, cost price, tiers *[1 << tierBits]price) {
	text, context := p.text, p.context(at)
	var hits [maxHits]slot
	found := uint32(0)
	if longest >= shortest+provenLengths {
		shortest = longest - provenLengths
	}
	for length := shortest; length <= longest; length++ {
		h := provenHash(text, at, length, salt(context))
		s := *p.proven.slot(h)
		hits[found%maxHits] = s
		found -= uint32(s.isProven(h, length))
	}
	count := p.sizes[context].proven
	for _, s := range hits[:found] {
		length, total := s.length(), cost+itemPrice(tiers, firstProvenTier, s.number(), count)
		if total < *p.cost(at + length) && text.matchLength(s.start(), at, at+length) == length &&
			p.context(s.start()) == context {
			p.relax(at, match{s, length, proven}, total)
		}
	}
}
