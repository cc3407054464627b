package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the sizes of package slots' queue and slot, and of package pattern's Packed.
const slotQueueSize, slotSize, packedSize = 16, 2, 16

// windowSize is how many bytes of a skeleton are searched for slots at once.
const windowSize = 2 * vectorSize

// fill emits package slots' loop that copies a skeleton, a window at a time, with a packed cell in each slot.
// It stops near either end, and before any other kind of slot.
func (a assembler) fill() {
	a.function("fillAVX2", "func(d *byte, span, skeleton []byte, at, from int) (nextAt, nextFrom int)")
	d, at, from := a.argument("d"), a.argument("at"), a.argument("from")
	span, spanSize := a.base("span"), a.length("span")
	skeleton, lastFrom := a.base("skeleton"), a.length("skeleton")
	a.SUBQ(U8(windowSize+slotSize), lastFrom)
	cells := a.load64(field(d, "Decoder_cells"))
	zero := a.YMM()
	a.VPXOR(zero, zero, zero)
	markers := a.vector(a.VPCMPEQB, zero, zero)
	window, found := a.GP64(), a.GP64()
	plain, queue, length := a.GP64(), a.GP64(), a.GP64()
	// copyPlain copies the skeleton up to the window's byte number plain. What follows covers what is too much.
	copyPlain := func() {
		a.CMPQ(at, spanSize)
		a.JGE(LabelRef("done"))
		for _, offset := range []int{0, vectorSize} {
			plain := Mem{Base: skeleton, Index: from, Scale: 1, Disp: offset}
			a.move(plain, Mem{Base: span, Index: at, Scale: 1, Disp: offset})
		}
		a.SUBQ(from, at)
		a.LEAQ(Mem{Base: window, Index: plain, Scale: 1}, from)
		a.ADDQ(from, at)
	}

	a.Label("window")
	a.CMPQ(from, lastFrom)
	a.JG(LabelRef("done"))
	a.MOVQ(from, window)
	for i, mask := range []reg.GPVirtual{found, plain} {
		searched := Mem{Base: skeleton, Index: from, Scale: 1, Disp: i * vectorSize}
		a.VPMOVMSKB(a.vector(a.VPCMPEQB, searched, markers), mask.As32())
	}
	a.SHLQ(U8(vectorSize), plain)
	a.ORQ(plain, found)
	a.JNZ(LabelRef("slot"))
	a.MOVL(U32(windowSize), plain.As32())
	copyPlain()
	a.JMP(LabelRef("window"))

	a.Label("slot")
	a.TZCNTQ(found, plain)
	copyPlain()
	a.CMPQ(at, spanSize)
	a.JGE(LabelRef("done"))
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
	a.BLSRQ(found, found)
	a.JNZ(LabelRef("slot"))
	a.JMP(LabelRef("window"))

	a.Label("done")
	for i, result := range []reg.Register{at, from} {
		a.Store(result, a.ReturnIndex(i))
	}
	a.VZEROUPPER()
	a.RET()
}
