package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the sizes of package slots' queue and slot, and of package pattern's Packed.
const slotQueueSize, slotSize, packedSize = 16, 2, 16

// fill emits package slots' loop that copies a skeleton, a vector at a time, with a packed cell in each slot.
// It stops near either end, and before any other kind of slot.
func (a assembler) fill() {
	a.function("fillAVX2", "func(d *byte, span, skeleton []byte, at, from int) (nextAt, nextFrom int)")
	d, at, from := a.argument("d"), a.argument("at"), a.argument("from")
	span, spanSize := a.base("span"), a.length("span")
	skeleton, lastFrom := a.base("skeleton"), a.length("skeleton")
	a.SUBQ(U8(vectorSize+slotSize), lastFrom)
	cells := a.load64(field(d, "Decoder_cells"))
	zero := a.YMM()
	a.VPXOR(zero, zero, zero)
	markers := a.vector(a.VPCMPEQB, zero, zero)
	plain, queue, length := a.GP64(), a.GP64(), a.GP64()

	a.Label("vector")
	a.CMPQ(from, lastFrom)
	a.JG(LabelRef("done"))
	a.CMPQ(at, spanSize)
	a.JGE(LabelRef("done"))
	text := a.YMM()
	a.VMOVDQU(Mem{Base: skeleton, Index: from, Scale: 1}, text)
	a.VMOVDQU(text, Mem{Base: span, Index: at, Scale: 1})
	a.VPMOVMSKB(a.vector(a.VPCMPEQB, text, markers), plain.As32())
	a.TESTL(plain.As32(), plain.As32())
	a.JNZ(LabelRef("slot"))
	a.ADDQ(U8(vectorSize), from)
	a.ADDQ(U8(vectorSize), at)
	a.JMP(LabelRef("vector"))

	a.Label("slot")
	a.TZCNTL(plain.As32(), plain.As32())
	a.ADDQ(plain, from)
	a.ADDQ(plain, at)
	a.MOVBQZX(Mem{Base: skeleton, Index: from, Scale: 1, Disp: 1}, queue)
	a.SHLQ(U8(bits.TrailingZeros(slotQueueSize)), queue)
	a.ADDQ(d, queue)
	next := a.load32(field(queue, "Decoder_queues+queue_next"))
	a.CMPL(next.As32(), field(queue, "Decoder_queues+queue_end"))
	a.JEQ(LabelRef("done"))
	a.SHLQ(U8(bits.TrailingZeros(packedSize)), next)
	a.MOVBQZX(Mem{Base: cells, Index: next, Scale: 1, Disp: packedSize - 1}, length)
	a.TESTL(length.As32(), length.As32())
	a.JZ(LabelRef("done"))
	cell := a.XMM()
	a.VMOVDQU(Mem{Base: cells, Index: next, Scale: 1}, cell)
	a.INCL(field(queue, "Decoder_queues+queue_next"))
	a.VMOVDQU(cell, Mem{Base: span, Index: at, Scale: 1})
	a.ADDQ(length, at)
	a.ADDQ(U8(slotSize), from)
	a.JMP(LabelRef("vector"))

	a.Label("done")
	for i, result := range []reg.Register{at, from} {
		a.Store(result, a.ReturnIndex(i))
	}
	a.VZEROUPPER()
	a.RET()
}
