package block

import "github.com/plzw/plzw/phasein"

var Add, Decay = 2, 8
var Lambda, Bias, Mode = 7, 0, 5

// prices holds what each symbol's prefix is expected to cost, in bits.
type prices struct {
	prefix      [2 * phasein.MaxTiers]int
	bits, bytes int
}

func (p *prices) reset() {
	p.bits, p.bytes = 400, 100
	for i := range p.prefix {
		p.prefix[i] = 4
	}
	p.prefix[lengthSymbol], p.prefix[lengthSymbol+1] = 2, 2
}

func (p *prices) learn(s *sectionWriter) {
	for tier := range phasein.MaxTiers {
		p.prefix[tier], p.prefix[lengthSymbol+tier] = s.phrases.code.PrefixLen(tier), s.lengths.code.PrefixLen(tier)
	}
	for i, v := range p.prefix {
		if v == 0 {
			p.prefix[i] = 10
		}
	}
}

func (e *prefixEncoder) price(at int, m match) int {
	counts := &e.counts[e.finder.context(at)]
	if slot, found := e.proven.find(e.provenKey(at, m)); found && (m.entry != 0 || counts[provenList] < 4*provenLiterals) {
		band, tail := ageCode(provenIndex(*slot), counts[provenList])
		return e.prices.prefix[listTier(provenList, band)] + tail.Len()
	}
	if m.entry == 0 {
		return e.prices.prefix[literalTier] + 8
	}
	band, tail := ageCode(m.entry.index(), counts[entryList])
	tier, lengthTail := lengthCode(uint32(m.length - m.entry.length()))
	return e.prices.prefix[listTier(entryList, band)] + tail.Len() + e.prices.prefix[lengthSymbol+tier] + lengthTail.Len() - Bias
}

func (e *prefixEncoder) parseAhead(at, end, lookahead int) (next, longest int) {
	if e.section.packed > 0 {
		e.prices.learn(&e.section)
	}
	e.prices.bits -= e.prices.bits / Decay
	e.prices.bytes -= e.prices.bytes / Decay
	lambda := Lambda*16*e.prices.bits/e.prices.bytes/10 + Add*16
	for at < end {
		m := e.finder.longest(at, len(e.data)-at)
		if at+m.length < len(e.data) && m.length > 1 {
			best, bestScore := m, 1<<30
			for length := m.length; length >= max(1, m.length-lookahead); length-- {
				c := m
				if length < m.length {
					c = e.finder.longest(at, length)
					if c.length != length {
						continue
					}
				}
				n := e.finder.longest(at+length, len(e.data)-at-length)
				score := -(length + n.length) * lambda
				if Mode&1 != 0 {
					score += 16 * (e.price(at, c) + e.price(at+length, n))
				}
				if length < m.length {
					score += 16 * (Mode >> 1)
				}
				if score < bestScore {
					best, bestScore = c, score
				}
			}
			best.branch = m.branch
			m = best
		}
		e.prices.bits += e.price(at, m)
		e.prices.bytes += m.length
		e.emit(at, m)
		at, longest = at+m.length, max(longest, m.length)
	}
	return at, longest
}

const lengthSymbol = 32
