package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lazy emits the search of prefix's lazyParser. Its methods have the names of their
// twins in enc_lazy.go, and are all written out in one routine.
type lazy struct {
	assembler
	factors Mem
	p       reg.Register
	text    reg.GPVirtual
	at      reg.GPVirtual
	// These are on the stack:
	byAge, stop, count, runStart             Mem
	own, indices, displaced                  Mem // see sighting
	item, other, rival, known, shorter, hash Mem
	wholeHash, cutHash                       Mem
}

func (l lazy) dictionary(name string) Mem { return field(l.p, "parser_dictionary+dictionary_"+name) }
func (l lazy) prices(name string) Mem     { return field(l.p, "parser_prices+prices_"+name) }
func (l lazy) entries() Mem               { return l.dictionary("sizes+listSizes_entries") }
func (l lazy) proven() Mem                { return l.dictionary("sizes+listSizes_proven") }
func (l lazy) here() Mem                  { return Mem{Base: l.text, Index: l.at, Scale: 1} }

// unlessSet jumps to a label if a flag of the effort is false.
func (l lazy) unlessSet(flag, label string) {
	l.CMPB(field(l.load64(field(l.p, "parser_effort")), "Effort_"+flag), U8(0))
	l.JEQ(LabelRef(label))
}

func (a assembler) findLazily(factors Mem) {
	a.function("findLazilyAVX2", "func(p, byAge *byte, at, stop uint32) (count int, next uint32)")
	l := lazy{assembler: a, factors: factors, p: a.argument("p"), at: a.argument32("at")}
	l.text = a.load64(l.dictionary("text"))
	l.byAge, l.stop, l.count = a.local(a.argument("byAge")), a.local(a.argument32("stop")), a.local(a.zero())
	runStart := a.load32(l.at.As32())
	a.SUBL(field(l.p, "parser_run"), runStart.As32())
	l.runStart, l.indices, l.displaced = a.local(runStart), a.AllocLocal(8*lazyKeys), a.AllocLocal(8*lazyKeys)
	for _, word := range []*Mem{
		&l.own, &l.item, &l.other, &l.rival, &l.known, &l.shorter, &l.hash, &l.wholeHash, &l.cutHash,
	} {
		*word = a.AllocLocal(8)
	}

	a.Label("search")
	a.CMPL(l.at.As32(), l.stop)
	a.JAE(LabelRef("done"))
	length, kind := l.choose(l.scan())
	l.lengthen(length)
	l.take(length, kind)
	a.INCQ(l.count)
	a.CMPQ(l.count, U32(phraseBatch))
	a.JB(LabelRef("search"))

	a.Label("done")
	a.Store(a.load64(l.count), a.Return("count"))
	a.Store(l.at.As32(), a.Return("next"))
	a.VZEROUPPER()
	a.RET()
}

// choose jumps to "literal", or else leaves the phrase's slot in item and its provenHash in hash.
func (l lazy) choose(matched reg.GPVirtual) (length, kind reg.GPVirtual) {
	run := l.load32(l.at.As32())
	l.SUBL(l.runStart, run.As32())
	best := l.load64(I64(noScore))
	l.CMPL(matched.As32(), U8(3))
	l.JB(LabelRef("sources"))
	l.scoreLists(matched, run, best)

	l.Label("sources")
	pair, triple := l.load32(I32(-1)), l.load32(I32(-1))
	for k := range sourceCount {
		differs := l.load32(Mem{Base: l.text, Index: l.source(k, l.at), Scale: 1})
		l.XORL(l.here(), differs.As32())
		l.atMost(triple, differs)
		l.SHLL(U8(16), differs.As32())
		l.atMost(pair, differs)
	}
	resumesNext := l.local(triple)
	l.TESTL(pair.As32(), pair.As32())
	l.JNZ(LabelRef("weigh"))
	l.scoreSources("source", l.at, run, best)

	l.Label("weigh")
	chosen, gain := l.local(best), l.gain(best)
	l.SUBL(l.endRun("this", run).As32(), gain.As32())
	least := l.load32(U32(byteWorth))
	l.SUBL(l.prices("perLiteral"), least.As32())
	l.SHRL(U8(8), best.As32())
	l.IMULL(best.As32(), least.As32())
	l.CMPL(gain.As32(), least.As32())
	l.JLE(LabelRef("literal"))

	l.unlessSet("TriesNext", "verify")
	first, capped := l.GP64(), l.load32(run.As32())
	l.MOVBLZX(l.here(), first.As32())
	l.atMost(capped, l.load32(U32(longRun+escape)))
	l.ADDL(l.prices("of").Offset(literalSequence*pricesSize).Idx(first, 4), gain.As32())
	l.ADDL(l.prices("runs").Idx(capped, 8), gain.As32())
	l.INCL(run.As32())
	l.LEAL(Mem{Base: gain, Index: l.endRun("next", run), Scale: 1, Disp: -byteWorth}, gain.As32())
	toBeat, next := l.local(gain), l.address(Mem{Base: l.at, Disp: 1})
	l.CMPL(l.likelyGain(next, run).As32(), toBeat)
	l.JGT(LabelRef("literal"))
	l.CMPL(resumesNext, U32(1<<8))
	l.JAE(LabelRef("verify"))
	l.CMPL(next.As32(), field(l.p, "parser_end"))
	l.JAE(LabelRef("verify"))
	best = l.load64(I64(noScore))
	l.scoreSources("next_source", next, run, best)
	l.CMPL(l.gain(best).As32(), toBeat)
	l.JGT(LabelRef("literal"))

	l.Label("verify")
	length, kind = l.load32(chosen), l.GP64()
	l.MOVBLZX(length.As8(), kind.As32())
	l.SHRL(U8(8), length.As32())
	l.Comment("Only a proven phrase need be compared, but comparing any costs less than asking which it is.")
	same, wanted := l.GP64(), l.choice(kind, provenKind, length, l.zero())
	l.matchLength("proven", l.start(l.item), l.address(l.here()), wanted, same)
	l.CMPL(same.As32(), wanted.As32())
	l.JB(LabelRef("literal"))
	return length, kind
}

// choice returns a if x is the given constant, and otherwise b, which it overwrites.
func (l lazy) choice(x reg.GPVirtual, constant uint8, a, b reg.GPVirtual) reg.GPVirtual {
	l.CMPL(x.As32(), U8(constant))
	l.CMOVLEQ(a.As32(), b.As32())
	return b
}

// lengthen also notes a long phrase's length.
func (l lazy) lengthen(length reg.GPVirtual) {
	more := l.noteLength("lengthened", l.dictionary("longLengths"), l.at, length)
	l.DECL(more.As32())
	l.SHLL(U8(8), more.As32())
	for i := range lazyKeys {
		slot := Mem{Base: l.load64(l.table(i, "slots")), Index: l.load64(l.indices.Offset(8 * i)), Scale: 8}
		s := l.load64(slot)
		l.ADDQ(more, s)
		l.CMPL(length.As32(), l.table(i, "lengthLimit"))
		l.CMOVQCC(l.displaced.Offset(8*i), s)
		l.MOVQ(s, slot)
	}
}

// take also moves on past the phrase.
func (l lazy) take(length, kind reg.GPVirtual) {
	i := l.load64(l.count)
	note := func(value reg.GPVirtual, name string) { l.notePhrase(l.p, name, i, value) }
	note(l.at, "starts")
	note(length, "lengths")
	note(kind, "kinds")
	number, distance := l.load32(length.As32()), l.load32(l.at.As32())
	l.CMPL(kind.As32(), U8(entryKind))
	l.JAE(LabelRef("listed"))
	l.DECL(number.As32())
	l.MOVL(l.dictionary("sources").Idx(kind, 4), distance.As32())
	l.JMP(LabelRef("taken"))

	l.Label("listed")
	item := l.load64(l.item)
	l.SUBL(l.entryLength("taken", l.dictionary("longLengths"), item).As32(), number.As32())
	listSize := l.load32(l.entries().Offset(-4*entryKind).Idx(kind, 4))
	note(listSize, "listSizes")
	age := l.slotNumber(item)
	l.NOTL(age.As32())
	l.ADDL(listSize.As32(), age.As32())
	note(age, "ages")
	l.SHRQ(U8(startShift), item)
	l.SUBL(item.As32(), distance.As32())

	l.Comment("An extended entry joins the proven list, as an old proven phrase does.")
	l.SHRL(U8(rejoinBands), listSize.As32())
	l.choice(kind, entryKind, l.zero(), listSize)
	h, s := l.load64(l.hash), l.newSlot(l.proven(), length)
	slot := Mem{Base: l.place().slot(l.p, "parser_dictionary+dictionary_proven+", h, 1)}
	l.ORB(l.tag(h).As8(), s.As8())
	l.CMPL(length.As32(), U32(longItem))
	l.CMOVQCC(slot, s)
	l.CMPL(age.As32(), listSize.As32())
	l.CMOVQCS(slot, s)
	l.SBBL(I8(-1), l.proven())
	l.MOVQ(s, slot)

	l.Label("taken")
	note(number, "numbers")
	sources := l.dictionary("sources")
	second, third := l.load32(sources.Offset(4)), l.load32(sources.Offset(8))
	l.CMPL(kind.As32(), U8(1))
	l.CMOVLHI(second.As32(), third.As32())
	l.CMOVLCC(sources, second.As32())
	for k, source := range []reg.GPVirtual{distance, second, third} {
		l.MOVL(source.As32(), sources.Offset(4*k))
	}
	l.INCL(l.entries())
	l.ADDL(length.As32(), l.at.As32())
	l.MOVL(l.at.As32(), l.runStart)
	l.MOVL(l.at.As32(), field(l.p, "parser_strideFrom"))
}
