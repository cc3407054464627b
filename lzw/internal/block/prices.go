package block

import "github.com/plzw/plzw/phasein"

// prices estimates in bits what a symbol costs, taking the prefix lengths to
// be those of the last section.
type prices struct {
	phrases, lengths [phasein.MaxTiers]int
	learntAt         int
}

func (p *prices) reset() {
	p.learntAt = 0
	for tier := range phasein.MaxTiers {
		p.phrases[tier], p.lengths[tier] = 4, min(2+tier/2, 8)
	}
	for tier := range firstListTier {
		p.phrases[tier] = 6
	}
}

func (p *prices) learn(s *sectionWriter) {
	if s.packed == p.learntAt {
		return
	}
	p.learntAt = s.packed
	for tier := range phasein.MaxTiers {
		p.phrases[tier] = prefixPrice(&s.phrases.code, tier)
		if s.hadLengths {
			p.lengths[tier] = prefixPrice(&s.lengths.code, tier)
		}
	}
}

func prefixPrice(code *phasein.Tiered, tier int) int {
	if length := code.PrefixLen(tier); length > 0 {
		return length
	}
	return phasein.MaxPrefixLen
}

func (p *prices) of(s phraseSymbol) int {
	bits := p.phrases[s.tier] + s.tail.Len()
	if s.length > 0 {
		tier, tail := lengthCode(s.length)
		bits += p.lengths[tier] + tail.Len()
	}
	if s.tier == runTier {
		bits += 8 * int(s.length)
	}
	return bits
}
