package main

import (
	"strings"

	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the constants of package prefix's encoder.
const (
	multiplier      = 0x9E3779B97F4A7C15
	otherMultiplier = 0xD6E8FEB86659FD93
	tagShift        = 34
	startShift      = 40
	numberShift     = 16
	longItem        = 255
	shortPhrase     = 16
	skipAfterLog    = 5
	longestStride   = 64
	phraseBatch     = 256
	lazyKeys        = 3
)

// cachedSlots is a size of all the tables below which they need no prefetch.
const cachedSlots = 1 << 17

// parsers emits the searches of prefix's parsers.
func (a assembler) parsers() {
	const low = 1<<32 - 1
	factors := a.words("factors", multiplier&low, multiplier>>32, otherMultiplier&low, otherMultiplier>>32)
	a.find(factors)
	a.scan(factors)
	a.gatherLiterals()
	a.sortSteps()
	a.findEntries(factors)
	a.findProven(factors)
	a.insertEntry(factors)
}

// tableField names a field of the dictionary's table i.
func tableField(i int, name string) string {
	return "tables+" + strings.Repeat("table__size+", i) + "table_" + name
}

// tag turns a hash into its tag, in the low byte.
func (a assembler) tag(h reg.GPVirtual) reg.GPVirtual {
	a.SHRQ(U8(tagShift), h)
	a.ORL(U8(1), h.As32())
	return h
}

// stride returns one less than parser.stride, given a slot with the hash's tag.
// Where that is 0 whatever the tag, it jumps to a label instead.
func (a assembler) stride(p reg.Register, at reg.GPVirtual, tagged Op, none string) reg.GPVirtual {
	count, tag := a.load32(at.As32()), a.GP64()
	a.SUBL(field(p, "parser_strideFrom"), count.As32())
	a.CMPL(count.As32(), U8(1<<skipAfterLog))
	skipped := a.load32(U32(0))
	a.JLT(LabelRef(none))
	a.SHRL(U8(skipAfterLog), count.As32())
	a.atMost(count, a.load32(U32(longestStride)))
	a.MOVQ(tagged, tag)
	a.MOVBLZX(tag.As8(), skipped.As32())
	a.IMULL(count.As32(), skipped.As32())
	a.SHRL(U8(8), skipped.As32())
	room := a.load32(field(p, "parser_end"))
	a.STC()
	a.SBBL(at.As32(), room.As32())
	a.atMost(skipped, room)
	return skipped
}

// matchLength counts how many bytes at from equal those at here, up to room. It
// compares a vector at a time, and may read one too many. name prefixes its labels.
func (a assembler) matchLength(name string, from, here reg.Register, room, length reg.GPVirtual) {
	a.XORL(length.As32(), length.As32())
	a.Label(name + "_compare")
	bytes, same := a.YMM(), a.GP64()
	a.VMOVDQU(Mem{Base: here, Index: length, Scale: 1}, bytes)
	a.VPMOVMSKB(a.vector(a.VPCMPEQB, Mem{Base: from, Index: length, Scale: 1}, bytes), same.As32())
	a.INCL(same.As32())
	a.JNZ(LabelRef(name + "_differs"))
	a.ADDL(U8(vectorSize), length.As32())
	a.CMPL(length.As32(), room.As32())
	a.JB(LabelRef(name + "_compare"))
	a.Label(name + "_differs")
	a.TZCNTL(same.As32(), same.As32())
	a.ADDL(same.As32(), length.As32())
	a.atMost(length, room)
}
