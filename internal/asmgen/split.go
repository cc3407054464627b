package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// split emits phasein's reader and writer of eight flat codes at a time.
func (a assembler) split() {
	ranks := a.ranks()
	a.splitReader(ranks)
	a.splitWriter(ranks)
}

func (a assembler) splitReader(ranksTable Mem) {
	one, seven := a.constant("one", 1), a.constant("seven", 7)
	thirtyOne, thirtyTwo := a.constant("thirtyOne", 31), a.constant("thirtyTwo", 32)
	bias, tooLarge := a.constant("bias", 127), a.constant("tooLarge", 0xFF000000)
	exponent := a.constant("exponent", 0x7F800000)
	bigEndian := a.words("bigEndian", 0x00010203, 0x04050607, 0x08090A0B, 0x0C0D0E0F, 0x00010203, 0x04050607,
		0x08090A0B, 0x0C0D0E0F)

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
	values, sizes := a.base("values"), a.base("sizes")
	last := a.length("values")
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
	word, skip := a.right(starts, 5), a.and(starts, thirtyOne)
	width := a.broadcast(thirtyTwo)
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

func (a assembler) splitWriter(ranksTable Mem) {
	one, bias := a.constant("ones", 1), a.constant("floatBias", 127)
	tooLarge := a.constant("over24Bits", 0xFF000000)

	a.function("writeSplitAVX2", "func(heads, odds *byte, buffer, oddBuffer []byte, values, sizes []uint32) int")
	// open returns the twin of a packer's put, and a function that stores the packer again.
	open := func(name, bufferName string) (put func(code, length reg.GPVirtual), store func()) {
		p, buffer := a.argument(name), a.base(bufferName)
		recent, offset := a.load64(field(p, "packer_recent")), a.load64(field(p, "packer_offset"))
		put = func(code, length reg.GPVirtual) {
			a.SHLXQ(length, recent, recent)
			a.ORQ(code, recent)
			index, shift := a.splitOffset(offset)
			a.ADDQ(length, offset)
			a.ADDL(length.As32(), shift.As32())
			a.NEGL(shift.As32())
			a.SHLXQ(shift, recent, shift)
			a.BSWAPQ(shift)
			a.MOVQ(shift, Mem{Base: buffer, Index: index, Scale: 1})
		}
		return put, func() {
			a.MOVQ(recent, field(a.argument(name), "packer_recent"))
			a.MOVQ(offset, field(a.argument(name), "packer_offset"))
		}
	}
	putHeads, storeHeads := open("heads", "buffer")
	putOdd, storeOdd := open("odds", "oddBuffer")
	codes, lengths := a.AllocLocal(vectorSize), a.AllocLocal(vectorSize)
	done := a.zero()

	a.Label("eight")
	left := a.length("values")
	a.SUBQ(done, left)
	a.CMPQ(left, U8(8))
	a.JB(LabelRef("stop"))
	v, n := a.YMM(), a.YMM()
	a.VMOVDQU(Mem{Base: a.base("values"), Index: done, Scale: 4}, v)
	a.VMOVDQU(Mem{Base: a.base("sizes"), Index: done, Scale: 4}, n)
	last := a.sub(n, one)
	a.VPTEST(tooLarge, a.or(a.or(last, v), a.sub(last, v)))
	a.JNZ(LabelRef("stop"))
	k := a.sub(a.right(a.vector(a.VCVTDQ2PS, n), 23), bias)
	shortCodes := a.sub(a.leftBy(a.broadcast(one), a.add(k, one)), n)
	isLong := a.greater(a.add(v, one), shortCodes)
	code, long := a.add(v, a.and(isLong, shortCodes)), a.right(isLong, 31)

	a.Comment("Each pair of heads is joined, and put as one.")
	head, zero := a.rightBy(code, long), a.sub(n, n)
	lower := func(x Op) reg.VecVirtual {
		result := a.YMM()
		a.VPBLENDD(U8(0b10101010), zero, x, result)
		return result
	}
	upper := func(x Op) reg.VecVirtual { return a.vector(a.VPSRLQ, U8(32), x) }
	a.VMOVDQU(a.or(a.vector(a.VPSLLVQ, upper(k), lower(head)), upper(head)), codes)
	a.VMOVDQU(a.add(lower(k), upper(k)), lengths)
	for pair := range 4 {
		putHeads(a.load64(codes.Offset(8*pair)), a.load64(lengths.Offset(8*pair)))
	}

	a.Comment("Each odd bit is shifted past those of the lanes above it, and all are summed.")
	rank, count := a.rank(a.address(ranksTable), isLong)
	bits := a.runningSums(a.leftBy(a.and(code, long), a.sub(a.sub(a.broadcast(count), one), rank)))
	high, odd := a.XMM(), a.GP64()
	a.VEXTRACTI128(U8(1), bits, high)
	a.VPEXTRD(U8(3), high, odd.As32())
	putOdd(odd, count)
	a.ADDQ(U8(8), done)
	a.JMP(LabelRef("eight"))

	a.Label("stop")
	storeHeads()
	storeOdd()
	a.Store(done, a.ReturnIndex(0))
	a.VZEROUPPER()
	a.RET()
}
