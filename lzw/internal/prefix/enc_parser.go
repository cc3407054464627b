package prefix

// parser is what the parsers share, so that a block may go from one to another.
type parser struct {
	dictionary
	effort *Effort
	prices prices
	steps  steps
	end    uint32 // of the piece
	// warmed takes loads that are made only to bring their memory into the cache.
	warmed slot
}

// The greedy and the lazy parser write through the methods below, which know no contexts.

// begin writes a block's first three bytes as literals, since the initial sources
// would reach before the block. It returns the place and the run that follow.
func (p *parser) begin(at uint32) (next, run uint32) {
	for ; at < min(p.end, sourceCount); at, run = at+1, run+1 {
		p.steps.addLiteral(p.before[at+1])
		p.addEntry(at, 1)
	}
	return at, run
}

// The longest stride of skip grows by one for every skipAfter literals in the run.
const skipAfter = 32

// skip writes and counts a literal, and returns how many it wrote. Deep in a run,
// where a match is unlikely, it passes over some more. Their number comes from
// the hash, so that a second copy of the same noise is searched at the same places.
func (p *parser) skip(at, run uint32, h hash) uint32 {
	if run < skipAfter {
		p.steps.addLiteral(p.before[at+1])
		p.sizes[0].entries++
		return 1
	}
	stride := min(1+min(run/skipAfter, 64)*uint32(h.tag())>>8, p.end-at)
	literals := &p.steps.sequences[literalSequence]
	*literals = append(*literals, p.before[at+1:][:stride]...)
	p.sizes[0].entries += stride
	return stride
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
