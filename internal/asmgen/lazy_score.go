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
	usualTier      = 2 * bit
	usualExtension = 4 * bit
	mostCuts       = 7
	dullGain       = -5 * bit
	shortestItem   = 3
	noScore        = -1 << 61
	escape         = 255
	excessOrder    = 7

	literalSequence, extensionSequence, resumeSequence = 1, 3, 4
	pricesSize                                         = 4 * 256 // of one sequence's prices
)

// bytesScore returns the part of a score that follows from its length.
func (l lazy) bytesScore(length reg.GPVirtual) reg.GPVirtual {
	score := l.load64(I64(byteWorth<<32 | 1<<8))
	l.IMULQ(length, score)
	return score
}

// emptyScore turns a cost into the rest of a score.
func (l lazy) emptyScore(kind int, cost reg.GPVirtual) reg.GPVirtual {
	score := l.load32(U32(kind))
	l.SHLQ(U8(32), cost)
	l.SUBQ(cost, score)
	return score
}

// makeScore overwrites cost. It returns no score if length is below least.
func (l lazy) makeScore(kind int, length, cost reg.GPVirtual, least Op) reg.GPVirtual {
	score := l.emptyScore(kind, cost)
	l.ADDQ(l.bytesScore(length), score)
	l.CMPL(length.As32(), least)
	l.CMOVQCS(l.load64(I64(noScore)), score)
	return score
}

func (l lazy) scoreLength(score reg.GPVirtual) reg.GPVirtual {
	length := l.load32(score.As32())
	l.SHRL(U8(8), length.As32())
	return length
}

func (l lazy) run() reg.GPVirtual {
	run := l.load32(l.at.As32())
	l.SUBL(l.runStart, run.As32())
	return run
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

// agePrice also adds an extra price.
func (l lazy) agePrice(item reg.GPVirtual, count Mem, extra int) reg.GPVirtual {
	cost := l.load32(count)
	l.SUBL(l.slotNumber(item).As32(), cost.As32())
	l.LZCNTL(cost.As32(), cost.As32())
	l.IMUL3L(I32(-bit), cost.As32(), cost.As32())
	l.ADDL(U32(32*bit+usualTier+extra), cost.As32())
	return cost
}

// raise makes best the greater of two scores.
func (l lazy) raise(best reg.GPVirtual, score Op) {
	l.CMPQ(score, best)
	l.CMOVQGT(score, best)
}

// scoreProven raises best, which lacks the part for its bytes. It overwrites the phrase's hash.
func (l lazy) scoreProven(h, length, best reg.GPVirtual) {
	item := l.load64(l.provenSlot(h))
	score, wanted := l.emptyScore(provenKind, l.agePrice(item, l.proven(), 0)), l.GP64()
	l.RORXL(U8(32-8), length.As32(), wanted.As32())
	l.ORB(l.tag(h).As8(), wanted.As8())
	l.CMPW(item.As16(), wanted.As16())
	l.CMOVQNE(best, score)
	l.raise(best, score)
}

func (l lazy) scoreEntries(matched reg.GPVirtual) reg.GPVirtual {
	item, other := l.load64(l.item), l.load64(l.other)
	l.TESTQ(other, other)
	l.CMOVQEQ(item, other)
	best := l.scoreEntry("item", item, matched)
	l.raise(best, l.scoreEntry("other", other, l.match("other", l.start(other))))
	l.CMOVQGT(other, item)
	l.MOVQ(item, l.item)
	return best
}

func (l lazy) scoreEntry(name string, item, matched reg.GPVirtual) reg.GPVirtual {
	base := l.entryLength(name, l.dictionary("longLengths"), item)
	cost, extension := l.agePrice(item, l.entries(), 0), l.load32(matched.As32())
	l.SUBL(base.As32(), extension.As32())
	l.addNumber(extensionSequence, extension, cost)
	l.atLeast(base, l.load32(U32(shortestItem)).As32())
	return l.makeScore(entryKind, matched, cost, base.As32())
}

// likelyGain also asks for the text of the entry that it goes by.
func (l lazy) likelyGain(bytes Mem) reg.GPVirtual {
	item, length := l.zero(), l.zero()
	for i := 1; i < lazyKeys; i++ {
		slot, h := l.look(i, bytes)
		s := l.load64(slot)
		l.CMPB(l.tag(h).As8(), s.As8())
		l.CMOVQEQ(s, item)
		l.CMOVLEQ(l.table(i, "keyBytes"), length.As32())
	}
	l.PREFETCHT0(Mem{Base: l.start(item)})
	l.atLeast(length, l.slotLength(item).As32())
	l.IMUL3L(U32(byteWorth), length.As32(), length.As32())
	l.SUBL(l.agePrice(item, l.entries(), usualExtension).As32(), length.As32())
	return length
}

// scoreSources raises best. If any source has the first two bytes it scores them all, since which of
// them do cannot be predicted.
func (l lazy) scoreSources(best reg.GPVirtual) {
	least := l.load32(I32(-1))
	for k := range sourceCount {
		differs := l.load32(Mem{Base: l.text, Index: l.source(k), Scale: 1})
		l.XORL(l.here(), differs.As32())
		l.SHLL(U8(16), differs.As32())
		l.atMost(least, differs)
	}
	l.TESTL(least.As32(), least.As32())
	l.JNZ(LabelRef("sources_scored"))
	tiers := l.load32(U32(longRun))
	l.atMost(tiers, l.run())
	l.SHLL(U8(tierBits), tiers.As32())
	for k := range sourceCount {
		from := l.source(k)
		l.ADDQ(l.text, from)
		length := l.match(fmt.Sprint("source", k), from)
		cost, number := l.load32(l.prices("of").Offset(4*k).Idx(tiers, 4)), l.address(Mem{Base: length, Disp: -1})
		l.addNumber(resumeSequence, number, cost)
		l.raise(best, l.makeScore(k, length, cost, U8(2)))
	}
	l.Label("sources_scored")
}
