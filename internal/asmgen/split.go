package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// split emits phasein's reader of eight flat codes at a time.
func (a assembler) split() {
	one, seven, thirtyOne, thirtyTwo := a.constant("one", 1), a.constant("seven", 7), a.constant("thirtyOne", 31),
		a.constant("thirtyTwo", 32)
	bias, tooLarge, exponent := a.constant("bias", 127), a.constant("tooLarge", 0xFF000000),
		a.constant("exponent", 0x7F800000)
	bigEndian := a.words("bigEndian", 0x00010203, 0x04050607, 0x08090A0B, 0x0C0D0E0F, 0x00010203, 0x04050607,
		0x08090A0B, 0x0C0D0E0F)
	ranksTable := a.ranks()

	a.function("readSplitAVX2", "func(heads, odd *byte, values, sizes []uint32) int")
	// open returns a Reader's bytes, its offset, and the first offset from which
	// a load of the given bytes would pass its end.
	open := func(name string, load uint8) (buffer, offset, limit reg.GPVirtual) {
		r := a.argument(name)
		limit = a.load64(field(r, "Reader_buffer").Offset(sliceLength))
		a.SUBQ(U8(load-1), limit)
		a.SHLQ(U8(3), limit)
		return a.load64(field(r, "Reader_buffer")), a.load64(field(r, "Reader_offset")), limit
	}
	heads, headsAt, headsLimit := open("heads", 32)
	odd, oddAt, oddLimit := open("odd", 4)
	values, sizes, last := a.base("values"), a.base("sizes"), a.length("values")
	a.SUBQ(U8(8), last)
	ranks, done := a.address(ranksTable), a.zero()

	a.Label("eight")
	a.CMPQ(done, last)
	a.JG(LabelRef("stop"))
	a.CMPQ(headsAt, headsLimit)
	a.JGE(LabelRef("stop"))
	a.CMPQ(oddAt, oddLimit)
	a.JGE(LabelRef("stop"))
	n := a.YMM()
	a.VMOVDQU(Mem{Base: sizes, Index: done, Scale: 4}, n)
	a.VPTEST(tooLarge, a.sub(n, one))
	a.JNZ(LabelRef("stop"))

	a.Comment("As a float, a size up to 2^24 has k for its exponent.")
	float := a.vector(a.VCVTDQ2PS, n)
	k, power := a.sub(a.right(float, 23), bias), a.vector(a.VCVTTPS2DQ, a.and(float, exponent))

	a.Comment("Running sums of k place the heads, which all lie in the next 32 bytes.")
	ends := a.runningSums(k)
	index, bit := a.splitOffset(headsAt)
	starts := a.add(a.sub(ends, k), a.broadcast(bit))
	words := a.YMM()
	a.VMOVDQU(Mem{Base: heads, Index: index, Scale: 1}, words)
	a.VPSHUFB(bigEndian, words, words)
	total := a.GP64()
	a.VMOVD(a.pick(ends, a.broadcast(seven)).AsX(), total.As32())
	a.ADDQ(total, headsAt)

	a.Comment("Each head is cut from the two words that it may span.")
	word, skip, width := a.right(starts, 5), a.and(starts, thirtyOne), a.broadcast(thirtyTwo)
	window := a.or(a.leftBy(a.pick(words, word), skip), a.rightBy(a.pick(words, a.add(word, one)), a.sub(width, skip)))
	head := a.rightBy(window, a.sub(width, k))

	a.Comment("A head at or beyond 2^(k+1) - n belongs to a long code, which takes the next odd bit.")
	beyond := a.sub(a.add(head, n), a.add(power, power))
	isLong := a.greater(a.add(beyond, one), a.sub(n, n))
	rank, longs := a.rank(ranks, isLong)
	index, bit = a.splitOffset(oddAt)
	oddBits := a.load32(Mem{Base: odd, Index: index, Scale: 1})
	a.BSWAPL(oddBits.As32())
	a.ADDQ(longs, oddAt)
	oddBit := a.right(a.leftBy(a.broadcast(oddBits), a.add(rank, a.broadcast(bit))), 31)
	a.VMOVDQU(a.add(head, a.and(isLong, a.add(beyond, oddBit))), Mem{Base: values, Index: done, Scale: 4})
	a.ADDQ(U8(8), done)
	a.JMP(LabelRef("eight"))

	a.Label("stop")
	a.MOVQ(headsAt, field(a.argument("heads"), "Reader_offset"))
	a.MOVQ(oddAt, field(a.argument("odd"), "Reader_offset"))
	a.Store(done, a.ReturnIndex(0))
	a.VZEROUPPER()
	a.RET()
}
