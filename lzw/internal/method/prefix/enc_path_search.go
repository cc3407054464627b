package prefix

// This is the path parser's work at one place: to price the literal and the phrases
// that could start there, and to offer each as a way to its end.

// offer makes w, whose last phrase has the given item, the way to a place if it is the cheapest yet.
func (p *pathParser) offer(to uint32, w way, item slot) {
	old, oldItem := *p.way(to), p.items[to%ringSize]
	if w < old {
		old, oldItem = w, item
	}
	*p.way(to), p.items[to%ringSize] = old, oldItem
}

// offerCuts offers a phrase, whole and cut by a few bytes, but not below shortest.
// Its number, in the given sequence, is its length beyond base.
func (p *pathParser) offerCuts(at uint32, m match, cost price, numbers sequence, base, shortest uint32) {
	if m.length >= longPhrase {
		gain := longByteWorth*price(m.length) - cost - p.prices.number(numbers, m.length-base)
		if p.long.length == 0 || gain > p.longGain {
			p.long, p.longGain = m, gain
		}
		return
	}
	prices := &p.prices.of[numbers]
	p.furthest = max(p.furthest, at+m.length)
	cuts := min(p.effort.Beam.Cuts*(16+m.length)/16, m.length-shortest)
	for length := m.length - cuts; length <= m.length; length++ {
		p.offer(at+length, makeWay(cost+prices[uint8(length-base)], length, m.kind), m.item)
	}
}

// search prices the literal at a place, and the phrases of at least minLength bytes.
func (p *pathParser) search(at, minLength uint32) {
	here := &p.states[at%ringSize]
	cost, text := p.way(at).cost(), p.text
	first := byte(text.word(at))
	p.offer(at+1, makeWay(cost+p.prices.literal(first, here.run), 1, literal), 0)
	p.furthest = max(p.furthest, at+1)
	if minLength > p.end-at {
		return
	}
	tiers := p.prices.tiers(here.run)
	cost += p.prices.endRun(here.run)

	// A source must have the last two of the bytes that are needed, or the only one.
	skip := max(minLength, 2) - 2
	mask, wanted := uint16(0xFFFF>>(8*(skip+2-minLength)&15)), uint16(text.word(at+skip))
	differs := func(k kind) uint16 { return (uint16(text.word(at-here.sources[k]+skip)) ^ wanted) & mask }
	if at < sourceCount || differs(0) == 0 || differs(1) == 0 || differs(2) == 0 {
		for k := range kind(sourceCount) {
			if here.sources[k] > at || differs(k) != 0 {
				continue
			}
			if length := text.matchLength(at-here.sources[k], at, p.end); length >= minLength {
				p.offerCuts(at, match{0, length, k}, cost+tiers[k], resumeSequence, 1, 1)
			}
		}
	}
	p.searchLists(at, max(minLength, 2), cost, tiers)
}

// searchLists prices the entries and the proven phrases.
func (p *pathParser) searchLists(at, minLength uint32, cost price, tiers *[1 << tierBits]price) {
	count, matched := p.findEntries(&p.found, at, minLength, p.end)
	sizes := &p.sizes[p.context(at)]
	for i, s := range p.found.slots[:count] {
		if length, base := p.found.lengths[i], p.entryLength(s); length >= base {
			total := cost - entryBonus + itemPrice(tiers, firstEntryTier, s.number(), sizes.entries)
			p.offerCuts(at, match{s, length, entry}, total, extensionSequence, base, max(base, minLength))
		}
	}

	beam := &p.effort.Beam
	longest := min(matched+beam.ProvenBeyond+min(matched/8, 4), p.end-at, longItem-1)
	if longest < minLength {
		return
	}
	count = p.findProven(&p.found, at, max(minLength+beam.ProvenLengths, longest+1)-beam.ProvenLengths, longest)
	for _, s := range p.found.slots[:count] {
		length := s.length()
		w := makeWay(cost+itemPrice(tiers, firstProvenTier, s.number(), sizes.proven), length, proven)
		if w < *p.way(at + length) && p.text.matchLength(s.start(), at, at+length) == length &&
			p.context(s.start()) == p.context(at) {
			*p.way(at + length) = w
			p.items[(at+length)%ringSize], p.furthest = s, max(p.furthest, at+length)
		}
	}
}
