package prefix

import (
	"math"
	"math/bits"
)

const (
	ringSize = 1024
	// Phrases longer than this are taken at once.
	nice      = 254
	unreached = math.MaxInt32 / 2
)

var Searched, Cands, Lookups int

// arrival is the cheapest known way to reach a byte.
type arrival struct {
	phrase  phrase
	sources sources
	run     uint32
}

// pathParser chooses phrases by finding the cheapest path through the next bytes.
type pathParser struct {
	*dictionary
	prices *prices
	out    *steps

	costs    [ringSize]price
	arrivals [ringSize]arrival
	root     uint32 // where the phrases that have been written end
	furthest uint32
	long     phrase
	longGain price
	way      []phrase
	end      uint32
	since    int
}

func (p *pathParser) cost(at uint32) *price      { return &p.costs[at%ringSize] }
func (p *pathParser) arrival(at uint32) *arrival { return &p.arrivals[at%ringSize] }

func (p *pathParser) parse(at, end uint32) {
	p.end = end
	for i := range p.costs {
		p.costs[i] = unreached
	}
	p.restart(at, 0)
	lag, stride := uint32(p.effort.window), uint32(p.effort.keep)
	due := at + lag + stride
	for at < end {
		if at == p.furthest && at > p.root {
			p.settle(at)
			p.commit(at, at)
			due = at + lag + stride
		} else if at >= due {
			p.commit(p.likeliest(at), at-lag)
			due = at + stride
		}
		cost := *p.cost(at)
		if cost == unreached {
			at++
			continue
		}
		// need is the length that a phrase must have to get past every byte that is reached as cheaply.
		need, floor := uint32(1), price(unreached)
		for j := at + 1; j <= p.furthest; j++ {
			c := *p.cost(j)
			floor = min(floor, c)
			if c <= cost+price(K[4])*bit {
				need = j - at + 1
			}
		}
		if floor+price(K[9])*bit < cost {
			at++
			continue
		}
		p.settle(at)
		p.leave(at, need-min(need-1, uint32(K[10])), floor+price(K[28])*bit < cost)
		if p.long.length > 0 {
			p.commit(at, at)
			p.emit(&p.long, p.arrival(at).run)
			for j := at; j <= p.furthest; j++ {
				*p.cost(j) = unreached
			}
			at = p.root
			p.restart(at, 0)
			due = at + lag + stride
			continue
		}
		at++
	}
	if p.root < end {
		p.commit(end, end)
	}
}

func (p *pathParser) restart(at, run uint32) {
	p.root, p.furthest, p.long.length = at, at, 0
	*p.cost(at), *p.arrival(at) = 0, arrival{sources: p.sources, run: run}
}

// likeliest returns the byte from at on that is reached most cheaply for how far it is.
func (p *pathParser) likeliest(at uint32) uint32 {
	best, rate := at, p.prices.perByte*price(K[29])/4+price(K[30])*bit/4
	for j := at + 1; j <= p.furthest; j++ {
		if *p.cost(j)-rate*price(j-best) < *p.cost(best) {
			best = j
		}
	}
	return best
}

// commit writes the phrases on the way to last that end by limit, and drops the paths that part from them.
func (p *pathParser) commit(last, limit uint32) {
	p.way = p.way[:0]
	for j := last; j > p.root; j -= p.arrival(j).phrase.length {
		if j <= limit {
			p.way = append(p.way, p.arrival(j).phrase)
		}
	}
	if len(p.way) == 0 {
		return
	}
	old := p.root
	for k := len(p.way) - 1; k >= 0; k-- {
		p.emit(&p.way[k], p.arrival(p.root).run)
	}
	spent := *p.cost(p.root)
	p.prices.perByte += (spent - p.prices.perByte*price(p.root-old)) / 2048
	for j := old; j < p.root; j++ {
		*p.cost(j) = unreached
	}
	*p.cost(p.root) = 0
	furthest := p.root
	for j := p.root + 1; j <= p.furthest; j++ {
		if c := p.cost(j); *c == unreached || *p.cost(j - p.arrival(j).phrase.length) == unreached {
			*c = unreached
		} else {
			*c, furthest = *c-spent, j
		}
	}
	p.furthest = furthest
	if p.since += len(p.way); p.since > min(K[3], 64+p.prices.steps/8) {
		p.prices.steps += p.since
		p.prices.update(p.out)
		p.since = 0
	}
}

func (p *pathParser) emit(f *phrase, run uint32) {
	if f.kind == literal {
		p.out.addLiteral(p.before[p.root+1])
	} else {
		p.out.add(run, f, p.sizes[p.context(p.root)].of(f.kind))
	}
	p.add(p.root, f)
	p.root += f.length
}

func (p *pathParser) settle(at uint32) {
	if at == p.root {
		return
	}
	a := p.arrival(at)
	from := p.arrival(at - a.phrase.length)
	if a.phrase.kind == literal {
		a.sources, a.run = from.sources, from.run+1
	} else if a.phrase.kind == proven && a.phrase.length <= uint32(K[34]) {
		a.sources, a.run = from.sources, 0
	} else {
		a.sources, a.run = from.sources.after(a.phrase.kind, a.phrase.distance(at-a.phrase.length, &from.sources)), 0
	}
}

func (p *pathParser) reach(at uint32, f phrase, cost price) {
	if to := at + f.length; cost < *p.cost(to) {
		*p.cost(to), p.arrival(to).phrase, p.furthest = cost, f, max(p.furthest, to)
	}
}

// spread offers a phrase at each length from shortest to its own. base is the
// length that its number counts from.
func (p *pathParser) spread(at uint32, f phrase, cost price, numbers sequence, base, shortest uint32) {
	if f.length > nice {
		f.extension = f.length - base
		if gain := 2*bit*price(f.length) - cost - p.prices.number(numbers, f.extension); p.long.length == 0 || gain > p.longGain {
			p.long, p.longGain = f, gain
		}
		return
	}
	prices := &p.prices.of[numbers]
	p.furthest = max(p.furthest, at+f.length)
	for length := f.length; length >= shortest; length-- {
		if total := cost + prices[uint8(length-base)]; total < *p.cost(at + length) {
			*p.cost(at + length) = total
			p.arrival(at + length).phrase = phrase{f.item, length, length - base, f.kind}
		}
	}
}

// leave prices the phrases that could start at a place.
func (p *pathParser) leave(at, need uint32, light bool) {
	here, prices, text := p.arrival(at), p.prices, p.text
	cost, word := *p.cost(at), text.word(at)
	p.reach(at, phrase{kind: literal, length: 1}, cost+prices.of[literalSequence][byte(word)]+prices.run(here.run+1)-prices.run(here.run))

	class := min(here.run, longRun)
	tiers := (*[1 << tierBits]price)(prices.of[symbolSequence][class<<tierBits:])
	cost -= prices.runClass[class]

	for k, distance := range here.sources {
		if distance <= at && byte(text.word(at-distance)) == byte(word) {
			f := phrase{kind: kind(k), length: text.matchLength(at-distance, at, p.end)}
			if f.length > nice || cost+tiers[k]+prices.of[resumeSequence][f.length-1] < *p.cost(at + f.length)+price(K[31])*bit {
				p.spread(at, f, cost+tiers[k], resumeSequence, 1, 1)
			}
		}
	}
	if light {
		return
	}

	context := p.context(at)
	sizes := p.sizes[context]
	reach := uint32(0)
	for n, key := range p.effort.keys {
		if need > key.size*uint32(K[5]) && n+1 < len(p.effort.keys) {
			continue
		}
		h := hashOf(text, at, key.size, uint64(context))
		best := uint32(0)
		for _, s := range p.entries[n].bucket(h) {
			if s&0xFF != h.tag() || s == 0 || p.context(s.start()) != context {
				continue
			}

			length, base := text.matchLength(s.start(), at, p.end), p.entryLength(s)
			if reach = max(reach, length); length < max(base, need, best, 2) {
				continue
			}
			shortest := max(base, need, min(best+1, length-2), 2)
			best = length
			p.spread(at, phrase{item: s, kind: entry, length: length}, cost+itemPrice((*[32]price)(tiers[firstEntryTier:]), s, sizes.entries), extensionSequence, base, shortest)
		}
	}
	reach = min(reach+uint32(K[8]), p.end-at)
	for length := max(min(need, 99*need-98), 2-uint32(K[32])); length <= min(reach, nice); length++ {
		if length >= uint32(K[6]) && length+uint32(K[7]) <= reach {
			length = reach - uint32(K[7])
			continue
		}

		h := p.provenHash(at, length, context)
		s := p.proven.bucket(h)[0]
		if s&0xFFFF != slot(length)<<8|h.tag() {
			continue
		}
		total := cost + itemPrice((*[32]price)(tiers[firstProvenTier:]), s, sizes.proven)
		if total < *p.cost(at + length) && text.matchLength(s.start(), at, at+length) == length && p.context(s.start()) == context {
			p.reach(at, phrase{item: s, kind: proven, length: length}, total)
		}
	}
}

var _ = bits.Len
