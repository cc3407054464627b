package prefix

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/huffman"
)

// price is a number of bits, in units of 1/256.
type price int32

const bit = huffman.LogUnit

const (
	// countWeight is what a symbol adds to its count. The counts start from the
	// built-in codes, which then weigh as much as 128 symbols.
	countWeight = 1 << huffman.MaxLength / 128
	// countMemory is the total above which counts fade.
	countMemory = 2000 * countWeight
	// A symbol that has not been seen may still be worth a try, so every count is
	// raised a little, and prices have a ceiling.
	unseenCount   = 48
	dearestSymbol = 14 * bit
	// firstInterval is how many phrases and literals a block's first prices last for.
	firstInterval = 256
)

// prices estimates what each symbol will cost, from the symbols so far.
type prices struct {
	of [sequenceCount][256]price
	// runs holds what it costs for a run of each length to go on, and to end. Those
	// add up to the price of its class and number, which is taken out of the symbols'.
	// Paying as the run goes lets a parser compare paths in the middle of one.
	runs [longRun + escape + 1]struct{ goOn, end price }
	// perLiteral is the mean price of the recent literals.
	perLiteral price

	counts  [sequenceCount]huffman.Counts
	counted [sequenceCount]int // how much of each of the piece's sequences is in counts
	// untilUpdate counts down the phrases and literals, from interval.
	untilUpdate, interval int
}

func (p *prices) beginBlock() {
	for i := range p.counts {
		for symbol, length := range builtInCodes[i] {
			p.counts[i][symbol] = 1 << huffman.MaxLength >> length
			p.of[i][symbol] = price(length) * bit
		}
	}
	p.counted = [sequenceCount]int{}
	p.interval, p.untilUpdate = firstInterval, firstInterval
	p.derive()
}

// count takes in the symbols that have been added to s since the last call.
func (p *prices) count(s *steps) {
	for i := range p.counts {
		for _, symbol := range s.sequences[i][p.counted[i]:] {
			p.counts[i][symbol] += countWeight
		}
		p.counted[i] = len(s.sequences[i])
	}
}

func (p *prices) endPiece(s *steps) {
	p.count(s)
	p.counted = [sequenceCount]int{}
}

// update prices the symbols anew. It is due often at first, and then at up to
// the given interval.
func (p *prices) update(s *steps, longestInterval int) {
	p.count(s)
	for i := range p.counts {
		counts := &p.counts[i]
		total := sum(counts[:])
		whole := huffman.Log2(total)
		for symbol, count := range counts {
			// No codeword is shorter than a bit.
			p.of[i][symbol] = price(min(max(whole-huffman.Log2(count+unseenCount), bit), dearestSymbol))
			if total > countMemory {
				counts[symbol] -= count / 4
			}
		}
	}
	p.derive()
	p.interval = min(p.interval+p.interval/2, longestInterval)
	p.untilUpdate = p.interval
}

// derive sets the prices that follow from the symbols'.
func (p *prices) derive() {
	symbols, literals := &p.counts[symbolSequence], &p.counts[literalSequence]
	var classes [longRun + 1]uint32
	for class := range classes {
		classes[class] = sum(symbols[class<<tierBits:][:1<<tierBits])
	}
	all := huffman.Log2(sum(classes[:]))
	for symbol := range symbols {
		p.of[symbolSequence][symbol] -= price(all - huffman.Log2(classes[symbol>>tierBits]))
	}
	p.priceRuns(0, classes[:])
	p.priceRuns(longRun, p.counts[runSequence][:])

	spent := int64(0)
	for symbol, count := range literals {
		spent += int64(count) * int64(p.of[literalSequence][symbol])
	}
	p.perLiteral = price(spent / int64(sum(literals[:])))
}

// priceRuns prices the runs from a length on, given how many have had each. The
// last count is of all the longer ones.
func (p *prices) priceRuns(first int, counts []uint32) {
	longer := counts[len(counts)-1]
	logLonger := huffman.Log2(longer)
	for i := len(counts) - 2; i >= 0; i-- {
		longer += counts[i]
		logAsLong := huffman.Log2(longer)
		p.runs[first+i].goOn, p.runs[first+i].end = price(logAsLong-logLonger), price(logAsLong-huffman.Log2(counts[i]))
		logLonger = logAsLong
	}
}

func sum(counts []uint32) (total uint32) {
	for _, count := range counts {
		total += count
	}
	return total
}

// tiers returns the prices of the tiers after a run.
func (p *prices) tiers(run uint32) *[1 << tierBits]price {
	return (*[1 << tierBits]price)(p.of[symbolSequence][min(run, longRun)<<tierBits:])
}

// number returns the price of a number, but for the excess of an escaped one.
func (p *prices) number(of sequence, number uint32) price { return p.of[of][min(number, escape)] }

// literal returns what it costs to add a byte to a run.
func (p *prices) literal(b byte, run uint32) price {
	return p.of[literalSequence][b] + p.runs[min(run, longRun+escape)].goOn
}

// endRun returns what it costs to end a run with a phrase.
func (p *prices) endRun(run uint32) price {
	if run < longRun+escape {
		return p.runs[run].end
	}
	return price(2*bits.Len32(run)-excessOrder) * bit // about the size of the excess
}

// itemPrice returns what it costs to name an item of a list of count items.
func itemPrice(tiers *[1 << tierBits]price, firstTier, number, count uint32) price {
	age := count - 1 - number
	band, youngest, size := bandOf(age, count)
	// This is the length of the tail's flat code, which phasein.Flat would give more slowly.
	k := uint32(bits.Len32(size>>1)) & 31
	long := (2<<k - size - 1 - (age - youngest)) >> 31
	return tiers[(firstTier+band)&tierMask] + price(k+long)*bit
}
