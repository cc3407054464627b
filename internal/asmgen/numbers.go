package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// numbers emits package pattern's loop. It turns four numbers at a time into text, each in a lane of 64 bits.
func (a assembler) numbers() {
	speller{a, map[uint64]Mem{}}.pack()
}

// speller has the idioms of that loop.
type speller struct {
	assembler
	constants map[uint64]Mem
}

const everyByte = 0x0101010101010101

// all returns a vector in memory with one value in all lanes.
func (s speller) all(v uint64) Mem {
	if _, ok := s.constants[v]; !ok {
		low, high := uint32(v), uint32(v>>32)
		s.constants[v] = s.words(fmt.Sprintf("all%x", v), low, high, low, high, low, high, low, high)
	}
	return s.constants[v]
}

func (s speller) filled(v uint64) reg.VecVirtual     { return s.vector(s.VPBROADCASTQ, s.all(v)) }
func (s speller) xor(x, y Op) reg.VecVirtual         { return s.vector(ternary(s.VPXOR), y, x) }
func (s speller) minus(x, y Op) reg.VecVirtual       { return s.vector(s.VPSUBQ, y, x) }
func (s speller) up(x, counts Op) reg.VecVirtual     { return s.vector(s.VPSLLVQ, counts, x) }
func (s speller) down(x, counts Op) reg.VecVirtual   { return s.vector(s.VPSRLVQ, counts, x) }
func (s speller) same(x Op, v uint64) reg.VecVirtual { return s.vector(s.VPCMPEQQ, s.all(v), x) }

// load opens a loop over the numbers. It returns their sizes and a mask of the negative ones,
// or leaves the loop if there are not four more, or if one is larger than largest.
func (s speller) load(i reg.Register, largest Op) (size, negative reg.VecVirtual) {
	numbers, last := s.base("numbers"), s.length("numbers")
	s.SUBQ(U8(4), last)
	s.Label("next")
	s.CMPQ(i, last)
	s.JG(LabelRef("done"))
	n := s.YMM()
	s.VMOVDQU(Mem{Base: numbers, Index: i, Scale: 8}, n)
	negative = s.vector(s.VPCMPGTQ, n, s.filled(0))
	size = s.minus(s.xor(n, negative), negative)
	s.TESTL(U32(0xAA), s.signs(s.or(size, s.minus(largest, size))).As32())
	s.JNZ(LabelRef("done"))
	return size, negative
}

// finish closes that loop, and returns how many numbers it has taken.
func (s speller) finish(i reg.Register) {
	s.ADDQ(U8(4), i)
	s.JMP(LabelRef("next"))
	s.Label("done")
	s.Store(i, s.ReturnIndex(0))
	s.VZEROUPPER()
	s.RET()
}

// eightDigits splits each number in two, then both halves, and then all four quarters.
func (s speller) eightDigits(n Op) reg.VecVirtual {
	const everyHalf, everyQuarter = 1<<32 | 1, 0x0001000100010001
	upper := s.vector(s.VPSRLQ, U8(45), s.vector(s.VPMULUDQ, s.all(0xD1B71759), n))
	halves := s.or(upper, s.vector(s.VPSLLQ, U8(32), s.minus(n, s.vector(s.VPMULUDQ, s.all(1e4), upper))))
	hundreds := s.right(s.vector(s.VPMULHUW, s.all(5243*everyHalf), halves), 3)
	quarters := s.or(hundreds, s.left(s.sub(halves, s.vector(s.VPMULLW, s.all(100*everyHalf), hundreds)), 16))
	tens := s.vector(s.VPMULHUW, s.all(6554*everyQuarter), quarters)
	return s.or(tens, s.left(s.sub(quarters, s.vector(s.VPMULLW, s.all(10*everyQuarter), tens)), 8))
}

// lowZeros returns eight times the number of zero bytes at the low end of each lane.
func (s speller) lowZeros(x Op) reg.VecVirtual {
	full := s.all(math.MaxUint64)
	below := s.unless(x, s.vector(s.VPADDQ, full, x))
	return s.vector(ternary(s.VPSADBW), s.all(0), s.and(s.vector(s.VPCMPEQB, full, below), s.all(8*everyByte)))
}

// highZeros is lowZeros for the high end.
func (s speller) highZeros(x Op) reg.VecVirtual {
	reverse := s.vector(s.VPUNPCKLQDQ, s.all(0x08090A0B0C0D0E0F), s.filled(0x0001020304050607))
	return s.lowZeros(s.vector(s.VPSHUFB, reverse, x))
}

// pack follows packer.pack, but counts in bits. A shift by less than 0 or more than 63 gives 0.
func (s speller) pack() {
	s.function("packAVX2", "func(k *byte, cells []byte, numbers []int64) (done int)")
	pattern, cells := s.argument("k"), s.base("cells")
	setting := func(name string, word int) reg.VecVirtual {
		return s.vector(s.VPBROADCASTQ, field(pattern, "packer_"+name).Offset(8*word))
	}
	// across adds the second word's count to the first's, where that is all zeros.
	across := func(first, second reg.VecVirtual) reg.VecVirtual {
		return s.add(first, s.and(s.same(first, 64), second))
	}
	i := s.zero()
	size, negative := s.load(i, s.minus(setting("limit", 0), s.all(1)))

	first := s.filled(0)
	s.TESTL(U32(0xAA), s.signs(s.minus(s.filled(1e8-1), size)).As32())
	s.JZ(LabelRef("small"))
	// The division by 10^8 is in floats. Adding 1.5 × 2^52 rounds the quotient into the low bits.
	float := func(x float64) Mem { return s.all(math.Float64bits(x)) }
	x := s.vector(s.VSUBPD, float(0x1p52), s.or(size, float(0x1p52)))
	x = s.vector(s.VMULPD, float(1e-8), s.vector(s.VSUBPD, float((1e8-1)/2), x))
	upper := s.and(s.vector(s.VADDPD, float(0x1.8p52), x), s.all(math.MaxUint32))
	s.VPSUBQ(s.vector(s.VPMULUDQ, s.all(1e8), upper), size, size)
	s.VMOVDQU(s.eightDigits(upper), first)
	s.Label("small")
	last := s.eightDigits(size)

	dropped := s.filled(0)
	s.CMPQ(field(pattern, "packer_optional"), U8(0))
	s.JEQ(LabelRef("all_digits"))
	trailing := across(s.highZeros(s.or(last, setting("trailing", 1))),
		s.highZeros(s.or(first, setting("trailing", 0))))
	s.VPADDD(s.and(s.vector(s.VPCMPEQQ, s.left(setting("pointless", 0), 3), trailing), s.all(8)), trailing, dropped)
	s.Label("all_digits")
	withPoint := func(digits Op, word int) reg.VecVirtual {
		whole := setting("whole", word)
		parted := s.or(s.unless(whole, digits), s.vector(s.VPSRLQ, U8(8), s.and(digits, whole)))
		return s.or(parted, setting("point", word))
	}
	first = s.or(withPoint(first, 0), s.vector(s.VPSLLQ, U8(56), s.and(last, setting("whole", 1))))
	last = withPoint(last, 1)
	zeros := across(s.lowZeros(s.or(first, setting("leading", 0))), s.lowZeros(s.or(last, setting("leading", 1))))
	inASCII := func(digits Op, before uint64) reg.VecVirtual {
		spaces := s.vector(s.VPSUBUSW, s.all(before), zeros)
		digits = s.xor(digits, s.or(s.up(s.filled('0'*everyByte), spaces), s.all(' '*everyByte)))
		return s.xor(digits, s.up(s.and(negative, s.all(' '^'-')), s.minus(zeros, s.all(before+8))))
	}
	first, last = inASCII(first, 0), inASCII(last, 64)

	end := s.minus(s.filled(8*packedSize), dropped)
	start := s.vector(s.VPMINSD, s.minus(zeros, s.and(negative, s.all(8))),
		s.minus(end, s.left(setting("width", 0), 3)))
	moved := s.or(s.up(last, s.minus(s.filled(64), start)), s.down(last, s.minus(start, s.all(64))))
	first = s.or(s.down(first, start), moved)
	last = s.or(s.down(last, start), s.vector(s.VPSLLQ, U8(56-3), s.minus(end, start)))
	even, odd := s.vector(s.VPUNPCKLQDQ, last, first), s.vector(s.VPUNPCKHQDQ, last, first)
	for pair, halves := range []U8{0x20, 0x31} {
		two := s.YMM()
		s.VPERM2I128(halves, odd, even, two)
		s.VMOVDQU(two, Mem{Base: cells, Disp: pair * vectorSize})
	}
	s.ADDQ(U8(4*packedSize), cells)
	s.finish(i)
}
