package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// shortNumbers emits package pattern's loop that turns four numbers at a time into text. Each has a lane of 64 bits.
func (a assembler) shortNumbers() {
	a.function("numbersAVX2", "func(s *byte, to *byte, numbers []int64) (done int)")
	s, to, numbers, count := a.argument("s"), a.argument("to"), a.base("numbers"), a.length("numbers")
	all := func(name string, v uint64) Mem {
		low, high := uint32(v), uint32(v>>32)
		return a.words(name, low, high, low, high, low, high, low, high)
	}
	setting := func(name string) reg.VecVirtual { return a.vector(a.VPBROADCASTQ, field(s, "shortPattern_"+name)) }
	xor := func(x, y Op) reg.VecVirtual { return a.vector(ternary(a.VPXOR), y, x) }
	minus := func(x, y Op) reg.VecVirtual { return a.vector(a.VPSUBQ, y, x) }
	zero := a.YMM()
	a.VPXOR(zero, zero, zero)
	full, eights := a.vector(a.VPCMPEQB, zero, zero), all("eights", 0x0808080808080808)
	// zeroBits returns eight times the number of zero bytes at the low end of each lane.
	zeroBits := func(x Op) reg.VecVirtual {
		below := a.unless(x, a.vector(a.VPADDQ, full, x))
		return a.vector(ternary(a.VPSADBW), zero, a.and(a.vector(a.VPCMPEQB, full, below), eights))
	}
	fraction, whole, point := setting("fraction"), setting("whole"), setting("point")
	leading, trailing, pointless := setting("leading"), setting("trailing"), setting("pointless")
	a.SUBQ(U8(4), count)

	i := a.zero()
	a.Label("next")
	a.CMPQ(i, count)
	a.JG(LabelRef("done"))
	n := a.YMM()
	a.VMOVDQU(Mem{Base: numbers, Index: i, Scale: 8}, n)
	negative := a.vector(a.VPCMPGTQ, n, zero)
	size := minus(xor(n, negative), negative)
	long := a.signs(a.or(size, minus(a.vector(a.VPBROADCASTQ, all("largest", 1e6-1)), size)))
	a.TESTL(U32(0xAA), long.As32())
	a.JNZ(LabelRef("done"))

	// The number is split in two, then both halves are, and then all four quarters.
	upper := a.vector(a.VPSRLQ, U8(45), a.vector(a.VPMULUDQ, all("by10000", 0xD1B71759), size))
	halves := a.or(upper, a.vector(a.VPSLLQ, U8(32), minus(size, a.vector(a.VPMULUDQ, all("times10000", 1e4), upper))))
	hundreds := a.right(a.vector(a.VPMULHUW, all("by100", 5243<<32|5243), halves), 3)
	quarters := a.or(hundreds, a.left(a.sub(halves, a.vector(a.VPMULLW, all("times100", 100<<32|100), hundreds)), 16))
	tens := a.vector(a.VPMULHUW, all("by10", 6554*0x0001000100010001), quarters)
	digits := a.or(tens, a.left(a.sub(quarters, a.vector(a.VPMULLW, all("times10", 10*0x0001000100010001), tens)), 8))

	reverse := a.words("reverse", 0x04050607, 0x00010203, 0x0C0D0E0F, 0x08090A0B,
		0x04050607, 0x00010203, 0x0C0D0E0F, 0x08090A0B)
	dropped, eight := zeroBits(a.vector(a.VPSHUFB, reverse, a.or(digits, trailing))), all("eight", 8)
	dropped = a.add(dropped, a.and(a.vector(a.VPCMPEQQ, pointless, dropped), eight))
	text := a.or(a.or(a.and(digits, fraction), a.vector(a.VPSRLQ, U8(8), a.and(digits, whole))), point)
	skip := minus(zeroBits(a.or(text, leading)), a.and(negative, eight))
	text = a.vector(a.VPSRLVQ, skip, xor(text, all("zeros", 0x3030303030303030)))
	a.VMOVDQU(xor(text, a.and(negative, all("minus", '0'^'-'))), field(to, "Batch_texts").Idx(i, 8))
	a.VMOVDQU(minus(a.vector(a.VPBROADCASTQ, eight), a.right(a.add(skip, dropped), 3)),
		field(to, "Batch_lengths").Idx(i, 8))
	a.ADDQ(U8(4), i)
	a.JMP(LabelRef("next"))

	a.Label("done")
	a.Store(i, a.ReturnIndex(0))
	a.VZEROUPPER()
	a.RET()
}

// These repeat the sizes of two of package tables' structs.
const columnSize, queueSize = 24, 32

// merge emits package tables' loop that deals cells into lines, a vector at a time.
func (a assembler) merge() {
	a.function("mergeAVX2", "func(span []byte, columns []byte, groups *byte) bool")
	out, end, groups := a.base("span"), a.length("span"), a.argument("groups")
	first, last := a.base("columns"), a.length("columns")
	a.IMUL3Q(U8(columnSize), last, last)
	a.ADDQ(first, last)
	a.ADDQ(out, end)
	ones, marks := a.broadcast(a.load32(U32(0x01010101))), a.broadcast(a.load32(U32(0x0B0B0B0B)))
	zeros, newlines := a.vector(ternary(a.VPXOR), ones, ones), a.broadcast(a.load32(U32(0x0A0A0A0A)))
	column, group, from, length := a.GP64(), a.GP64(), a.GP64(), a.GP64()
	// Each vector is stored only after the next is loaded. Where loads may not pass a store
	// whose address is still unknown, as in many virtual machines, that is twice as fast.
	held, heldAt := a.vector(ternary(a.VPXOR), ones, ones), a.load64(out)

	a.Label("line")
	a.CMPQ(out, end)
	a.JEQ(LabelRef("whole"))
	a.MOVQ(first, column)
	a.Label("cell")
	a.MOVBQZX(field(column, "Column_Group"), group)
	a.SHLQ(U8(bits.TrailingZeros(queueSize)), group)
	a.ADDQ(groups, group)
	a.MOVQ(field(group, "queue_taken"), from)
	cells := a.load64(field(group, "queue_cells"))
	a.Label("vector")
	a.CMPQ(out, end)
	a.JAE(LabelRef("bad"))
	a.CMPQ(from, field(group, "queue_cells").Offset(sliceLength))
	a.JAE(LabelRef("bad"))
	text := a.YMM()
	a.VMOVDQU(Mem{Base: cells, Index: from, Scale: 1}, text)
	separators, isMark := a.vector(a.VPBROADCASTB, field(column, "Column_Separator")), a.vector(a.VPCMPEQB, text, marks)
	a.VMOVDQU(held, Mem{Base: heldAt})
	unwrapped := a.or(text, a.and(a.vector(a.VPCMPEQB, text, zeros), newlines))
	a.VPBLENDVB(isMark, separators, unwrapped, held)
	a.MOVQ(out, heldAt)
	a.VPMOVMSKB(a.vector(a.VPCMPEQB, a.or(text, ones), marks), length.As32())
	markBits := a.GP64()
	a.VPMOVMSKB(isMark, markBits.As32())
	a.TZCNTL(length.As32(), length.As32())
	a.JCS(LabelRef("long"))

	a.LEAQ(Mem{Base: from, Index: length, Scale: 1, Disp: 1}, from)
	a.LEAQ(Mem{Base: out, Index: length, Scale: 1, Disp: 1}, out)
	a.MOVQ(from, field(group, "queue_taken"))
	a.BTL(length.As32(), markBits.As32())
	a.JCC(LabelRef("line"))
	a.ADDQ(U8(columnSize), column)
	a.CMPQ(column, last)
	a.JB(LabelRef("cell"))
	a.Label("bad")
	a.verdict(false)

	a.Label("long")
	a.ADDQ(U8(vectorSize), from)
	a.ADDQ(U8(vectorSize), out)
	a.JMP(LabelRef("vector"))
	a.Label("whole")
	a.VMOVDQU(held, Mem{Base: heldAt})
	a.verdict(true)
}
