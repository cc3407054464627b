package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// opcodes emits the twin of listGo in package filter.
func (a assembler) opcodes() {
	a.function("listOpcodesAVX2", "func(p *byte, code []byte) int")
	places, code := a.argument("p"), a.base("code")
	end, count := a.length("code"), a.zero()
	a.DECQ(end)
	each := func(b uint32) reg.VecVirtual { return a.broadcast(a.load32(U32(b * 0x01010101))) }
	call, moveMask := each(0xE8), each(0xF9)
	move, modRMMask := each(0x89), each(0xC7)
	relativeModRM := each(0x05)
	find := func(bytes Mem) reg.GPVirtual {
		moves := a.and(a.vector(a.VPCMPEQB, a.and(moveMask, bytes), move),
			a.vector(a.VPCMPEQB, a.and(modRMMask, bytes.Offset(1)), relativeModRM))
		found := a.GP64()
		a.VPMOVMSKB(a.or(moves, a.vector(a.VPCMPEQB, bytes, call)), found.As32())
		return found
	}
	a.loop("line", end, 2*vectorSize, func(first reg.GPVirtual) {
		line := Mem{Base: code, Index: first, Scale: 1}
		opcodes, upper := find(line), find(line.Offset(vectorSize))
		a.SHLQ(U8(vectorSize), upper)
		a.ORQ(upper, opcodes)
		four, place := a.address(Mem{Base: places, Index: count, Scale: 2}), a.GP64()
		a.POPCNTQ(opcodes, place)
		a.ADDQ(place, count)
		a.Label("four")
		for i := range 4 {
			a.TZCNTQ(opcodes, place)
			a.ADDL(first.As32(), place.As32())
			a.MOVW(place.As16(), Mem{Base: four, Disp: 2 * i})
			a.BLSRQ(opcodes, opcodes)
		}
		a.LEAQ(Mem{Base: four, Disp: 2 * 4}, four)
		a.JNZ(LabelRef("four"))
	})
	a.Store(count, a.ReturnIndex(0))
	a.VZEROUPPER()
	a.RET()
}
