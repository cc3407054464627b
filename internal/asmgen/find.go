package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the constants of package prefix's encoder.
const (
	multiplier    = 0x9E3779B97F4A7C15
	tagShift      = 34
	startShift    = 40
	numberShift   = 16
	longItem      = 255
	skipAfterLog  = 5
	longestStride = 64
	fastBatch     = 256
	foundSize     = 24
)

// find emits the search of prefix's fastParser. It does what findGo does.
func (a assembler) find() {
	a.function("findAVX2", "func(p, batch *byte, at, stop uint32) (count int, next uint32)")
	p, at := a.argument("p"), a.GP64()
	a.Load(a.Param("at"), at.As32())
	dictionary := func(name string) Mem { return field(p, "parser_dictionary+dictionary_"+name) }
	end, stop := field(p, "parser_end"), a.local(a.Load(a.Param("stop"), a.GP32()))
	found, count, runStart := a.local(a.argument("batch")), a.local(a.zero()), a.local(at)
	text, slots, shift := a.load64(dictionary("text")), a.load64(dictionary("tables+table_slots")), a.GP64()
	a.MOVBLZX(dictionary("tables+table_shift"), shift.As32())
	factor := a.local(a.load64(U64(multiplier)))
	here := Mem{Base: text, Index: at, Scale: 1}

	a.Comment("source is the text as seen from the latest source. number is in its place in a slot.")
	source, number := a.load64(text), a.load32(dictionary("sizes+listSizes_entries"))
	a.SUBQ(a.load32(dictionary("sources")), source)
	a.SHLQ(U8(numberShift), number)

	a.Label("search")
	a.CMPL(at.As32(), stop)
	a.JAE(LabelRef("done"))
	word := a.load64(here)
	index := a.load64(word)
	a.ANDQ(dictionary("tables+table_firstMask"), index)
	a.IMULQ(factor, index)
	own := a.GP64()
	a.RORXQ(U8(tagShift), index, own)
	a.SHRXQ(shift, index, index)
	bucket := Mem{Base: slots, Index: index, Scale: 8}
	item := a.load64(bucket)
	a.MOVBLZX(own.As8(), own.As32())
	a.ORL(U32(1<<8|1), own.As32())
	start := a.GP64()
	a.RORXQ(U8(64-startShift), at, start)
	a.ORQ(number, start)
	a.ORQ(start, own)
	a.MOVQ(own, bucket)
	a.CMPL(word.As32(), Mem{Base: source, Index: at, Scale: 1})
	a.JEQ(LabelRef("resume"))
	a.CMPB(own.As8(), item.As8())
	a.JEQ(LabelRef("hit"))
	run := a.load32(at.As32())
	a.SUBL(runStart, run.As32())
	a.SHRL(U8(skipAfterLog), run.As32())
	a.JNZ(LabelRef("stride"))
	a.Label("literal")
	a.INCL(at.As32())
	a.ADDQ(U32(1<<numberShift), number)
	a.JMP(LabelRef("search"))

	a.Label("stride")
	a.atMost(run, a.load32(U32(longestStride)))
	a.MOVBLZX(own.As8(), own.As32())
	a.IMULL(own.As32(), run.As32())
	a.SHRL(U8(8), run.As32())
	a.ADDL(at.As32(), run.As32())
	last := a.load32(end)
	a.DECL(last.As32())
	a.atMost(run, last)
	a.SUBL(at.As32(), run.As32())
	a.ADDL(run.As32(), at.As32())
	a.SHLQ(U8(numberShift), run)
	a.ADDQ(run, number)
	a.JMP(LabelRef("literal"))

	length, from := a.GP64(), a.GP64()
	measure := func(name string) {
		room := a.load32(end)
		a.SUBL(at.As32(), room.As32())
		a.matchLength(name, from, a.address(here), room, length)
	}
	a.Label("resume")
	a.XORL(item.As32(), item.As32())
	a.LEAQ(Mem{Base: source, Index: at, Scale: 1}, from)
	measure("resumed")
	a.JMP(LabelRef("phrase"))

	a.Label("hit")
	a.MOVQ(item, from)
	a.SHRQ(U8(startShift), from)
	a.ADDQ(text, from)
	measure("entry")
	least := a.GP64()
	a.RORXQ(U8(8), item, least)
	a.MOVBLZX(least.As8(), least.As32())
	a.CMPL(least.As32(), U32(longItem))
	a.JNE(LabelRef("short_entry"))
	a.RORXQ(U8(startShift+7), item, least)
	a.ANDL(U32(1<<(64-startShift-7)-1), least.As32())
	a.MOVL(Mem{Base: a.load64(dictionary("longLengths")), Index: least, Scale: 4}, least.As32())
	a.Label("short_entry")
	a.atLeast(least, field(p, "parser_shortest"))
	a.CMPL(length.As32(), least.As32())
	a.JB(LabelRef("literal"))
	a.MOVQ(from, source)
	a.SUBQ(at, source)

	a.Label("phrase")
	noted := a.load32(length.As32())
	a.CMPL(length.As32(), U32(longItem))
	a.JB(LabelRef("short_phrase"))
	a.MOVL(at.As32(), noted.As32())
	a.SHRL(U8(7), noted.As32())
	a.MOVL(length.As32(), Mem{Base: a.load64(dictionary("longLengths")), Index: noted, Scale: 4})
	a.MOVL(U32(longItem), noted.As32())
	a.Label("short_phrase")
	a.SHLL(U8(8), noted.As32())
	a.LEAQ(Mem{Base: own, Index: noted, Scale: 1, Disp: -1 << 8}, own)
	a.MOVQ(own, bucket)
	to := a.load64(found)
	a.MOVQ(item, field(to, "foundPhrase_item"))
	a.MOVQ(own, field(to, "foundPhrase_own"))
	a.MOVL(length.As32(), field(to, "foundPhrase_length"))
	a.ADDQ(U8(foundSize), found)
	a.ADDL(length.As32(), at.As32())
	a.ADDQ(U32(1<<numberShift), number)
	a.MOVQ(at, runStart)
	a.INCQ(count)
	a.CMPQ(count, U32(fastBatch))
	a.JB(LabelRef("search"))

	a.Label("done")
	a.SHRQ(U8(numberShift), number)
	a.MOVL(number.As32(), dictionary("sizes+listSizes_entries"))
	a.SUBQ(source, text)
	a.MOVL(text.As32(), dictionary("sources"))
	a.Store(a.load64(count), a.Return("count"))
	a.Store(at.As32(), a.Return("next"))
	a.VZEROUPPER()
	a.RET()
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
