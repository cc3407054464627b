package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// assembler emits one file. Its own methods are the idioms that the routines share.
type assembler struct{ *build.Context }

// function begins a routine. Pointers are all *byte in its signature, since
// only their size matters here; go vet checks it against the real declaration.
func (a assembler) function(name, signature string) {
	a.Function(name)
	a.Attributes(attr.NOSPLIT)
	a.SignatureExpr(signature)
}

func (a assembler) argument(name string) reg.Register { return a.Load(a.Param(name), a.GP64()) }
func (a assembler) base(slice string) reg.Register    { return a.Load(a.Param(slice).Base(), a.GP64()) }
func (a assembler) length(slice string) reg.Register  { return a.Load(a.Param(slice).Len(), a.GP64()) }

// field addresses a struct's field by its name in go_asm.h, or a sum of such names.
func field(base reg.Register, name string) Mem { return Mem{Symbol: Symbol{Name: name}, Base: base} }

// sliceLength is the offset of a slice's length in its header.
const sliceLength = 8

func (a assembler) load64(from Op) reg.GPVirtual {
	r := a.GP64()
	a.MOVQ(from, r)
	return r
}

// local keeps a register's value on the stack.
func (a assembler) local(r reg.Register) Mem {
	place := a.AllocLocal(8)
	if r.Size() == 4 {
		a.MOVL(r, place)
	} else {
		a.MOVQ(r, place)
	}
	return place
}

// atMost lowers x to limit.
func (a assembler) atMost(x, limit reg.GPVirtual) {
	a.CMPL(x.As32(), limit.As32())
	a.CMOVLHI(limit.As32(), x.As32())
}

// atLeast raises x to limit.
func (a assembler) atLeast(x reg.GPVirtual, limit Op) {
	a.CMPL(x.As32(), limit)
	a.CMOVLCS(limit, x.As32())
}

// argument32 clears the register's upper half.
func (a assembler) argument32(name string) reg.GPVirtual {
	r := a.GP64()
	a.Load(a.Param(name), r.As32())
	return r
}

// load32 clears the register's upper half.
func (a assembler) load32(from Op) reg.GPVirtual {
	r := a.GP64()
	a.MOVL(from, r.As32())
	return r
}

func (a assembler) zero() reg.GPVirtual {
	r := a.GP64()
	a.XORL(r.As32(), r.As32())
	return r
}

// splitOffset splits an offset in bits into its byte and the bits before it there.
func (a assembler) splitOffset(offset reg.GPVirtual) (index, bit reg.GPVirtual) {
	index, bit = a.load64(offset), a.load32(offset.As32())
	a.SHRQ(U8(3), index)
	a.ANDL(U8(7), bit.As32())
	return index, bit
}

// loop repeats body while i, from 0, is below count. name prefixes its labels.
func (a assembler) loop(name string, count Op, stride uint8, body func(i reg.GPVirtual)) {
	i := a.zero()
	a.JMP(LabelRef(name + "_test"))
	a.Label(name)
	body(i)
	a.ADDQ(U8(stride), i)
	a.Label(name + "_test")
	a.CMPQ(i, count)
	a.JB(LabelRef(name))
}

// verdict returns a bool from a routine that has used vectors.
func (a assembler) verdict(ok bool) {
	value, r := U8(0), a.GP8()
	if ok {
		value = 1
	}
	a.MOVB(value, r)
	a.Store(r, a.ReturnIndex(0))
	a.VZEROUPPER()
	a.RET()
}

// vectorSize is in bytes.
const vectorSize = 32

// move copies one vector.
func (a assembler) move(from, to Mem) {
	bytes := a.YMM()
	a.VMOVDQU(from, bytes)
	a.VMOVDQU(bytes, to)
}

// moveRest emits, under a label, the copy of what follows the first vector, and
// a jump to then. It moves two vectors at a time, and slack takes the excess.
func (a assembler) moveRest(name string, from, to, length reg.Register, then string) {
	a.Label(name)
	done := a.load32(U32(vectorSize))
	a.Label(name + "_loop")
	for _, offset := range []int{0, vectorSize} {
		a.move(Mem{Base: from, Index: done, Scale: 1, Disp: offset}, Mem{Base: to, Index: done, Scale: 1, Disp: offset})
	}
	a.ADDQ(U8(2*vectorSize), done)
	a.CMPQ(done, length)
	a.JB(LabelRef(name + "_loop"))
	a.JMP(LabelRef(then))
}

// vector applies an instruction to its inputs, in Go's operand order, and
// returns the result in a new register.
func (a assembler) vector(instruction func(...Op), inputs ...Op) reg.VecVirtual {
	result := a.YMM()
	instruction(append(inputs, result)...)
	return result
}

// ternary adapts an instruction that avo gives exactly three operands.
func ternary(instruction func(Op, Op, Op)) func(...Op) {
	return func(o ...Op) { instruction(o[0], o[1], o[2]) }
}

func (a assembler) add(x, y Op) reg.VecVirtual         { return a.vector(a.VPADDD, y, x) }
func (a assembler) sub(x, y Op) reg.VecVirtual         { return a.vector(a.VPSUBD, y, x) }
func (a assembler) and(x, y Op) reg.VecVirtual         { return a.vector(ternary(a.VPAND), y, x) }
func (a assembler) or(x, y Op) reg.VecVirtual          { return a.vector(ternary(a.VPOR), y, x) }
func (a assembler) unless(mask, x Op) reg.VecVirtual   { return a.vector(ternary(a.VPANDN), x, mask) }
func (a assembler) greater(x, y Op) reg.VecVirtual     { return a.vector(a.VPCMPGTD, y, x) }
func (a assembler) left(x Op, n uint8) reg.VecVirtual  { return a.vector(a.VPSLLD, U8(n), x) }
func (a assembler) right(x Op, n uint8) reg.VecVirtual { return a.vector(a.VPSRLD, U8(n), x) }

// leftBy and rightBy shift each lane by its own count. One of 32 or more gives 0.
func (a assembler) leftBy(x, counts Op) reg.VecVirtual  { return a.vector(a.VPSLLVD, counts, x) }
func (a assembler) rightBy(x, counts Op) reg.VecVirtual { return a.vector(a.VPSRLVD, counts, x) }

// pick gives each lane the lane of x that its index names.
func (a assembler) pick(x, indices Op) reg.VecVirtual { return a.vector(a.VPERMD, x, indices) }

// broadcast fills a vector from 32 bits of memory or of a register.
func (a assembler) broadcast(from Op) reg.VecVirtual {
	if r, ok := from.(reg.GPVirtual); ok {
		low := a.XMM()
		a.VMOVD(r.As32(), low)
		from = low
	}
	return a.vector(a.VPBROADCASTD, from)
}

// signs returns a bit for each lane of a mask.
func (a assembler) signs(mask Op) reg.GPVirtual {
	r := a.GP64()
	a.VMOVMSKPS(mask, r.As32())
	return r
}

// runningSums returns, for each lane, the sum of that lane and those below it.
func (a assembler) runningSums(x Op) reg.VecVirtual {
	sums := a.add(x, a.vector(ternary(a.VPSLLDQ), U8(4), x))
	sums = a.add(sums, a.vector(ternary(a.VPSLLDQ), U8(8), sums))
	// Those shifts stay within each half, so the upper one lacks the lower one's total.
	lower := a.YMM()
	a.VPERM2I128(U8(0x08), sums, sums, lower)
	return a.add(sums, a.vector(a.VPSHUFD, U8(0xFF), lower))
}

// words declares a table of 32-bit words.
func (a assembler) words(name string, values ...uint32) Mem {
	table := a.StaticGlobal(name)
	a.DataAttributes(attr.RODATA | attr.NOPTR)
	for i := 0; i < len(values); i += 2 {
		a.AppendDatum(U64(uint64(values[i]) | uint64(values[i+1])<<32))
	}
	return table
}

// constant declares a vector with one value in all lanes.
func (a assembler) constant(name string, v uint32) Mem { return a.words(name, v, v, v, v, v, v, v, v) }

// ranks declares a table that gives, for each mask of eight lanes and each lane,
// how many lower lanes are set. So it deals a sequence out to the lanes that are.
func (a assembler) ranks() Mem {
	table := a.StaticGlobal("ranks")
	a.DataAttributes(attr.RODATA | attr.NOPTR)
	for mask := range 256 {
		var row uint64
		for lane := range 8 {
			row |= uint64(bits.OnesCount(uint(mask&(1<<lane-1)))) << (8 * lane)
		}
		a.AppendDatum(U64(row))
	}
	return table
}

// packings declares a table that gives, for each mask of a vector's elements, the lanes
// that bring those to the front. There are eight elements of one lane, or four of two.
func (a assembler) packings(name string, elements int) Mem {
	table := a.StaticGlobal(name)
	a.DataAttributes(attr.RODATA | attr.NOPTR)
	for mask := range 1 << elements {
		row, shift := uint64(0), 0
		for lane := range 8 {
			if mask>>(lane*elements/8)&1 != 0 {
				row, shift = row|uint64(lane)<<shift, shift+8
			}
		}
		a.AppendDatum(U64(row))
	}
	return table
}

// rank returns a mask's row of the ranks table, and how many of its lanes are set.
func (a assembler) rank(ranks reg.Register, mask Op) (reg.VecVirtual, reg.GPVirtual) {
	set := a.signs(mask)
	row := a.vector(a.VPMOVZXBD, Mem{Base: ranks, Index: set, Scale: 8})
	a.POPCNTL(set.As32(), set.As32())
	return row, set
}

func (a assembler) address(table Mem) reg.GPVirtual {
	r := a.GP64()
	a.LEAQ(table, r)
	return r
}
