package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat package prefix's constants.
const (
	tierBits        = 6
	longRun         = 3
	sourceCount     = 3
	bands           = 25
	firstProvenTier = sourceCount + bands
	rejoinBands     = 4
	firstEntry      = 2
	lookAhead       = 64
)

// writeAhead is how many bytes before a store its line is asked for. A load from a recent
// store must often wait until that is in the cache, so a store's miss holds up the loop too.
const writeAhead = 2048

// passes emits the passes of prefix's batchDecoder. Each does what its twin in dec_passes.go does.
func (a assembler) passes() {
	a.measure()
	a.resolve()
	a.copySteps()
}

// column addresses a step's number in one of the batch's columns.
func column(decoder reg.Register, name string, step reg.Register) Mem {
	return field(decoder, "batchDecoder_batch+batch_"+name).Idx(step, 4)
}

func (a assembler) measure() {
	const joinsShift = 28 // One running sum counts both lists: the proven list from this bit up.
	one, lastLane := a.constant("one", 1), a.constant("lastLane", 7)
	tierMask, entriesMask := a.constant("tierMask", 1<<tierBits-1), a.constant("entriesMask", 1<<joinsShift-1)
	lastShortRun, lastResume := a.constant("lastShortRun", longRun-1), a.constant("lastResume", sourceCount-1)
	firstEntryTier, bandCount := a.constant("firstEntryTier", sourceCount), a.constant("bands", bands)
	lastEntryTier, lastJoining := a.constant("lastEntryTier", firstProvenTier-1),
		a.constant("lastJoining", firstProvenTier+rejoinBands-1)
	firstEntryPlace, ranksTable := a.constant("firstEntry", firstEntry), a.ranks()

	a.function("measureAVX2", "func(d, r *byte, symbols []byte)")
	d, r := a.argument("d"), a.argument("r")
	symbols, ranks := a.base("symbols"), a.address(ranksTable)
	type numbers struct {
		values, taken reg.GPVirtual
		takenField    Mem
	}
	open := func(name string) numbers {
		taken := field(r, "payloadReader_"+name+"+numbers_taken")
		return numbers{a.load64(field(r, "payloadReader_"+name+"+numbers_values")), a.load64(taken), taken}
	}
	// deal gives the next numbers to the lanes that mask has set.
	deal := func(n numbers, mask Op) reg.VecVirtual {
		rank, count := a.rank(ranks, mask)
		dealt := a.and(mask, a.pick(Mem{Base: n.values, Index: n.taken, Scale: 4}, rank))
		a.ADDQ(count, n.taken)
		return dealt
	}
	runs, extensions := open("runs"), open("extensions")
	resumes := open("resumes")
	entriesField, provenField := field(d, "batchDecoder_measured+listSizes_entries"),
		field(d, "batchDecoder_measured+listSizes_proven")
	entries, proven := a.broadcast(entriesField), a.broadcast(provenField)
	firstProven, last := a.broadcast(field(d, "batchDecoder_firstProven")), a.broadcast(lastLane)

	a.loop("eight", a.length("symbols"), 8, func(i reg.GPVirtual) {
		symbol := a.vector(a.VPMOVZXBD, Mem{Base: symbols, Index: i, Scale: 1})
		class, tier := a.right(symbol, tierBits), a.and(symbol, tierMask)
		run := a.add(class, deal(runs, a.greater(class, lastShortRun)))
		a.VMOVDQU(run, column(d, "runs", i))

		listed, isProven := a.greater(tier, lastResume), a.greater(tier, lastEntryTier)
		isResume := a.greater(a.broadcast(firstEntryTier), tier)
		length := a.or(deal(extensions, a.unless(isProven, listed)), a.sub(deal(resumes, isResume), isResume))
		a.VMOVDQU(length, column(d, "lengths", i))
		a.VMOVDQU(a.vector(a.VPMINUD, firstEntryTier, tier), column(d, "kinds", i))
		joins := a.right(a.unless(a.greater(tier, lastJoining), listed), 31)
		a.VMOVDQU(joins, column(d, "joins", i))

		a.Comment("Running sums give the size of each list after each step.")
		sums := a.runningSums(a.add(a.add(run, one), a.left(joins, joinsShift)))
		entriesAfter, provenAfter := a.add(entries, a.and(sums, entriesMask)), a.add(proven, a.right(sums, joinsShift))
		a.VPERMD(entriesAfter, last, entries)
		a.VPERMD(provenAfter, last, proven)
		count := a.YMM()
		a.VPBLENDVB(isProven, a.sub(provenAfter, joins), a.sub(entriesAfter, one), count)

		a.Comment("A resumed phrase has a negative band, which shifts the count down to 0.")
		end := a.rightBy(count, a.sub(a.sub(tier, firstEntryTier), a.and(isProven, bandCount)))
		half := a.right(end, 1)
		a.VMOVDQU(a.sub(a.sub(end, half), isResume), column(d, "sizes", i))
		youngest, place := a.sub(a.sub(count, half), one), a.YMM()
		a.VPBLENDVB(isProven, a.add(firstProven, youngest), a.broadcast(firstEntryPlace), place)
		a.VMOVDQU(a.and(listed, a.add(place, youngest)), column(d, "places", i))
	})
	for _, n := range []numbers{runs, extensions, resumes} {
		a.MOVQ(n.taken, n.takenField)
	}
	a.VMOVD(entries.AsX(), entriesField)
	a.VMOVD(proven.AsX(), provenField)
	a.VZEROUPPER()
	a.RET()
}

func (a assembler) resolve() {
	laneNumbers, eight := a.words("laneNumbers", 0, 1, 2, 3, 4, 5, 6, 7), a.constant("eight", 8)
	// For each kind, a byte shuffle that brings its source, of four, to the front.
	const s0, s1, s2, s3 = 0x03020100, 0x07060504, 0x0B0A0908, 0x0F0E0D0C
	shufflesTable := a.words("shuffles", s0, s1, s2, s3, s1, s0, s2, s3, s2, s0, s1, s3, s3, s0, s1, s3)

	a.function("resolveAVX2", "func(d *byte, count int, end uint32) bool")
	d, count := a.argument("d"), a.argument("count")
	firstProven := a.broadcast(field(d, "batchDecoder_firstProven"))
	a.loop("locate", count, 8, func(i reg.GPVirtual) {
		place, tail := a.YMM(), a.YMM()
		a.VMOVDQU(column(d, "places", i), place)
		a.VMOVDQU(column(d, "tails", i), tail)
		a.VMOVDQU(a.sub(a.sub(place, tail), a.unless(a.greater(firstProven, place), tail)), column(d, "places", i))
	})

	table, at := a.load64(field(d, "batchDecoder_table")), a.load32(field(d, "batchDecoder_at"))
	end := a.GP64()
	a.Load(a.Param("end"), end.As32())
	entry, proven := a.load32(field(d, "batchDecoder_resolved+listSizes_entries")),
		a.load32(field(d, "batchDecoder_resolved+listSizes_proven"))
	a.LEAQ(Mem{Base: table, Index: entry, Scale: 4, Disp: 4 * firstEntry}, entry)
	a.ADDL(proven.As32(), proven.As32())
	a.ADDL(field(d, "batchDecoder_firstProven"), proven.As32())
	a.LEAQ(Mem{Base: table, Index: proven, Scale: 4}, proven)
	shuffles, sources := a.address(shufflesTable), a.XMM()
	starts := a.YMM()
	a.VMOVDQU(field(d, "batchDecoder_sources"), sources)
	prefetch := func(place Mem) { a.PREFETCHT0(Mem{Base: table, Index: a.load32(place), Scale: 4}) }
	a.loop("warm", U8(lookAhead), 1, func(i reg.GPVirtual) { prefetch(column(d, "places", i)) })

	run := a.GP64()
	a.loop("step", count, 1, func(i reg.GPVirtual) {
		prefetch(column(d, "places", i).Offset(4 * lookAhead))
		a.MOVL(column(d, "runs", i), run.As32())
		a.VPADDD(laneNumbers, a.broadcast(at), starts)
		a.VMOVDQU(starts, Mem{Base: entry})
		a.CMPL(run.As32(), U8(8))
		a.JAE(LabelRef("long_run"))
		a.Label("entered")
		a.PREFETCHT0(Mem{Base: entry, Disp: writeAhead})
		a.PREFETCHT0(Mem{Base: proven, Disp: writeAhead})
		a.ADDL(run.As32(), at.As32())
		a.LEAQ(Mem{Base: entry, Index: run, Scale: 4, Disp: 4}, entry)

		item := Mem{Base: table, Index: a.load32(column(d, "places", i)), Scale: 4}
		start, length := a.load32(item), a.load32(item.Offset(4))
		a.SUBL(start.As32(), length.As32())
		a.ADDL(column(d, "lengths", i), length.As32())
		a.MOVL(length.As32(), column(d, "lengths", i))

		distance, kind := a.load32(at.As32()), a.load32(column(d, "kinds", i))
		a.SUBL(start.As32(), distance.As32())
		a.VPINSRD(U8(sourceCount), distance.As32(), sources, sources)
		a.ADDL(kind.As32(), kind.As32())
		a.VPSHUFB(Mem{Base: shuffles, Index: kind, Scale: 8}, sources, sources)
		a.VMOVD(sources, distance.As32())
		from := a.load32(at.As32())
		a.SUBL(distance.As32(), from.As32())
		a.JB(LabelRef("refuse"))
		a.MOVL(from.As32(), column(d, "froms", i))

		a.MOVL(at.As32(), Mem{Base: proven})
		a.ADDL(length.As32(), at.As32())
		a.MOVL(at.As32(), Mem{Base: proven, Disp: 4})
		a.LEAQ(Mem{Base: proven, Index: a.load32(column(d, "joins", i)), Scale: 8}, proven)
		a.CMPL(at.As32(), end.As32())
		a.JA(LabelRef("refuse"))
	})
	a.MOVL(at.As32(), field(d, "batchDecoder_at"))
	a.VMOVDQU(sources, field(d, "batchDecoder_sources"))
	a.verdict(true)
	a.Label("refuse")
	a.verdict(false)

	a.Label("long_run")
	stored := a.load32(U32(8))
	a.Label("more_entries")
	a.VPADDD(eight, starts, starts)
	a.VMOVDQU(starts, Mem{Base: entry, Index: stored, Scale: 4})
	a.ADDL(U8(8), stored.As32())
	a.CMPL(stored.As32(), run.As32())
	a.JBE(LabelRef("more_entries"))
	a.JMP(LabelRef("entered"))
}

func (a assembler) copySteps() {
	a.function("copyAVX2", "func(d *byte, count int, text []byte, at uint32, literals []byte)")
	d, count := a.argument("d"), a.argument("count")
	text, literals := a.base("text"), a.base("literals")
	to := a.GP64()
	a.Load(a.Param("at"), to.As32())
	a.ADDQ(text, to)
	prefetch := func(from Mem) {
		first := Mem{Base: text, Index: a.load32(from), Scale: 1}
		a.PREFETCHT0(first)
		a.PREFETCHT0(first.Offset(vectorSize - 1))
	}
	a.loop("warm", U8(lookAhead), 1, func(i reg.GPVirtual) { prefetch(column(d, "froms", i)) })

	run, length := a.GP64(), a.GP64()
	from, distance := a.GP64(), a.GP64()
	a.loop("step", count, 1, func(i reg.GPVirtual) {
		prefetch(column(d, "froms", i).Offset(4 * lookAhead))
		a.PREFETCHT0(Mem{Base: to, Disp: writeAhead})
		a.MOVL(column(d, "runs", i), run.As32())
		a.move(Mem{Base: literals}, Mem{Base: to})
		a.CMPL(run.As32(), U8(vectorSize))
		a.JA(LabelRef("long_run"))
		a.Label("run_done")
		a.ADDQ(run, literals)
		a.ADDQ(run, to)

		a.MOVL(column(d, "lengths", i), length.As32())
		a.MOVL(column(d, "froms", i), from.As32())
		a.ADDQ(text, from)
		a.MOVQ(to, distance)
		a.SUBQ(from, distance)
		a.CMPQ(length, distance)
		a.JA(LabelRef("overlap"))
		a.Label("apart")
		a.move(Mem{Base: from}, Mem{Base: to})
		a.CMPL(length.As32(), U8(vectorSize))
		a.JA(LabelRef("long_phrase"))
		a.Label("phrase_done")
		a.ADDQ(length, to)
	})
	a.VZEROUPPER()
	a.RET()

	a.moveRest("long_run", literals, to, run, "run_done")
	a.moveRest("long_phrase", from, to, length, "phrase_done")

	a.Label("overlap")
	a.Comment("The phrase runs into itself. Each copy doubles the repeating part, until a vector fits in it.")
	a.CMPQ(distance, U8(vectorSize))
	a.JAE(LabelRef("apart"))
	a.move(Mem{Base: from}, Mem{Base: to})
	a.ADDQ(distance, to)
	a.SUBQ(distance, length)
	a.ADDQ(distance, distance)
	a.CMPQ(length, distance)
	a.JA(LabelRef("overlap"))
	a.JMP(LabelRef("apart"))
}
