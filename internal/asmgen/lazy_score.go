package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the constants of package prefix's prices.
const (
	bit            = 256
	byteWorth      = 7 * bit / 2
	usualExtension = 3 * bit
	dullGain       = -5 * bit
	shortestItem   = 3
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
// A nil run is an empty one.
func (l lazy) agePrice(list string, run, item, last reg.GPVirtual) reg.GPVirtual {
	l.SUBL(l.slotNumber(item).As32(), last.As32())
	l.LZCNTL(last.As32(), last.As32())
	l.NEGL(last.As32())
	l.ANDL(U8(31), last.As32())
	prices := l.load64(l.byAge)
	if run != nil {
		class := l.runClass(run)
		l.SHLL(U8(agePricesLog), class.As32())
		l.ADDQ(class, prices)
	}
	return l.load32(field(prices, "agePrices_"+list).Idx(last, 4))
}

// raise makes best the greater of two scores.
func (l lazy) raise(best reg.GPVirtual, score Op) {
	l.CMPQ(score, best)
	l.CMOVQGT(score, best)
}

// scoreProven raises best.
func (l lazy) scoreProven(name string, length, run, best reg.GPVirtual) {
	h := l.place().provenHash(name, length)
	item, last := l.load64(l.provenSlot(h)), l.load32(l.proven())
	l.DECL(last.As32())
	score, wanted := l.makeScore(provenKind, length, l.agePrice("proven", run, item, last)), l.GP64()
	l.RORXL(U8(32-8), length.As32(), wanted.As32())
	l.ORB(l.tag(h).As8(), wanted.As8())
	l.CMPW(item.As16(), wanted.As16())
	l.CMOVQNE(best, score)
	l.raise(best, score)
}

// scoreEntry raises best.
func (l lazy) scoreEntry(matched, run, best reg.GPVirtual) {
	item := l.load64(l.item)
	base := l.entryLength("item", l.dictionary("longLengths"), item)
	l.CMPL(matched.As32(), base.As32())
	l.JAE(LabelRef("score"))
	l.CMPQ(item, l.other)
	l.JEQ(LabelRef("score"))
	l.CMPQ(l.other, U8(0))
	l.JEQ(LabelRef("score"))
	l.MOVQ(l.other, item)
	l.MOVQ(item, l.item)
	l.MOVL(l.match("other", l.start(item), l.at).As32(), matched.As32())
	l.MOVL(l.entryLength("other", l.dictionary("longLengths"), item).As32(), base.As32())

	l.Label("score")
	cost, extension := l.agePrice("entry", run, item, l.load32(l.entries())), l.load32(matched.As32())
	l.SUBL(base.As32(), extension.As32())
	l.addNumber(extensionSequence, extension, cost)
	score := l.makeScore(entryKind, matched, cost)
	l.CMPL(matched.As32(), base.As32())
	l.CMOVQCS(best, score)
	l.raise(best, score)
}

// likelyGain returns no less than least.
func (l lazy) likelyGain(at, run reg.GPVirtual, least int32) reg.GPVirtual {
	item, length := l.zero(), l.zero()
	for i := 1; i < lazyKeys; i++ {
		slot, h := l.look(i, Mem{Base: l.text, Index: at, Scale: 1})
		s := l.load64(slot)
		l.CMPB(l.tag(h).As8(), s.As8())
		l.CMOVQEQ(s, item)
		l.CMOVLEQ(l.table(i, "keyBytes"), length.As32())
	}
	l.PREFETCHT0(Mem{Base: l.start(item)})
	l.atLeast(length, l.slotLength(item).As32())
	gain := l.GP64()
	l.IMUL3L(U32(byteWorth), length.As32(), gain.As32())
	l.SUBL(l.agePrice("entry", run, item, l.load32(l.entries())).As32(), gain.As32())
	l.SUBL(U32(usualExtension), gain.As32())
	floor := l.load32(I32(least))
	l.TESTL(length.As32(), length.As32())
	l.CMOVLEQ(floor.As32(), gain.As32())
	l.CMPL(gain.As32(), floor.As32())
	l.CMOVLLT(floor.As32(), gain.As32())
	return gain
}

// scoreSources raises best. If any source has the first two bytes it scores them all, since which of
// them do cannot be predicted.
func (l lazy) scoreSources(name string, at, run, best reg.GPVirtual) {
	least := l.load32(I32(-1))
	for k := range sourceCount {
		differs := l.load32(Mem{Base: l.text, Index: l.source(k, at), Scale: 1})
		l.XORL(Mem{Base: l.text, Index: at, Scale: 1}, differs.As32())
		l.SHLL(U8(16), differs.As32())
		l.atMost(least, differs)
	}
	l.TESTL(least.As32(), least.As32())
	l.JNZ(LabelRef(name + "s_scored"))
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
		l.raise(best, score)
	}
	l.Label(name + "s_scored")
}
