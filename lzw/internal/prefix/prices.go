package prefix

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/huffman"
)

// price is a number of bits, in units of 1/256.
type price int32

const bit = huffman.LogUnit

// prices estimates what each symbol will cost, from the symbols so far.
type prices struct {
	of [sequenceCount][256]price
	// runClass is what a step's symbol costs, on the whole, for its class of run.
	runClass [longRun + 1]price
	// perByte is the mean cost of the recent bytes.
	perByte price
	// perLiteral is the mean cost of the recent literals.
	perLiteral price

	counts  [sequenceCount]huffman.Counts
	counted [sequenceCount]int // how much of each of the piece's sequences is in counts
	steps   int
}

const (
	// countWeight is what a symbol adds to its count. The built-in codes, which the counts
	// start from, then weigh as much as 128 symbols.
	countWeight = 16
	// countMemory is the total above which counts fade.
	countMemory = 8000 * countWeight
)

func (p *prices) beginBlock() {
	for i := range p.counts {
		for symbol, length := range builtInCodes[i] {
			p.counts[i][symbol] = 1 << huffman.MaxLength >> length * uint32(min(length, 1))
		}
	}
	p.perByte, p.steps = 4*bit, 0
}

// update takes in the symbols that have been added to s since the last update.
func (p *prices) update(s *steps) {
	for i := range p.counts {
		counts, total := &p.counts[i], uint32(0)
		for _, symbol := range s.sequences[i][p.counted[i]:] {
			counts[symbol] += countWeight
		}
		p.counted[i] = len(s.sequences[i])
		for _, count := range counts {
			total += count
		}
		whole, spent := huffman.Log2(total), int64(0)
		for symbol, count := range counts {
			p.of[i][symbol] = price(min(max(whole-huffman.Log2(count+uint32(K[1])), bit), K[2]*bit))
			spent += int64(count) * int64(p.of[i][symbol])
			if total > countMemory {
				counts[symbol] -= count / 4
			}
		}
		if sequence(i) == literalSequence {
			p.perLiteral = price(spent / int64(total))
		}
	}
	var classes [longRun + 1]uint32
	for symbol, count := range p.counts[symbolSequence] {
		classes[symbol>>tierBits] += count + 1
	}
	for class, count := range classes {
		p.runClass[class] = price(huffman.Log2(classes[0]) - huffman.Log2(count))
	}
}

func (p *prices) number(of sequence, number uint32) price {
	if number < escape {
		return p.of[of][number]
	}
	return p.of[of][escape] + price(2*bits.Len32(number-escape+1<<excessOrder)-excessOrder-1)*bit
}

// run returns what a run of literals costs, apart from its bytes.
func (p *prices) run(length uint32) price {
	if length < longRun {
		return p.runClass[length]
	}
	return p.runClass[longRun] + p.number(runSequence, length-longRun)
}

// item returns what it costs to name an item of a list of count items, with the
// prices of the list's bands.
func itemPrice(bandPrices *[32]price, item slot, count uint32) price {
	age := count - 1 - item.number()
	band, youngest, size := bandOf(age, count)
	// A flat code's length is that of the value plus 2^k, less one...
	k := uint32(bits.Len32(size>>1)) & 31
	long := (2<<k - size - 1 - (age - youngest)) >> 31
	return bandPrices[band&31] + price(k+long)*bit
}
