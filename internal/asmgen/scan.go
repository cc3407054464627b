package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// scan emits the search of prefix's lazyParser. It does what scanGo does.
func (a assembler) scan(factors Mem) {
	a.function("scanAVX2", "func(p, s *byte, at, stop uint32) uint32")
	p, s, at := a.argument("p"), a.argument("s"), a.argument32("at")
	dictionary := func(name string) Mem { return field(p, "parser_dictionary+dictionary_"+name) }
	table := func(i int, name string) Mem { return dictionary(tableField(i, name)) }
	stop, text := a.local(a.argument32("stop")), a.load64(dictionary("text"))
	here := Mem{Base: text, Index: at, Scale: 1}

	// look returns the address of the slot for some bytes in a table, and their hash.
	look := func(i int, bytes Mem) (Mem, reg.GPVirtual) {
		h := a.load64(bytes)
		if i < lazyKeys-1 {
			a.ANDQ(table(i, "firstMask"), h)
			a.IMULQ(factors, h)
		} else {
			second := a.load64(bytes.Offset(8))
			a.ANDQ(table(i, "secondMask"), second)
			a.IMULQ(factors, h)
			a.IMULQ(factors.Offset(8), second)
			a.ADDQ(second, h)
		}
		index := a.GP64()
		a.MOVBLZX(table(i, "shift"), index.As32())
		a.SHRXQ(index, h, index)
		return Mem{Base: a.load64(table(i, "slots")), Index: index, Scale: 8}, h
	}
	prefetch := func(bytes Mem, tables ...int) {
		for _, i := range tables {
			slot, _ := look(i, bytes)
			a.PREFETCHT0(slot)
		}
	}
	start := func(slot reg.Register) reg.GPVirtual {
		from := a.load64(slot)
		a.SHRQ(U8(startShift), from)
		a.ADDQ(text, from)
		return from
	}

	a.Label("search")
	a.CMPL(at.As32(), stop)
	a.JAE(LabelRef("done"))
	own, item, other, hits := a.GP64(), a.GP64(), a.GP64(), a.zero()
	a.RORXQ(U8(64-startShift), at, own)
	number := a.load32(dictionary("sizes+listSizes_entries"))
	a.SHLQ(U8(numberShift), number)
	a.LEAQ(Mem{Base: own, Index: number, Scale: 1, Disp: 1 << 8}, own)
	for i := range lazyKeys {
		slot, h := look(i, here)
		a.MOVL(slot.Index.(reg.GPVirtual).As32(), field(s, "sighting_indices").Offset(4*i))
		old := a.load64(slot)
		a.MOVQ(old, field(s, "sighting_displaced").Offset(8*i))
		a.MOVBLZX(a.tag(h).As8(), h.As32())
		a.ORQ(own, h)
		a.MOVQ(h, slot)
		a.CMPB(h.As8(), old.As8())
		switch i {
		case 0:
			a.MOVQ(old, item)
			a.MOVQ(old, other)
			a.MOVQ(h, field(s, "sighting_own"))
		case lazyKeys - 1:
			a.CMOVQEQ(item, other)
			fallthrough
		default:
			a.CMOVQEQ(old, item)
		}
		a.CMOVLEQ(h.As32(), hits.As32())
	}
	a.TESTL(hits.As32(), hits.As32())
	a.JNZ(LabelRef("hit"))
	pair := a.load32(here)
	for k := range sourceCount {
		from := a.load32(at.As32())
		a.SUBL(dictionary("sources").Offset(4*k), from.As32())
		a.CMPW(pair.As16(), Mem{Base: text, Index: from, Scale: 1})
		a.JEQ(LabelRef("source"))
	}
	skipped := a.stride(p, at, field(s, "sighting_own"), "literal")
	a.Label("literal")
	a.LEAL(Mem{Base: at, Index: skipped, Scale: 1, Disp: 1}, at.As32())
	a.INCL(skipped.As32())
	a.ADDL(skipped.As32(), dictionary("sizes+listSizes_entries"))
	a.JMP(LabelRef("search"))

	a.Label("source")
	a.XORL(item.As32(), item.As32())
	a.Label("hit")
	a.MOVQ(item, field(s, "sighting_item"))
	a.MOVQ(other, field(s, "sighting_other"))
	a.PREFETCHT0(Mem{Base: start(other)})
	room, bytes, matched := a.load32(field(p, "parser_end")), a.address(here), a.GP64()
	a.SUBL(at.As32(), room.As32())
	a.matchLength("item", start(item), bytes, room, matched)
	a.TESTQ(item, item)
	a.CMOVLEQ(item.As32(), matched.As32())
	a.MOVL(matched.As32(), field(s, "sighting_matched"))

	rival := a.zero()
	for i := 1; i < lazyKeys; i++ {
		slot, h := look(i, Mem{Base: bytes, Disp: 1})
		old := a.load64(slot)
		a.CMPB(a.tag(h).As8(), old.As8())
		a.CMOVQEQ(old, rival)
	}
	a.MOVQ(rival, field(s, "sighting_rival"))
	a.PREFETCHT0(Mem{Base: start(rival)})

	a.Comment("Ask for the proven phrases that will be sought, and for the slots of the likeliest next searches.")
	short := a.load32(matched.As32())
	a.atMost(short, a.load32(U32(shortPhrase)))
	place := place{assembler: a, factors: factors, bytes: Mem{Base: bytes}}
	for i := range 2 {
		h := place.provenHash(short)
		a.MOVQ(h, field(s, "sighting_provenHashes").Offset(8*i))
		a.PREFETCHT0(Mem{Base: place.slot(p, "parser_dictionary+dictionary_proven+", h, 1)})
		a.CMPL(short.As32(), U8(1))
		a.ADCL(I8(-1), short.As32())
	}
	a.CMPQ(dictionary("slots").Offset(sliceLength), U32(cachedSlots/2))
	a.JB(LabelRef("done"))
	after := Mem{Base: bytes, Index: matched, Scale: 1}
	prefetch(after, 0, 1, 2)
	prefetch(after.Offset(1), 1, 2)
	prefetch(Mem{Base: bytes, Disp: 1}, 0)
	prefetch(Mem{Base: bytes, Disp: 2}, 1, 2)

	a.Label("done")
	a.Store(at.As32(), a.ReturnIndex(0))
	a.VZEROUPPER()
	a.RET()
}
