package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat package huffman's constants.
const (
	lanes     = 8
	perLoad   = 5
	maxLength = 11
)

// rounds emits huffman's reader of eight lanes.
func (a assembler) rounds() {
	a.function("readRoundsBMI2", "func(t *byte, payload []byte, offsets *byte, symbols []byte)")
	table, payload := a.argument("t"), a.base("payload")
	offsets := a.argument("offsets")
	// AH can be stored only through one of the first eight registers.
	out, end := reg.RBX, a.AllocLocal(8)
	a.Load(a.Param("symbols").Base(), out)
	size := a.length("symbols")
	a.ADDQ(out, size)
	a.MOVQ(size, end)

	a.Label("round")
	var windows [lanes]reg.GPVirtual
	for lane := range windows {
		offset, bit := Mem{Base: offsets, Disp: 8 * lane}, a.GP64()
		a.MOVQ(offset, reg.RAX)
		a.MOVL(reg.EAX, bit.As32())
		a.ANDL(U8(7), bit.As32())
		a.SHRQ(U8(3), reg.RAX)
		w := a.load64(Mem{Base: payload, Index: reg.RAX, Scale: 1})
		a.BSWAPQ(w)
		a.ORQ(U8(1), w)
		a.SHLXQ(bit, w, w)
		windows[lane] = w
	}
	for i := range lanes * perLoad {
		w := windows[i%lanes]
		a.MOVQ(w, reg.RAX)
		a.SHRQ(U8(64-maxLength), reg.RAX)
		a.MOVWLZX(Mem{Base: table, Index: reg.RAX, Scale: 2}, reg.EAX)
		a.SHLXQ(reg.RAX, w, w)
		a.MOVB(reg.AH, Mem{Base: out, Disp: i})
	}
	for lane, w := range windows {
		offset := Mem{Base: offsets, Disp: 8 * lane}
		a.TZCNTQ(w, w)
		a.MOVQ(offset, reg.RAX)
		a.ANDQ(I8(-8), reg.RAX)
		a.ADDQ(w, reg.RAX)
		a.MOVQ(reg.RAX, offset)
	}
	a.ADDQ(U8(lanes*perLoad), out)
	a.CMPQ(out, end)
	a.JB(LabelRef("round"))
	a.RET()
}
