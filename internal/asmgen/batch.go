package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// foundColumn addresses a phrase's number in one of a foundBatch's columns.
func foundColumn(batch reg.Register, name string, i reg.Register) Mem {
	return field(batch, "foundBatch_"+name).Idx(i, 4)
}

// sortSteps emits the twin of prefix's sortStepsGo, for eight steps at a time.
func (a assembler) sortSteps() {
	one, three := a.constant("one", 1), a.constant("longRun", longRun)
	entry := a.constant("entry", sourceCount)
	bandCount := a.constant("bands", bands)
	lowByte, large := a.constant("lowByte", 0xFF), a.constant("large", 0xFFFFFF00)
	lowBytes := a.words("lowBytes", 0x0C080400, 0, 0, 0, 0, 0x0C080400, 0, 0)
	packingsTable := a.packings("lanePackings", 8)

	a.function("sortStepsAVX2", "func(b *byte, count int) (runs, extensions, resumes int, escapes bool)")
	b, packings := a.argument("b"), a.address(packingsTable)
	all := a.YMM()
	a.VPXOR(all, all, all)
	load := func(name string, i reg.Register) reg.VecVirtual {
		v := a.YMM()
		a.VMOVDQU(foundColumn(b, name, i), v)
		return v
	}
	// store writes the low byte of each lane.
	store := func(v reg.VecVirtual, name string, at reg.Register) {
		bytes, upper := a.vector(a.VPSHUFB, lowBytes, a.and(v, lowByte)), a.XMM()
		a.VEXTRACTI128(U8(1), bytes, upper)
		a.VPBLENDD(U8(0b10), upper, bytes.AsX(), upper)
		a.VMOVQ(upper, field(b, "foundBatch_"+name).Idx(at, 1))
	}
	// add appends the lanes that a mask has set.
	add := func(v, mask reg.VecVirtual, name string, count reg.GPVirtual) {
		set := a.signs(mask)
		store(a.pick(v, a.vector(a.VPMOVZXBD, Mem{Base: packings, Index: set, Scale: 8})), name, count)
		a.POPCNTL(set.As32(), set.As32())
		a.ADDQ(set, count)
	}
	runs, extensions := a.zero(), a.zero()
	resumes := a.zero()
	a.loop("eight", a.argument("count"), 8, func(i reg.GPVirtual) {
		kind, run := load("kinds", i), load("runs", i)
		number := load("numbers", i)
		count, age := load("listSizes", i), load("ages", i)
		isResume, isEntry := a.greater(a.broadcast(entry), kind), a.vector(a.VPCMPEQD, entry, kind)

		a.Comment("The band is the difference of two floats' exponents, as in bandOf.")
		band := a.right(a.sub(a.vector(a.VCVTDQ2PS, count), a.vector(a.VCVTDQ2PS, a.add(age, one))), 23)
		end := a.rightBy(count, band)
		youngest := a.right(end, 1)
		a.VMOVDQU(a.unless(isResume, a.sub(age, youngest)), foundColumn(b, "tails", i))
		a.VMOVDQU(a.sub(a.unless(isResume, a.sub(end, youngest)), isResume), foundColumn(b, "sizes", i))
		firstTier := a.add(a.vector(a.VPMINUD, entry, kind), a.and(a.greater(kind, entry), bandCount))
		class := a.vector(a.VPMINUD, three, run)
		store(a.add(a.add(firstTier, a.unless(isResume, band)), a.left(class, tierBits)), "symbols", i)

		add(a.sub(run, three), a.vector(a.VPCMPEQD, three, class), "longRuns", runs)
		add(number, isEntry, "extensions", extensions)
		add(number, isResume, "resumes", resumes)
		a.VPOR(a.add(a.or(run, number), one), all, all)
	})
	a.Store(runs, a.Return("runs"))
	a.Store(extensions, a.Return("extensions"))
	a.Store(resumes, a.Return("resumes"))
	escapes := a.GP8()
	a.VPTEST(large, all)
	a.SETNE(escapes)
	a.Store(escapes, a.Return("escapes"))
	a.VZEROUPPER()
	a.RET()
}
