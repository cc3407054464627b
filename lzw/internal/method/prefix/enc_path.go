package prefix

import "math"

// Those that the format does not fix were tuned on Silesia and Go source.
const (
	// longPhrase is the length from which a phrase is taken at once. It bounds the
	// work at each byte, whatever the input.
	longPhrase = longItem
	// ringSize is more than the bytes that can be undecided at once.
	ringSize  = 1024
	unreached = math.MaxInt32 / 2

	// Every commitStride bytes, the parser commits to what lies commitLag bytes back or more.
	commitStride = 16
	commitLag    = 20
	// pathInterval is the most phrases and literals between updates of the prices.
	pathInterval = 768
	// entryBonus favours an extended entry, which adds a phrase to the proven list.
	entryBonus = bit / 4
	// longByteWorth is credited for each byte when long phrases are compared.
	longByteWorth = 2 * bit
	// meanWindow is about how many recent bytes the mean cost of a byte covers. It starts at firstPerByte.
	meanWindow, firstPerByte = 2048, 4 * bit
)

// way is the cheapest known path to a place. It packs so that min picks the cheaper of two.
//
//	bits 63-32  its cost, counted from the root
//	bits 31-8   the length of its last phrase
//	bits 7-0    that phrase's kind
type way int64

const noWay = way(unreached) << 32

func makeWay(cost price, length uint32, k kind) way { return way(cost)<<32 | way(length)<<8 | way(k) }

func (w way) cost() price    { return price(w >> 32) }
func (w way) length() uint32 { return uint32(w) >> 8 }

// state is what a path leaves for the next phrase.
type state struct {
	sources sources
	run     uint32
}

// pathParser looks for the cheapest way to write the bytes. It goes through
// the places that a path reaches, prices the phrases that could start at each, and
// keeps for each later place the cheapest path to it. A [Beam] says what it passes over.
//
// A phrase becomes an entry only once it is chosen, and recent entries are the
// best ones. So the parser does not wait for the piece's end: it keeps
// committing to the start of its most promising path, a few bytes behind.
type pathParser struct {
	*parser
	// These rings are indexed by place.
	ways   [ringSize]way
	items  [ringSize]slot  // of each way's last phrase
	states [ringSize]state // of the places that have been searched

	root     uint32 // where the committed phrases end
	rootRun  uint32 // the literals that they end with
	taken    int    // how many of them are in the batch
	written  uint32 // where the batch begins
	furthest uint32 // the last place that any path reaches
	perByte  price  // the mean cost of the recent bytes
	long     match  // the best long phrase at the current place, if it has a length
	longGain price
	ends     []uint32 // the ends of the phrases being committed
	found    candidates
}

func (p *pathParser) way(at uint32) *way { return &p.ways[at%ringSize] }

// last returns the last phrase of the way to a place.
func (p *pathParser) last(at uint32) match {
	w := *p.way(at)
	return match{p.items[at%ringSize], w.length(), kind(w)}
}

// beginBlock marks every place unreached. parse restores that before it returns.
func (p *pathParser) beginBlock() {
	p.forget(0, ringSize)
	p.perByte, p.found.seen = firstPerByte, [256]uint64{}
}

// parse cuts steps from a place up to stop or beyond, and returns where they end.
// It stops only where all paths meet, so that costs nothing.
func (p *pathParser) parse(at, stop uint32) uint32 {
	p.written, p.rootRun = at, p.run
	p.startAt(at)
	for due := at + commitLag + commitStride; at < stop || at < p.furthest; {
		switch {
		case at == p.furthest && at > p.root: // All paths meet here.
			p.deriveState(at)
			p.commit(at, at)
			due = at + commitLag + commitStride
		case at >= due:
			p.commit(p.likeliest(at), at-commitLag)
			due = at + commitStride
		}
		if minLength, promising := p.shortestUseful(at); promising {
			p.deriveState(at)
			p.search(at, minLength)
		}
		if p.long.length == 0 {
			at = p.nextReached(at)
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
	p.write()
	return at
}

func (p *pathParser) nextReached(at uint32) uint32 {
	at++
	for *p.way(at) == noWay {
		at++
	}
	return at
}

// startAt starts all paths anew from a place.
func (p *pathParser) startAt(at uint32) {
	p.root, p.furthest = at, at
	p.long.length = 0
	*p.way(at), p.states[at%ringSize] = 0, state{p.sources, p.rootRun}
}

func (p *pathParser) forget(from, to uint32) {
	for at := from; at < to; at++ {
		*p.way(at) = noWay
	}
}

// shortestUseful returns the shortest useful phrase from a place: one that ends past
// every place that is reached at nearly the same cost. The place is not worth
// searching if a later one is much cheaper for how far it is.
func (p *pathParser) shortestUseful(at uint32) (minLength uint32, promising bool) {
	beam, cost := &p.effort.Beam, p.way(at).cost()
	slope, near := p.perByte*price(beam.Slope)/16, cost+price(beam.Near)*bit
	limit := cost - price(beam.Bits)*bit + slope*price(p.furthest-at)
	last := at
	for later := p.furthest; later > at; later, limit = later-1, limit-slope {
		rival := p.way(later).cost()
		if rival < limit {
			return 0, false
		}
		last = max(last, later&uint32((rival-near-1)>>31))
	}
	return last - at + 1, cost != unreached
}

// likeliest returns the place, from at on, that is cheapest for how far it is.
func (p *pathParser) likeliest(at uint32) uint32 {
	best := noWay
	for later := at; later <= p.furthest; later++ {
		best = min(best, makeWay(p.way(later).cost()-p.perByte*price(later-at), later-at, 0))
	}
	return at + best.length()
}

// commit writes the phrases of the path to last that end by limit, and drops
// the paths that part from it sooner.
func (p *pathParser) commit(last, limit uint32) {
	p.ends = p.ends[:0]
	for at := last; at > p.root; at -= p.way(at).length() {
		if at <= limit {
			p.ends = append(p.ends, at)
		}
	}
	if len(p.ends) == 0 {
		return
	}
	oldRoot := p.root
	for i := len(p.ends) - 1; i >= 0; i-- {
		p.emit(p.last(p.ends[i]))
	}
	spent := p.way(p.root).cost()
	p.perByte += (spent - p.perByte*price(p.root-oldRoot)) / meanWindow
	p.forget(oldRoot, p.root)

	*p.way(p.root) = 0
	for at := p.root + 1; at <= p.furthest; at++ {
		// An unreached place has no length, and so finds itself.
		w := *p.way(at)
		kept := w - makeWay(spent, 0, 0)
		if *p.way(at - w.length()) == noWay {
			kept = noWay
		}
		*p.way(at) = kept
	}
	for *p.way(p.furthest) == noWay {
		p.furthest--
	}
	p.prices.untilUpdate -= len(p.ends)
	if p.prices.untilUpdate < 0 {
		p.write()
		p.prices.update(&p.steps, pathInterval)
	}
}

// emit takes the phrase at the root.
func (p *pathParser) emit(m match) {
	at, context := p.root, p.context(p.root)
	p.root += m.length
	if m.kind == literal {
		p.addLiteral(at)
		p.rootRun++
		return
	}
	p.insertEntry(makeSlot(at, p.sizes[context].entries, m.length), m.length)
	p.take(uint8(p.taken), at, m, provenHash(p.text, at, min(m.length, longItem), salt(context)))
	p.taken, p.rootRun = p.taken+1, 0
	if p.taken == phraseBatch {
		p.write()
	}
}

// write empties the batch.
func (p *pathParser) write() {
	p.writeBatch(p.taken, p.written, p.root)
	p.taken, p.written = 0, p.root
}

// deriveState works out the sources and the run at a place, once no cheaper path to it can turn up.
func (p *pathParser) deriveState(at uint32) {
	if at == p.root {
		return
	}
	m := p.last(at)
	from, to := &p.states[(at-m.length)%ringSize], &p.states[at%ringSize]
	to.sources[0], to.sources[1] = from.sources[0], from.sources[1]
	to.sources[2], to.run = from.sources[2], from.run+1
	if m.kind != literal {
		to.sources.use(m.kind, m.distance(at-m.length, &from.sources))
		to.run = 0
	}
}
