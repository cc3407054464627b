package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// columns emits package column's loops.
func (a assembler) columns() {
	a.joinTokens()
	a.addTaps()
	a.areNarrow()
}

// joinTokens emits the loop that turns eight tokens at a time into errors.
func (a assembler) joinTokens() {
	a.function("joinAVX2", "func(errors []int64, tokens []byte, raw []byte, from uint) (done int, taken uint)")
	errors, tokens := a.base("errors"), a.base("tokens")
	count := a.length("tokens")
	raw, room := a.base("raw"), a.length("raw")
	taken := a.Load(a.Param("from"), a.GP64()).(reg.GPVirtual)
	number := func(n uint32) reg.VecVirtual { return a.broadcast(a.load32(U32(n))) }
	one, three := number(1), number(3)
	four, seven := number(4), number(7)
	twelve := number(12)
	// A token above the one has raw bits, and one above the other has more than a lane can load.
	lastExact, lastNarrow := number(63), number(4*(25+12)+3)
	// Eight tokens read up to 8 * 25 bits, and four bytes from there.
	a.SUBQ(U8(32), room)
	a.SHLQ(U8(3), room)
	a.SUBQ(U8(8), count)

	i, z := a.zero(), a.YMM()
	a.Label("next")
	a.CMPQ(i, count)
	a.JG(LabelRef("done"))
	a.VPMOVZXBD(Mem{Base: tokens, Index: i, Scale: 1}, z)
	hasRaw := a.greater(z, lastExact)
	a.VPTEST(hasRaw, hasRaw)
	a.JZ(LabelRef("unfold"))
	tooWide := a.greater(z, lastNarrow)
	a.VPTEST(tooWide, tooWide)
	a.JNZ(LabelRef("done"))
	a.CMPQ(taken, room)
	a.JG(LabelRef("done"))

	widths := a.and(a.sub(a.right(z, 2), twelve), hasRaw)
	ends := a.runningSums(widths)
	starts, words := a.add(a.sub(ends, widths), a.broadcast(taken)), a.YMM()
	a.VPXOR(words, words, words)
	a.VPGATHERDD(a.vector(a.VPCMPEQD, one, one), Mem{Base: raw, Index: a.right(starts, 3), Scale: 1}, words)
	low := a.and(a.rightBy(words, a.and(starts, seven)), a.sub(a.leftBy(one, widths), one))
	a.VPBLENDVB(hasRaw, a.or(a.leftBy(a.or(a.and(z, three), four), widths), low), z, z)
	total := a.GP64()
	a.VMOVD(a.pick(ends, seven).AsX(), total.As32())
	a.ADDQ(total, taken)

	a.Label("unfold")
	signs := a.vector(a.VPSRAD, U8(31), a.left(z, 31))
	narrow, upper := a.vector(ternary(a.VPXOR), a.right(z, 1), signs), a.XMM()
	a.VEXTRACTI128(U8(1), narrow, upper)
	a.VMOVDQU(a.vector(a.VPMOVSXDQ, narrow.AsX()), Mem{Base: errors, Index: i, Scale: 8})
	a.VMOVDQU(a.vector(a.VPMOVSXDQ, upper), Mem{Base: errors, Index: i, Scale: 8, Disp: vectorSize})
	a.ADDQ(U8(8), i)
	a.JMP(LabelRef("next"))

	a.Label("done")
	a.Store(i, a.ReturnIndex(0))
	a.Store(taken, a.ReturnIndex(1))
	a.VZEROUPPER()
	a.RET()
}

// addTaps emits the loop that adds four taps' products to the sums, four sums at a time.
func (a assembler) addTaps() {
	a.function("addTapsAVX2", "func(sums []int64, taps *byte)")
	sums, count := a.base("sums"), a.length("sums")
	taps := a.argument("taps")
	var values [4]reg.GPVirtual
	var weights [4]reg.VecVirtual
	for tap := range values {
		values[tap] = a.load64(field(taps, "fourTaps_values").Offset(tap * 3 * 8))
		weights[tap] = a.vector(a.VPBROADCASTQ, field(taps, "fourTaps_weights").Offset(tap*8))
	}
	a.loop("sum", count, 4, func(i reg.GPVirtual) {
		var sum Op = Mem{Base: sums, Index: i, Scale: 8}
		for tap := range values {
			sum = a.vector(a.VPADDQ, sum, a.vector(a.VPMULDQ, Mem{Base: values[tap], Index: i, Scale: 8}, weights[tap]))
		}
		a.VMOVDQU(sum, Mem{Base: sums, Index: i, Scale: 8})
	})
	a.VZEROUPPER()
	a.RET()
}

// areNarrow emits the test whether values fit in 32 bits, four at a time.
func (a assembler) areNarrow() {
	a.function("areNarrowAVX2", "func(values []int64) bool")
	values, count := a.base("values"), a.length("values")
	bias, all := a.vector(a.VPBROADCASTQ, a.words("bias", 1<<31, 0)), a.YMM()
	a.VPXOR(all, all, all)
	a.loop("value", count, 4, func(i reg.GPVirtual) {
		a.VPOR(a.vector(a.VPADDQ, Mem{Base: values, Index: i, Scale: 8}, bias), all, all)
	})
	a.VPSRLQ(U8(32), all, all)
	a.VPTEST(all, all)
	a.JNZ(LabelRef("wide"))
	a.verdict(true)
	a.Label("wide")
	a.verdict(false)
}
