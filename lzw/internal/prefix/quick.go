package prefix

import "math/bits"

// quickParser takes the best phrase that it sees at each byte, after a look at the next byte.
type quickParser struct {
	dictionary dictionary
	prices     prices
	steps      steps
	// byAge holds the price of naming an entry, and a proven phrase, by the
	// class of run and the bits in its age.
	byAge [longRun + 1][2][32]price
	worth price
	end   uint32
	sink  slot
}

type choice struct {
	item   slot
	length uint32
	kind   kind
	gain   price
}

const noGain = -1 << 30

func (q *quickParser) reprice() {
	p := &q.prices
	p.update(&q.steps)
	q.worth = price(K[13])*bit/4 + p.perByte*price(K[14])/10
	sizes := q.dictionary.sizes[0]
	for class := range q.byAge {
		tiers := p.of[symbolSequence][class<<tierBits:]
		for list, count := range [2]uint32{sizes.entries, sizes.proven} {
			for width := range 25 {
				// The age is taken to lie in the middle of those with so many bits.
				band, _, size := bandOf(min(uint32(3<<width/4), count), count+1)
				q.byAge[class][list][width] = tiers[firstEntryTier+bands*list+int(band)] - p.runClass[class] + price(bits.Len32(size>>1))*bit + bit/2
			}
		}
	}
}

func hash4(word uint64) hash { return hash(word & (1<<32 - 1) * multiplier) }
func hash6(word uint64) hash { return hash(word & (1<<48 - 1) * multiplier) }

// search returns the phrase that gains most at a place, after a run of literals.
func (q *quickParser) search(at, run uint32, second bool) (best choice) {
	d, prices := &q.dictionary, &q.prices
	text, keys := d.text, d.effort.keys
	word := text.word(at)
	class := min(run, longRun)
	best.gain = noGain

	for k, distance := range d.sources {
		if distance <= at && uint16(text.word(at-distance)^word) == 0 {
			length := text.matchLength(at-distance, at, q.end)
			cost := prices.of[symbolSequence][uint8(class<<tierBits+uint32(k))] - prices.runClass[class] + prices.of[resumeSequence][min(length-1, escape)]
			if gain := q.worth*price(length) - cost; gain > best.gain && cost < price(length)*prices.perLiteral+price(K[16])*bit {
				best = choice{0, length, kind(k), gain}
			}
		}
	}
	reach := uint32(0)
	entries := d.sizes[0].entries
	if second {
		entries++
	}
	for n := len(keys) - 1; n >= 0; n-- {
		if second && K[24]>>n&1 == 1 {
			continue
		}
		h := hashOf(text, at, keys[n].size, 0)
		s := d.entries[n].bucket(h)[0]
		if s&0xFF != h.tag() || s == 0 {
			continue
		}
		length, base := text.matchLength(s.start(), at, q.end), d.entryLength(s)
		if reach = max(reach, length); length >= max(base, 2) {
			cost := q.byAge[class][0][bits.Len32(entries-1-s.number())&31] + prices.of[extensionSequence][min(length-base, escape)]
			if gain := q.worth*price(length) - cost; gain > best.gain && cost < price(length)*prices.perLiteral+price(K[16])*bit {
				best = choice{s, length, entry, gain}
			}
			if K[22] == 1 {
				break
			}
		}
		if K[22] == 2 {
			break
		}
	}
	for length := min(reach, nice); length > 1 && length+uint32(K[12]) > reach && !(second && K[25] > 0); length-- {
		h := d.provenHash(at, length, 0)
		s := d.proven.bucket(h)[0]
		if s&0xFFFF == slot(length)<<8|h.tag() {
			cost := q.byAge[class][1][bits.Len32(d.sizes[0].proven-1-s.number())&31]
			if gain := q.worth*price(length) - cost; gain > best.gain && cost < price(length)*prices.perLiteral+price(K[16])*bit && text.matchLength(s.start(), at, at+length) == length {
				best = choice{s, length, proven, gain}
			}
			break
		}
	}
	return best
}

func (q *quickParser) parse(at, end uint32) {
	d, prices := &q.dictionary, &q.prices
	q.end = end
	q.reprice()
	run, since := uint32(0), 0
	lit := phrase{kind: literal, length: 1}
	for at < end {
		c := q.search(at, 0+run, false)
		for c.length > 0 && c.length < uint32(K[18]) && at+1 < end {
			next := q.search(at+1, run+1, true)
			if next.gain+q.worth-prices.of[literalSequence][d.before[at+1]]-prices.run(run+1)+prices.run(run) <= c.gain+price(K[19])*bit {
				break
			}
			q.steps.addLiteral(d.before[at+1])
			d.add(at, &lit)
			at, run, c = at+1, run+1, next
			prices.perByte += (prices.perLiteral - prices.perByte) / 2048
			if K[26] > 0 {
				break
			}
		}
		if c.length == 0 {
			q.steps.addLiteral(d.before[at+1])
			d.add(at, &lit)
			prices.perByte += (prices.perLiteral - prices.perByte) / 2048
			at, run = at+1, run+1
		} else {
			f := phrase{c.item, c.length, c.length - d.entryLength(c.item), c.kind}
			prices.perByte += ((q.worth*price(f.length) - c.gain) - prices.perByte*price(min(f.length, 1000))) / 2048
			q.steps.add(run, &f, d.sizes[0].of(f.kind))
			d.add(at, &f)
			at, run = at+f.length, 0
		}
		if since++; since > min(K[3], 64+prices.steps/K[27]) {
			prices.steps += since
			q.reprice()
			since = 0
		}
	}
}
