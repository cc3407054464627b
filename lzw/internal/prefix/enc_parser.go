package prefix

// parser is what the parsers share, so that a block may go from one to another.
type parser struct {
	dictionary
	effort        *Effort
	prices        prices
	steps         steps
	end           uint32 // of the piece
	run           uint32 // the literals since the last phrase, between calls of a parser
	usesPrices    bool
	shortest      uint32 // for the parsers that use no prices; see shortestPhrase
	thoroughUntil uint32 // skip takes no strides before this place
	// warmed takes loads that are made only to bring their memory into the cache.
	warmed slot
}

// The methods below know no contexts. The path parser does without them.

// begin writes a block's first three bytes as literals, since the initial sources
// would reach before the block. It returns the place that follows.
func (p *parser) begin(at uint32) uint32 {
	for ; at < min(p.end, sourceCount); at, p.run = at+1, p.run+1 {
		p.steps.addLiteral(p.before[at+1])
		p.addEntry(at, 1)
	}
	return at
}

// The longest stride grows by one for every skipAfter literals in the run.
const skipAfter, longestStride = 32, 64

// stride returns how many literals to write after a search has failed. Deep in a run,
// where a match is unlikely, that is more than one. Their number comes from the
// hash, so that a second copy of the same bytes is searched at the same places.
func stride(run uint32, h hash) uint32 {
	return 1 + min(run/skipAfter, longestStride)*uint32(h.tag())>>8
}

// skip writes and counts a stride of literals, and returns their number.
func (p *parser) skip(at, run uint32, h hash) uint32 {
	if run < skipAfter || at < p.thoroughUntil {
		p.steps.addLiteral(p.before[at+1])
		p.sizes[0].entries++
		return 1
	}
	count := min(stride(run, h), p.end-at)
	p.steps.addAll(literalSequence, p.before[at+1:][:count])
	p.sizes[0].entries += count
	return count
}

// writeShort is [dictionary.write] for a short item of either list. Which list
// that is cannot be predicted, so it chooses with masks.
func (p *parser) writeShort(at, run uint32, m match) {
	s, sizes, isProven := &p.steps, &p.sizes[0], uint32(m.kind-entry)
	p.sources.use(entry, at-m.item.start())
	// The extension is always appended, and dropped again for a proven phrase.
	extensions := &s.sequences[extensionSequence]
	*extensions = append(*extensions, byte(m.length-m.item.length()))[:len(*extensions)+1-int(isProven)]

	count := choose(-slot(isProven), sizes.proven, sizes.entries)
	age := count - 1 - m.item.number()
	band, youngest, size := bandOf(age, count)
	if run >= longRun {
		s.addNumber(runSequence, run-longRun)
	}
	symbol := runClass(run)<<tierBits + firstEntryTier + bands*isProven + band
	s.sequences[symbolSequence] = append(s.sequences[symbolSequence], byte(symbol))
	s.tails, s.sizes = append(s.tails, age-youngest), append(s.sizes, size)

	joins, h := below(band&-isProven, rejoinBands), shortHash(p.text.word(at), p.text.word(at+8), m.length)
	to := p.proven.slot(h)
	*to = choose(joins, makeSlot(at, sizes.proven, m.length)|h.tag(), *to)
	sizes.proven -= uint32(joins)
}

// choose returns a if mask is ^0, and b if it is 0.
func choose[T slot | score | uint32](mask slot, a, b T) T { return b ^ (a^b)&T(mask) }

// below returns a mask: ^0 if a < b, and 0 if not.
func below(a, b uint32) slot { return slot((int64(a) - int64(b)) >> 63) }

// runClass is min(run, longRun) without a branch. It relies on longRun being 2^k - 1.
func runClass(run uint32) uint32 { return (run | uint32(^below(run, longRun))) & longRun }
