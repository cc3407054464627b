package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/operand"
)

// These repeat the sizes of two of package tables' structs.
const columnSize, queueSize = 24, 32

// merge emits package tables' loop that deals cells into lines, a vector at a time.
func (a assembler) merge() {
	a.function("mergeAVX2", "func(span []byte, columns []byte, groups *byte) bool")
	out, end := a.base("span"), a.length("span")
	groups := a.argument("groups")
	first, last := a.base("columns"), a.length("columns")
	a.IMUL3Q(U8(columnSize), last, last)
	a.ADDQ(first, last)
	a.ADDQ(out, end)
	ones, marks := a.broadcast(a.load32(U32(0x01010101))), a.broadcast(a.load32(U32(0x0B0B0B0B)))
	zeros, newlines := a.vector(ternary(a.VPXOR), ones, ones), a.broadcast(a.load32(U32(0x0A0A0A0A)))
	column, group := a.GP64(), a.GP64()
	from, length := a.GP64(), a.GP64()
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
