package prefix

// parser is what the parsers share, so that a block may go from one to another.
type parser struct {
	dictionary
	effort     *Effort
	prices     prices
	steps      steps
	end        uint32 // of the piece
	run        uint32 // the literals since the last phrase, between calls of a parser
	usesPrices bool
	shortest   uint32 // for the fast parser; see shortestPhrase
	strideFrom uint32 // where the literals began that stride goes by
	shortUntil uint32 // up to where skim is tried after every shortStretch
	batch      foundBatch
}

// The methods below know no contexts. The path parser does without them.

// begin writes a block's first three bytes as literals, since the initial sources
// would reach before the block. It returns the place that follows.
func (p *parser) begin(at uint32) uint32 {
	for ; at < min(p.end, sourceCount); at, p.run = at+1, p.run+1 {
		p.steps.addAll(literalSequence, p.before[1+at:][:1])
		p.addLiteral(at)
	}
	return at
}

// The longest stride grows by one for every skipAfter literals in the run.
const skipAfter, longestStride = 32, 64

// stride returns how many literals to write after a search has failed. Deep in a run,
// where a match is unlikely, that is more than one. Their number comes from the
// hash's tag, so that a second copy of the same bytes is searched at the same places.
func (p *parser) stride(at uint32, tag slot) uint32 {
	if at < p.strideFrom+skipAfter {
		return 1
	}
	return min(1+min((at-p.strideFrom)/skipAfter, longestStride)*uint32(tag)>>8, p.end-at)
}

// choose returns a if mask is ^0, and b if it is 0.
func choose[T slot | score | hash | uint32](mask slot, a, b T) T { return b ^ (a^b)&T(mask) }

// below returns a mask: ^0 if a < b, and 0 if not.
func below(a, b uint32) slot { return slot((int64(a) - int64(b)) >> 63) }

// runClass is min(run, longRun) without a branch. It relies on longRun being 2^k - 1.
func runClass(run uint32) uint32 { return (run | uint32(^below(run, longRun))) & longRun }
