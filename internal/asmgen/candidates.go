package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// place holds what the hashes at one place of the text are made from.
type place struct {
	assembler
	d       reg.Register
	factors Mem
	bytes   Mem
	salt    reg.GPVirtual // already multiplied; nil if there are no contexts
}

// placeAt addresses the text at a place, in the dictionary d.
func (a assembler) placeAt(d, at reg.Register, factors Mem) place {
	bytes := a.load64(field(d, "dictionary_text"))
	a.ADDQ(at, bytes)
	p := place{a, d, factors, Mem{Base: bytes}, nil}
	p.salt = p.context(p.bytes)
	a.IMULQ(factors.Offset(8), p.salt)
	a.IMULQ(factors, p.salt)
	return p
}

func (p place) context(bytes Mem) reg.GPVirtual {
	context := p.GP64()
	p.MOVBLZX(bytes.Offset(-1), context.As32())
	p.ANDB(field(p.d, "dictionary_contextMask"), context.As8())
	return context
}

// hash is hashWords and the salt, of the place's two words under masks. It overwrites the masks.
func (p place) hash(first, second reg.GPVirtual, more ...Op) reg.GPVirtual {
	p.ANDQ(p.bytes, first)
	p.ANDQ(p.bytes.Offset(8), second)
	for _, addend := range more {
		p.ADDQ(addend, second)
	}
	p.IMULQ(p.factors, first)
	p.IMULQ(p.factors.Offset(8), second)
	if p.salt != nil {
		p.ADDQ(p.salt, first)
	}
	p.ADDQ(second, first)
	return first
}

// slot returns the address of a hash's slot in a table, whose fields are named with a prefix.
// With four ways, that is the first of its bucket.
func (p place) slot(base reg.Register, prefix string, h reg.GPVirtual, ways int8) reg.GPVirtual {
	address := p.GP64()
	p.MOVBLZX(field(base, prefix+"table_shift"), address.As32())
	p.SHRXQ(address, h, address)
	if ways > 1 {
		p.ANDQ(I8(-ways), address)
	}
	p.SHLQ(U8(3), address)
	p.ADDQ(field(base, prefix+"table_slots"), address)
	return address
}

// eachBucket runs body for each table of entries, with the place's hash and its bucket there.
func (p place) eachBucket(name string, body func(t, h, bucket reg.GPVirtual)) {
	t, left := p.load64(field(p.d, "dictionary_entries")),
		p.load32(field(p.d, "dictionary_entries").Offset(sliceLength))
	p.Label(name)
	h := p.hash(p.load64(field(t, "table_firstMask")), p.load64(field(t, "table_secondMask")))
	body(t, h, p.slot(t, "", h, 4))
	p.LEAQ(field(t, "table__size"), t)
	p.DECL(left.As32())
	p.JNZ(LabelRef(name))
}

func (p place) prefetchBuckets(name string) {
	p.eachBucket(name, func(_, _, bucket reg.GPVirtual) { p.PREFETCHT0(Mem{Base: bucket}) })
}

// shortHash hashes a phrase of a short length.
func (p place) shortHash(length reg.GPVirtual) reg.GPVirtual {
	scaled := p.GP64()
	p.RORXL(U8(32-4), length.As32(), scaled.As32())
	masks := Mem{Base: p.address(NewDataAddr(Symbol{Name: "·shortMasks"}, 0)), Index: scaled, Scale: 1}
	low, high := p.load64(masks), p.load64(masks.Offset(8))
	p.SHLL(U8(20-4), scaled.As32())
	return p.hash(low, high, scaled)
}

// provenHash hashes a phrase of any length, with no context.
func (p place) provenHash(name string, length reg.GPVirtual) reg.GPVirtual {
	h := p.GP64()
	p.CMPL(length.As32(), U8(shortPhrase))
	p.JBE(LabelRef(name + "_short"))
	bytes, half := p.address(p.bytes), p.load32(length.As32())
	p.SHRL(U8(1), half.As32())
	last := p.load64(Mem{Base: bytes, Index: length, Scale: 1, Disp: -8})
	p.MOVQ(Mem{Base: bytes, Index: half, Scale: 1}, h)
	for i, word := range []reg.GPVirtual{h, last} {
		p.IMULQ(p.factors.Offset(8), word)
		p.RORXQ(U8(32), word, word)
		p.ADDQ(Mem{Base: bytes, Disp: 8 * i}, word)
	}
	p.ADDQ(length, last)
	p.IMULQ(p.factors, h)
	p.IMULQ(p.factors.Offset(8), last)
	p.ADDQ(last, h)
	p.JMP(LabelRef(name + "_hashed"))
	p.Label(name + "_short")
	p.MOVQ(p.shortHash(length), h)
	p.Label(name + "_hashed")
	return h
}

func (a assembler) findEntries(factors Mem) {
	const earlyLengths = 3
	packingsTable := a.packings("slotPackings", 4)
	a.function("findEntriesAVX2", "func(d, c *byte, at, minLength, end uint32) (count int, matched uint32)")
	load := a.argument32
	d, c := a.argument("d"), a.argument("c")
	here := a.placeAt(d, load("at"), factors)

	a.Comment("Pack the slots that have the place's tag.")
	found, packings := a.zero(), a.address(packingsTable)
	here.eachBucket("gather", func(t, h, bucket reg.GPVirtual) {
		none := a.address(field(c, "candidates_none"))
		a.CMPL(load("minLength").As32(), field(t, "table_usefulBelow"))
		a.CMOVQCC(none, bucket)
		slots, same := a.YMM(), a.GP64()
		a.VMOVDQU(Mem{Base: bucket}, slots)
		equal := a.vector(a.VPCMPEQB, slots, a.broadcast(here.tag(h)))
		a.VMOVMSKPD(a.vector(a.VPSLLQ, U8(56), equal), same.As32())
		packed := a.pick(slots, a.vector(a.VPMOVZXBD, Mem{Base: packings, Index: same, Scale: 8}))
		a.VMOVDQU(packed, field(c, "candidates_slots").Idx(found, 8))
		a.POPCNTL(same.As32(), same.As32())
		a.ADDQ(same, found)
	})
	hits, kept := a.local(found), a.zero()
	matched := load("minLength")
	a.DECL(matched.As32())
	prefetches := func(skip string) {
		a.CMPQ(field(d, "dictionary_slots").Offset(sliceLength), U32(cachedSlots))
		a.JB(LabelRef(skip))
	}

	a.Comment("Ask for the likeliest slots of proven phrases, and for the next place's buckets.")
	prefetches("measure")
	a.TESTQ(found, found)
	a.JZ(LabelRef("next_place"))
	early := load("minLength")
	a.CMPL(early.As32(), U8(shortPhrase-earlyLengths+1))
	a.JA(LabelRef("next_place"))
	for range earlyLengths {
		a.PREFETCHT0(Mem{Base: here.slot(d, "dictionary_proven+", here.shortHash(early), 1)})
		a.INCL(early.As32())
	}
	a.Label("next_place")
	next := load("at")
	a.INCL(next.As32())
	a.placeAt(d, next, factors).prefetchBuckets("next")

	a.Label("measure")
	end, least := a.local(load("end")), a.local(load("minLength"))
	mark := load("at")
	a.SHLQ(U8(32), mark)
	context, marks := a.local(here.context(here.bytes)), a.local(mark)
	room := a.load32(end)
	a.SUBL(load("at").As32(), room.As32())
	a.loop("hit", hits, 1, func(i reg.GPVirtual) {
		s := a.load64(field(c, "candidates_slots").Idx(i, 8))
		a.MOVQ(s, field(c, "candidates_slots").Idx(kept, 8))
		start := a.load64(s)
		a.SHRQ(U8(startShift), start)
		from, length := a.load64(field(d, "dictionary_text")), a.GP64()
		a.ADDQ(start, from)
		a.matchLength("match", from, here.bytes.Base, room, length)

		a.Comment("An entry of another context, or one that has just been seen, matches nothing.")
		zero, cell := a.zero(), a.GP64()
		a.CMPL(here.context(Mem{Base: from}).As32(), context)
		a.CMOVLNE(zero.As32(), length.As32())
		a.MOVBLZX(start.As8(), cell.As32())
		a.ORQ(marks, start)
		a.CMPQ(start, field(c, "candidates_seen").Idx(cell, 8))
		a.CMOVLEQ(zero.As32(), length.As32())
		a.MOVQ(start, field(c, "candidates_seen").Idx(cell, 8))

		a.MOVL(length.As32(), field(c, "candidates_lengths").Idx(kept, 4))
		a.atLeast(matched, length.As32())
		a.SHRL(U8(8), s.As32())
		a.MOVBLZX(s.As8(), s.As32())
		a.atLeast(s, least)
		a.CMPL(length.As32(), s.As32())
		a.SBBQ(I8(-1), kept)
	})
	a.Store(kept, a.Return("count"))
	a.Store(matched.As32(), a.Return("matched"))

	a.Comment("The end of the longest match is likely to be searched too.")
	prefetches("done")
	a.CMPL(matched.As32(), least)
	a.JB(LabelRef("done"))
	a.ADDL(load("at").As32(), matched.As32())
	a.placeAt(d, matched, factors).prefetchBuckets("after")
	a.Label("done")
	a.VZEROUPPER()
	a.RET()
}
