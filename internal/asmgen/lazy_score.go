package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the constants of package prefix's prices.
const (
	bit            = 256
	byteWorth      = 4 * bit
	usualExtension = 4 * bit
	partialPenalty = 8 * bit
	noScore        = -1 << 61
	escape         = 255
	excessOrder    = 7

	literalSequence, extensionSequence, resumeSequence = 1, 3, 4
	pricesSize                                         = 4 * 256 // of one sequence's prices
	agePricesLog                                       = 8       // of the size of an agePrices
)

// makeScore overwrites cost.
func (l lazy) makeScore(kind int, length, cost reg.GPVirtual) reg.GPVirtual {
	score := l.GP64()
	l.IMUL3L(U32(byteWorth), length.As32(), score.As32())
	l.SUBL(cost.As32(), score.As32())
	l.SHLQ(U8(32), score)
	l.RORXL(U8(32-8), length.As32(), cost.As32())
	l.LEAQ(Mem{Base: score, Index: cost, Scale: 1, Disp: kind}, score)
	return score
}

func (l lazy) gain(score reg.GPVirtual) reg.GPVirtual {
	gain := l.GP64()
	l.RORXQ(U8(32), score, gain)
	return gain
}

func (l lazy) runClass(run reg.GPVirtual) reg.GPVirtual {
	class := l.load32(U32(longRun))
	l.atMost(class, run)
	return class
}

// addNumber adds the price of a number, which it overwrites, to cost.
func (l lazy) addNumber(sequence int, number, cost reg.GPVirtual) {
	l.atMost(number, l.load32(U32(escape)))
	l.ADDL(l.prices("of").Offset(sequence*pricesSize).Idx(number, 4), cost.As32())
}

func (l lazy) endRun(name string, run reg.GPVirtual) reg.GPVirtual {
	cost := l.GP64()
	l.CMPL(run.As32(), U32(longRun+escape))
	l.JB(LabelRef(name + "_run_priced"))
	l.LZCNTL(run.As32(), cost.As32())
	l.IMUL3L(I32(-2*bit), cost.As32(), cost.As32())
	l.ADDL(U32((2*32-excessOrder)*bit), cost.As32())
	l.JMP(LabelRef(name + "_run_ended"))
	l.Label(name + "_run_priced")
	l.MOVL(l.prices("runs").Offset(4).Idx(run, 8), cost.As32())
	l.Label(name + "_run_ended")
	return cost
}

// agePrice looks up the price of an item of a list, by the width of its number's distance from last.
func (l lazy) agePrice(list string, run, item, last reg.GPVirtual) reg.GPVirtual {
	l.SUBL(l.slotNumber(item).As32(), last.As32())
	l.LZCNTL(last.As32(), last.As32())
	l.NEGL(last.As32())
	l.ANDL(U8(31), last.As32())
	prices := l.runClass(run)
	l.SHLL(U8(agePricesLog), prices.As32())
	l.ADDQ(l.byAge, prices)
	return l.load32(field(prices, "agePrices_"+list).Idx(last, 4))
}

// seekProven leaves the hash of a phrase at the place, and its slot if it is proven or else 0.
func (l lazy) seekProven(name string, length reg.GPVirtual, hash, found Mem) {
	h := l.place().provenHash(name, length)
	l.MOVQ(h, hash)
	s, wanted, zero := l.load64(Mem{Base: l.place().slot(l.p, "parser_dictionary+dictionary_proven+", h, 1)}), l.GP64(),
		l.zero()
	l.RORXL(U8(32-8), length.As32(), wanted.As32())
	l.ORB(l.tag(h).As8(), wanted.As8())
	l.CMPW(s.As16(), wanted.As16())
	l.CMOVQNE(zero, s)
	l.MOVQ(s, found)
}

// scoreLists leaves the best score in best, its slot in item and its provenHash in hash.
func (l lazy) scoreLists(matched, run, best reg.GPVirtual) {
	length := l.load32(U32(longItem - 1))
	l.atMost(length, matched)
	l.seekProven("whole", length, l.wholeHash, l.known)
	l.MOVQ(U32(0), l.shorter)
	l.unlessSet("TriesShorter", "sought")
	l.DECL(length.As32())
	l.seekProven("cut", length, l.cutHash, l.shorter)
	l.Label("sought")
	l.MOVQ(l.load64(l.wholeHash), l.hash)
	l.Comment("The next search is likely to be at the match's end.")
	after := Mem{Base: l.address(l.here()), Index: matched, Scale: 1}
	l.prefetch(after, 0, 1, 2)
	l.prefetch(after.Offset(1), 1, 2)

	item := l.load64(l.item)
	base := l.entryLength("item", l.dictionary("longLengths"), item)
	l.CMPL(matched.As32(), base.As32())
	l.JAE(LabelRef("score"))
	l.CMPQ(item, l.other)
	l.JEQ(LabelRef("score"))
	l.CMPQ(l.other, U8(0))
	l.JEQ(LabelRef("score"))
	l.MOVQ(l.other, item)
	l.MOVL(l.match("other", l.start(item), l.at).As32(), matched.As32())
	l.MOVL(l.entryLength("other", l.dictionary("longLengths"), item).As32(), base.As32())
	l.MOVL(U32(longItem), length.As32())
	l.atMost(length, matched)
	l.MOVQ(l.place().provenHash("other", length), l.hash)

	l.Label("score")
	cost, extension := l.agePrice("entry", run, item, l.load32(l.entries())), l.load32(matched.As32())
	l.SUBL(base.As32(), extension.As32())
	l.addNumber(extensionSequence, extension, cost)
	asEntry := l.makeScore(entryKind, matched, cost)
	l.CMPL(matched.As32(), base.As32())
	l.CMOVQCC(asEntry, best)

	known, knownHash := l.load64(l.known), l.load64(l.wholeHash)
	l.TESTQ(known, known)
	l.CMOVQEQ(l.cutHash, knownHash)
	l.CMOVQEQ(l.shorter, known)
	last := l.load32(l.proven())
	l.DECL(last.As32())
	asProven := l.makeScore(provenKind, l.slotLength(known), l.agePrice("proven", run, known, last))
	l.TESTQ(known, known)
	l.CMOVQEQ(best, asProven)
	l.CMPQ(asProven, best)
	l.CMOVQGT(asProven, best)
	l.CMOVQGT(known, item)
	l.CMOVQLE(l.hash, knownHash)
	l.MOVQ(item, l.item)
	l.MOVQ(knownHash, l.hash)
}

func (l lazy) likelyGain(at, run reg.GPVirtual) reg.GPVirtual {
	rival := l.load64(l.rival)
	matched := l.match("rival", l.start(rival), at)
	l.TESTQ(rival, rival)
	l.CMOVLEQ(rival.As32(), matched.As32())
	gain, penalty := l.GP64(), l.zero()
	l.IMUL3L(U32(byteWorth), matched.As32(), gain.As32())
	l.SUBL(l.agePrice("entry", run, rival, l.load32(l.entries())).As32(), gain.As32())
	l.CMPL(matched.As32(), l.slotLength(rival).As32())
	l.SBBL(U8(0), penalty.As32())
	l.ANDL(I32(-partialPenalty), penalty.As32())
	l.LEAL(Mem{Base: gain, Index: penalty, Scale: 1, Disp: -usualExtension}, gain.As32())
	return gain
}

// scoreSources raises best. It scores every source, since which of them match cannot be predicted.
func (l lazy) scoreSources(name string, at, run, best reg.GPVirtual) {
	for k := range sourceCount {
		from := l.source(k, at)
		l.ADDQ(l.text, from)
		length, tiers := l.match(fmt.Sprint(name, k), from, at), l.runClass(run)
		l.SHLL(U8(tierBits), tiers.As32())
		cost, number := l.load32(l.prices("of").Offset(4*k).Idx(tiers, 4)), l.address(Mem{Base: length, Disp: -1})
		l.addNumber(resumeSequence, number, cost)
		score := l.makeScore(k, length, cost)
		l.CMPL(length.As32(), U8(2))
		l.CMOVQCS(best, score)
		l.CMPQ(score, best)
		l.CMOVQGT(score, best)
	}
}
