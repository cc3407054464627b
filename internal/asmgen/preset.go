package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat package preset's layout, which constants there check.
const (
	lookupSize      = 16
	tierReaderShift = 5
	cellLengthBits  = 6
)

// presetReader is the registers that the preset method's loop keeps.
type presetReader struct {
	assembler
	job                                 reg.Register
	tables, payload, offset, window, at reg.GPVirtual
	codes, code                         reg.GPVirtual // the state's lookups, and the one for the next symbol
}

// presetSteps emits the loop that decodes a piece in a dictionary's codes.
func (a assembler) presetSteps() {
	a.function("readStepsAVX2", "func(j *byte) bool")
	job := a.argument("j")
	r := presetReader{
		assembler: a, job: job, offset: a.zero(), window: a.GP64(), codes: a.GP64(), code: a.GP64(),
		tables: a.load64(field(job, "job_tables")), payload: a.load64(field(job, "job_payload")),
		at: a.load32(field(job, "job_start")),
	}
	state := a.GP64()
	a.MOVBLZX(field(job, "job_state"), state.As32())
	r.enterState(state)

	a.Label("after_phrase")
	a.MOVQ(r.codes, r.code)
	a.Label("step")
	a.CMPQ(r.at, field(job, "job_text").Offset(sliceLength))
	a.JAE(LabelRef("done"))
	r.checkedPeek()
	tier := r.symbol(r.code, "")
	a.CMPL(tier.As32(), U32(256))
	a.JEQ(LabelRef("escape"))
	a.Label("tier")
	a.SHLL(U8(tierReaderShift), tier.As32())
	a.ADDQ(r.tables, tier)
	tail, length := r.flat(tier, "tierReader_tail"), a.load32(field(tier, "tierReader_lengthMask"))
	a.ANDL(tail.As32(), length.As32())
	a.XORL(length.As32(), tail.As32())
	a.ADDL(field(tier, "tierReader_length"), length.As32())
	a.CMPB(field(tier, "tierReader_kind"), U8(presetWhole))
	a.JNE(LabelRef("not_from_dictionary"))

	a.Comment("An entry, or an excerpt.")
	a.ADDL(field(tier, "tierReader_entry"), tail.As32())
	from := r.flat(tier, "tierReader_start")
	entry := a.load64(field(r.tables, "decodingTables_entries"))
	a.LEAQ(Mem{Base: entry, Index: tail, Scale: 8}, entry)
	a.ADDL(field(entry, "Entry_Start"), from.As32())
	a.MOVWLZX(field(entry, "Entry_Length"), tail.As32())
	a.ADDL(tail.As32(), length.As32())
	a.MOVBLZX(field(entry, "Entry_State"), state.As32())
	a.CMPL(state.As32(), U32(255))
	a.JEQ(LabelRef("source"))
	a.MOVB(state.As8(), field(job, "job_state"))
	r.enterState(state)
	r.copyPhrase(from, length)

	a.Label("not_from_dictionary")
	a.CMPB(field(tier, "tierReader_kind"), U8(presetRun))
	a.JNE(LabelRef("not_a_run"))
	r.run(length)
	a.Label("not_a_run")
	r.fromBlock(tier, from)

	a.Label("escape")
	r.peek()
	a.MOVQ(r.symbol(r.tables, "decodingTables_steps+"), tier)
	a.JMP(LabelRef("tier"))

	a.Label("done")
	a.MOVQ(r.offset, field(job, "job_offset"))
	a.verdict(true)
	a.Label("refuse")
	a.verdict(false)
}

// The kinds of package preset.
const (
	presetRun = iota
	_
	presetRepeat
	presetResumeLatest
	presetResumeEarlier
	presetWhole
)

func (r presetReader) enterState(state reg.GPVirtual) {
	r.IMUL3Q(U8(3*lookupSize), state, r.codes)
	r.ADDQ(field(r.tables, "decodingTables_states"), r.codes)
}

// peek loads the window from the offset.
func (r presetReader) peek() {
	index, bit := r.splitOffset(r.offset)
	r.MOVQ(Mem{Base: r.payload, Index: index, Scale: 1}, r.window)
	r.BSWAPQ(r.window)
	r.SHLXQ(bit, r.window, r.window)
}

// checkedPeek first refuses an offset past the payload. What is read before the next one lies in the Slack.
func (r presetReader) checkedPeek() {
	r.CMPQ(r.offset, field(r.job, "job_limit"))
	r.JA(LabelRef("refuse"))
	r.peek()
}

// symbol takes a codeword from the window, by the lookup at a base and a sum of names that ends in "+".
func (r presetReader) symbol(base reg.Register, at string) reg.GPVirtual {
	cell := r.GP64()
	r.MOVBLZX(field(base, at+"lookup_shift"), cell.As32())
	r.SHRXQ(cell, r.window, cell)
	r.MOVWLZX(Mem{Base: r.load64(field(base, at+"lookup_cells")), Index: cell, Scale: 2}, cell.As32())
	r.SHLXQ(cell, r.window, r.window)
	length := r.load32(cell.As32())
	r.ANDL(U8(1<<cellLengthBits-1), length.As32())
	r.ADDQ(length, r.offset)
	r.SHRL(U8(cellLengthBits), cell.As32())
	return cell
}

// flat takes a phase-in code from the window, by a tier's field of type flat.
func (r presetReader) flat(tier reg.Register, name string) reg.GPVirtual {
	short := r.GP64()
	r.MOVBLZX(field(tier, name+"+flat_short"), short.As32())
	return r.flatOf(short, field(tier, name+"+flat_shortCodes"))
}

// flatOf is flat, given the length of the short codes, which it changes, and their number.
func (r presetReader) flatOf(length reg.GPVirtual, shortCodes Op) reg.GPVirtual {
	long := r.load32(length.As32())
	r.NOTL(long.As32())
	r.SHRXQ(long, r.window, long)
	value := r.load32(long.As32())
	r.SHRL(U8(1), value.As32())
	r.SUBL(shortCodes, long.As32())
	r.CMPL(value.As32(), shortCodes)
	r.CMOVLCC(long.As32(), value.As32())
	r.SBBL(I8(-1), length.As32())
	r.SHLXQ(length, r.window, r.window)
	r.ADDQ(length, r.offset)
	return value
}

// advance makes room for length bytes, and returns where they go.
func (r presetReader) advance(length reg.GPVirtual) reg.GPVirtual {
	to := r.load64(field(r.job, "job_text"))
	r.ADDQ(r.at, to)
	r.ADDQ(length, r.at)
	r.CMPQ(r.at, field(r.job, "job_text").Offset(sliceLength))
	r.JA(LabelRef("refuse"))
	return to
}

// here returns the place of the next byte, with the block after the dictionary's text.
func (r presetReader) here() reg.GPVirtual {
	place := r.load32(field(r.job, "job_known").Offset(sliceLength))
	r.ADDL(r.at.As32(), place.As32())
	return place
}

// copyPhrase ends a step with a phrase, at the label source.
func (r presetReader) copyPhrase(from, length reg.GPVirtual) {
	size := field(r.job, "job_known").Offset(sliceLength)
	r.Label("source")
	distance := r.here()
	r.SUBL(from.As32(), distance.As32())
	r.JBE(LabelRef("refuse"))
	r.MOVL(r.load32(field(r.job, "job_latest")).As32(), field(r.job, "job_earlier"))
	r.MOVL(distance.As32(), field(r.job, "job_latest"))
	to, end := r.advance(length), r.GP64()
	r.LEAQ(Mem{Base: from, Index: length, Scale: 1}, end)
	r.CMPQ(end, size)
	r.JA(LabelRef("beyond_dictionary"))
	r.ADDQ(field(r.job, "job_known"), from)
	r.move(Mem{Base: from}, Mem{Base: to})
	r.move(Mem{Base: from, Disp: vectorSize}, Mem{Base: to, Disp: vectorSize})
	r.CMPL(length.As32(), U8(2*vectorSize))
	r.JBE(LabelRef("after_phrase"))
	r.moveRest("long_phrase", from, to, length, "after_phrase")

	r.Label("beyond_dictionary")
	r.SUBQ(size, from)
	r.JB(LabelRef("refuse"))
	r.ADDQ(field(r.job, "job_text"), from)
	r.CMPL(distance.As32(), length.As32())
	r.JAE(LabelRef("apart"))
	r.CMPL(distance.As32(), U8(vectorSize))
	r.JAE(LabelRef("apart"))
	r.loop("overlap", length, 1, func(i reg.GPVirtual) {
		b := r.GP32()
		r.MOVBLZX(Mem{Base: from, Index: i, Scale: 1}, b)
		r.MOVB(b.As8(), Mem{Base: to, Index: i, Scale: 1})
	})
	r.JMP(LabelRef("after_phrase"))
	r.Label("apart")
	r.move(Mem{Base: from}, Mem{Base: to})
	r.CMPL(length.As32(), U8(vectorSize))
	r.JBE(LabelRef("after_phrase"))
	r.JMP(LabelRef("long_phrase"))
}

// run ends a step with literals. A window holds five codewords, unless one is the escape.
func (r presetReader) run(length reg.GPVirtual) {
	to := r.advance(length)
	r.ADDQ(to, length)
	r.LEAQ(Mem{Base: r.codes, Disp: lookupSize}, r.code)
	put := func(literal reg.GPVirtual) {
		r.MOVB(literal.As8(), Mem{Base: to})
		r.INCQ(to)
		r.CMPQ(to, length)
		r.JEQ(LabelRef("step"))
	}
	r.Label("literals")
	r.checkedPeek()
	for range 5 {
		literal := r.symbol(r.codes, "2*lookup__size+")
		r.CMPL(literal.As32(), U32(256))
		r.JEQ(LabelRef("literal_escape"))
		put(literal)
	}
	r.JMP(LabelRef("literals"))
	r.Label("literal_escape")
	r.peek()
	put(r.symbol(r.tables, "decodingTables_literals+"))
	r.JMP(LabelRef("literals"))
}

// fromBlock finds the source of a repeat or a resumed phrase.
func (r presetReader) fromBlock(tier, from reg.GPVirtual) {
	kind := field(tier, "tierReader_kind")
	r.MOVL(r.here().As32(), from.As32())
	r.CMPB(kind, U8(presetRepeat))
	r.JNE(LabelRef("resumed"))
	r.peek()
	count := r.GP64()
	r.SHRXL(r.symbol(r.tables, "decodingTables_bands+").As32(), r.at.As32(), count.As32())
	half, short := r.load32(count.As32()), r.GP64()
	r.SHRL(U8(1), half.As32())
	r.SUBL(half.As32(), from.As32())
	r.DECL(from.As32())
	r.SUBL(half.As32(), count.As32())
	r.JEQ(LabelRef("refuse"))
	r.BSRL(count.As32(), short.As32())
	r.MOVL(U32(2), half.As32())
	r.SHLXL(short.As32(), half.As32(), half.As32())
	r.SUBL(count.As32(), half.As32())
	r.SUBL(r.flatOf(short, half.As32()).As32(), from.As32())
	r.JMP(LabelRef("source"))

	r.Label("resumed")
	earlier := r.load32(field(r.job, "job_earlier"))
	r.CMPB(kind, U8(presetResumeEarlier))
	r.JA(LabelRef("refuse"))
	r.JEQ(LabelRef("resume_earlier"))
	r.SUBL(field(r.job, "job_latest"), from.As32())
	r.MOVL(earlier.As32(), field(r.job, "job_latest"))
	r.JMP(LabelRef("source"))
	r.Label("resume_earlier")
	r.SUBL(earlier.As32(), from.As32())
	r.JMP(LabelRef("source"))
}
