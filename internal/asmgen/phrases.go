package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat package classic's constants.
const (
	literals     = 256
	phrasesAhead = 32
)

// phrases emits classic's loop that turns indices into text.
func (a assembler) phrases() {
	a.function("expandAVX2", "func(text []byte, starts, indices []uint32) bool")
	text, limit := a.base("text"), a.length("text")
	starts, indices := a.base("starts"), a.base("indices")
	count := a.length("indices")
	newest, ends := a.length("starts"), a.GP64()
	a.DECQ(newest)
	a.MOVQ(newest, ends)
	a.SUBQ(count, ends)
	a.LEAQ(Mem{Base: starts, Index: ends, Scale: 4, Disp: 4}, ends)
	at := a.load32(Mem{Base: ends, Disp: -4})

	from, to := a.GP64(), a.GP64()
	length := a.GP64()
	a.loop("phrase", count, 1, func(i reg.GPVirtual) {
		a.Comment("Prefetch the start of a phrase far ahead, and the bytes of one half as far. " +
			"Past the batch's end, an index may be anything.")
		own := Mem{Base: indices, Index: i, Scale: 4}
		a.PREFETCHT0(Mem{Base: starts, Index: a.load32(own.Offset(4 * phrasesAhead)), Scale: 4})
		sooner := a.load32(own.Offset(4 * phrasesAhead / 2))
		a.CMPQ(sooner, newest)
		a.CMOVQHI(newest, sooner)
		a.PREFETCHT0(Mem{Base: text, Index: a.load32(Mem{Base: starts, Index: sooner, Scale: 4}), Scale: 1})

		a.Comment("A literal is copied from the low byte of its index.")
		index, literal := a.load32(own), a.GP64()
		start := Mem{Base: starts, Index: index, Scale: 4}
		a.MOVL(start, from.As32())
		a.MOVL(start.Offset(4), length.As32())
		a.SUBL(from.As32(), length.As32())
		a.ADDQ(text, from)
		a.LEAQ(own, literal)
		a.XORL(to.As32(), to.As32())
		a.CMPL(index.As32(), U32(literals))
		a.CMOVQCS(literal, from)
		a.CMOVLCS(to.As32(), length.As32())

		a.Comment("length leaves out the last byte. That is copied apart, " +
			"since in the newest entry it is the phrase's own first.")
		a.LEAQ(Mem{Base: text, Index: at, Scale: 1}, to)
		a.LEAQ(Mem{Base: at, Index: length, Scale: 1, Disp: 1}, at)
		a.CMPQ(at, limit)
		a.JA(LabelRef("refuse"))
		a.MOVL(at.As32(), Mem{Base: ends, Index: i, Scale: 4})
		a.move(Mem{Base: from}, Mem{Base: to})
		a.CMPL(length.As32(), U8(vectorSize))
		a.JA(LabelRef("long_phrase"))
		a.Label("last_byte")
		last := a.GP32()
		a.MOVBLZX(Mem{Base: from, Index: length, Scale: 1}, last)
		a.MOVB(last.As8(), Mem{Base: to, Index: length, Scale: 1})
	})
	a.verdict(true)
	a.Label("refuse")
	a.verdict(false)

	a.moveRest("long_phrase", from, to, length, "last_byte")
}
