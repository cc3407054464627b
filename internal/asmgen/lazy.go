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
	stop, count, runStart                Mem
	own, item, other, indices, displaced Mem // see sighting
	hash                                 Mem
}

func (l lazy) dictionary(name string) Mem { return field(l.p, "parser_dictionary+dictionary_"+name) }
func (l lazy) prices(name string) Mem     { return field(l.p, "parser_prices+prices_"+name) }
func (l lazy) entries() Mem               { return l.dictionary("sizes+listSizes_entries") }
func (l lazy) proven() Mem                { return l.dictionary("sizes+listSizes_proven") }
func (l lazy) here() Mem                  { return Mem{Base: l.text, Index: l.at, Scale: 1} }

func (l lazy) effort(name string) Mem {
	return field(l.load64(field(l.p, "parser_effort")), "Effort_"+name)
}

func (a assembler) findLazily(factors Mem) {
	a.function("findLazilyAVX2", "func(p *byte, at, stop uint32) (count int, next uint32)")
	l := lazy{assembler: a, factors: factors, p: a.argument("p"), at: a.argument32("at")}
	l.text = a.load64(l.dictionary("text"))
	l.stop = a.local(a.argument32("stop"))
	runStart := a.load32(l.at.As32())
	a.SUBL(field(l.p, "parser_run"), runStart.As32())
	l.runStart, l.count = a.local(runStart), a.local(a.zero())
	l.indices, l.displaced = a.AllocLocal(8*lazyKeys), a.AllocLocal(8*lazyKeys)
	for _, word := range []*Mem{&l.own, &l.item, &l.other, &l.hash} {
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
	best := l.load64(I64(noScore))
	l.scoreSources(best)
	l.CMPL(matched.As32(), U8(shortestItem))
	l.JB(LabelRef("scored"))
	l.raise(best, l.scoreEntries(matched))
	l.Label("scored")
	chosen := l.local(best)
	l.atLeast(matched, l.scoreLength(best).As32())
	l.CMPL(l.address(Mem{Base: matched, Disp: -shortestItem}).As32(), U32(longItem-shortestItem))
	l.JAE(LabelRef("ended"))
	l.tryEnds(matched, best, chosen)
	l.Label("ended")
	l.weighLiterals(best)

	length, kind = l.load32(chosen), l.GP64()
	l.MOVBLZX(length.As8(), kind.As32())
	l.SHRL(U8(8), length.As32())
	hashed := l.load32(U32(longItem))
	l.atMost(hashed, length)
	h := l.place().provenHash("chosen", hashed)
	l.MOVQ(h, l.hash)
	item := l.load64(l.provenSlot(h))
	l.CMPL(kind.As32(), U8(provenKind))
	l.CMOVQNE(l.item, item)
	l.MOVQ(item, l.item)
	l.Comment("Only a proven phrase need be compared, but comparing any costs less than asking which it is.")
	same, wanted := l.GP64(), l.choice(kind, provenKind, length, l.zero())
	l.matchLength("proven", l.start(item), l.address(l.here()), wanted, same)
	l.CMPL(same.As32(), wanted.As32())
	l.JB(LabelRef("literal"))
	return length, kind
}

// weighLiterals is step 3 of choose.
func (l lazy) weighLiterals(best reg.GPVirtual) {
	run, toBeat := l.run(), l.GP64()
	l.RORXQ(U8(32), best, toBeat)
	l.SUBL(l.endRun("this", run).As32(), toBeat.As32())
	least := l.load32(U32(byteWorth))
	l.SUBL(l.prices("perLiteral"), least.As32())
	l.IMULL(l.scoreLength(best).As32(), least.As32())
	l.CMPL(toBeat.As32(), least.As32())
	l.JLE(LabelRef("literal"))

	l.CMPB(l.effort("TriesNext"), U8(0))
	l.JEQ(LabelRef("weighed"))
	first, capped := l.GP64(), l.load32(U32(longRun+escape))
	l.MOVBLZX(l.here(), first.As32())
	l.ADDL(l.prices("of").Offset(literalSequence*pricesSize).Idx(first, 4), toBeat.As32())
	l.atMost(capped, run)
	l.ADDL(l.prices("runs").Idx(capped, 8), toBeat.As32())
	l.SUBL(U32(byteWorth), toBeat.As32())
	l.INCL(run.As32())
	l.ADDL(l.endRun("next", run).As32(), toBeat.As32())
	l.CMPL(l.likelyGain(l.here().Offset(1)).As32(), toBeat.As32())
	l.JG(LabelRef("literal"))
	l.Label("weighed")
}

// tryEnds raises best, which is the whole phrase at first, and chosen, which is too. It overwrites length.
func (l lazy) tryEnds(length, best reg.GPVirtual, chosen Mem) {
	end := func(length reg.GPVirtual) Mem { return Mem{Base: l.address(l.here()), Index: length, Scale: 1} }
	// eachLength runs body for the lengths from one down.
	eachLength := func(name string, length reg.GPVirtual, body func(left reg.GPVirtual)) {
		left := l.load32(l.effort("Cuts"))
		l.Label(name)
		body(left)
		l.CMPL(length.As32(), U8(shortestItem+1))
		l.ADCL(I8(-1), length.As32())
		l.DECL(left.As32())
		l.JNS(LabelRef(name))
	}
	l.Comment("Ask for all the slots first, so that their cache misses overlap.")
	hashes, ahead := l.AllocLocal(8*(mostCuts+1)), l.load32(length.As32())
	eachLength("ask", ahead, func(left reg.GPVirtual) {
		h := l.place().provenHash("end", ahead)
		l.MOVQ(h, hashes.Idx(left, 8))
		l.PREFETCHT0(l.provenSlot(h))
		l.prefetch(end(ahead), 0, 1, 2)
	})

	l.Comment("empty is the whole phrase's score, less its bytes.")
	longest, empty := l.scoreLength(best), l.load64(best)
	l.SUBQ(l.bytesScore(longest), empty)
	least := l.slotLength(l.load64(l.item))
	l.CMPB(best.As8(), U8(entryKind))
	l.CMOVLCS(l.load32(U32(0)).As32(), least.As32())
	l.SUBL(least.As32(), longest.As32())
	shortest, spare := l.local(least), l.local(longest)
	emptyScore := l.local(empty)
	l.ADDL(I32(dullGain), chosen.Offset(4))
	eachLength("try", length, func(left reg.GPVirtual) {
		better, beyond := l.load64(I64(noScore)), l.load32(length.As32())
		l.SUBL(shortest, beyond.As32())
		l.CMPL(beyond.As32(), spare)
		l.CMOVQLS(emptyScore, better)
		l.scoreProven(l.load64(hashes.Idx(left, 8)), length, better)
		l.ADDQ(l.bytesScore(length), better)
		l.raise(best, better)

		following, dull := l.likelyGain(end(length)), l.load32(I32(dullGain))
		l.CMPL(following.As32(), dull.As32())
		l.CMOVLLT(dull.As32(), following.As32())
		l.SHLQ(U8(32), following)
		l.ADDQ(following, better)
		l.raise(better, chosen)
		l.MOVQ(better, chosen)
	})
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
	slot := l.provenSlot(h)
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
