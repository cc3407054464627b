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
	longLengthsLog  = 7
	shortPhrase     = 16
	skipAfterLog    = 5
	longestStride   = 64
	phraseBatch     = 256
	lazyKeys        = 3
	entryKind       = sourceCount
	provenKind      = entryKind + 1
)

// cachedSlots is a size of all the tables below which they need no prefetch.
const cachedSlots = 1 << 17

// parsers emits the searches of prefix's parsers.
func (a assembler) parsers() {
	const low = 1<<32 - 1
	factors := a.words("factors", multiplier&low, multiplier>>32, otherMultiplier&low, otherMultiplier>>32)
	a.find(factors)
	a.findLazily(factors)
	a.sortSteps()
	a.findEntries(factors)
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

func (a assembler) slotNumber(s reg.GPVirtual) reg.GPVirtual {
	number := a.GP64()
	a.RORXQ(U8(numberShift), s, number)
	a.ANDL(U32(1<<(startShift-numberShift)-1), number.As32())
	return number
}

func (a assembler) slotLength(s reg.GPVirtual) reg.GPVirtual {
	length := a.GP64()
	a.RORXL(U8(8), s.As32(), length.As32())
	a.MOVBLZX(length.As8(), length.As32())
	return length
}

func (a assembler) entryLength(name string, longLengths Mem, s reg.GPVirtual) reg.GPVirtual {
	length := a.slotLength(s)
	a.CMPL(length.As32(), U32(longItem))
	a.JNE(LabelRef(name + "_measured"))
	a.MOVQ(s, length)
	a.SHRQ(U8(startShift+longLengthsLog), length)
	a.MOVL(Mem{Base: a.load64(longLengths), Index: length, Scale: 4}, length.As32())
	a.Label(name + "_measured")
	return length
}

// noteLength returns what a slot holds of the length of a phrase at a place, and stores a long one.
func (a assembler) noteLength(name string, longLengths Mem, at, length reg.GPVirtual) reg.GPVirtual {
	noted := a.load32(length.As32())
	a.CMPL(length.As32(), U32(longItem))
	a.JB(LabelRef(name))
	a.MOVL(at.As32(), noted.As32())
	a.SHRL(U8(longLengthsLog), noted.As32())
	a.MOVL(length.As32(), Mem{Base: a.load64(longLengths), Index: noted, Scale: 4})
	a.MOVL(U32(longItem), noted.As32())
	a.Label(name)
	return noted
}

// notePhrase stores a number of the batch's i'th phrase.
func (a assembler) notePhrase(p reg.Register, column string, i, value reg.GPVirtual) {
	a.MOVL(value.As32(), field(p, "parser_batch+foundBatch_"+column).Idx(i, 4))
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
