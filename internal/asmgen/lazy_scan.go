package main

import (
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (l lazy) table(i int, name string) Mem { return l.dictionary(tableField(i, name)) }

func (l lazy) place() place {
	return place{assembler: l.assembler, factors: l.factors, bytes: l.here()}
}

// look returns the slot for some bytes in a table, and their hash.
func (l lazy) look(i int, bytes Mem) (Mem, reg.GPVirtual) {
	h := l.load64(bytes)
	if i < lazyKeys-1 {
		l.ANDQ(l.table(i, "firstMask"), h)
		l.IMULQ(l.factors, h)
	} else {
		second := l.load64(bytes.Offset(8))
		l.ANDQ(l.table(i, "secondMask"), second)
		l.IMULQ(l.factors, h)
		l.IMULQ(l.factors.Offset(8), second)
		l.ADDQ(second, h)
	}
	index := l.GP64()
	l.MOVBLZX(l.table(i, "shift"), index.As32())
	l.SHRXQ(index, h, index)
	return Mem{Base: l.load64(l.table(i, "slots")), Index: index, Scale: 8}, h
}

func (l lazy) provenSlot(h reg.GPVirtual) Mem {
	return Mem{Base: l.place().slot(l.p, "parser_dictionary+dictionary_proven+", h, 1)}
}

// start returns the address of a slot's item.
func (l lazy) start(slot Op) reg.GPVirtual {
	from := l.load64(slot)
	l.SHRQ(U8(startShift), from)
	l.ADDQ(l.text, from)
	return from
}

// source returns the place from which a source would resume.
func (l lazy) source(k int) reg.GPVirtual {
	from := l.load32(l.at.As32())
	l.SUBL(l.dictionary("sources").Offset(4*k), from.As32())
	return from
}

// match returns how far the text here matches that at an address.
func (l lazy) match(name string, from reg.GPVirtual) reg.GPVirtual {
	room, length := l.load32(field(l.p, "parser_end")), l.GP64()
	l.SUBL(l.at.As32(), room.As32())
	l.matchLength(name, from, l.address(l.here()), room, length)
	return length
}

// newSlot is makeSlot for the place. Its length must be short, or the slot go unused.
func (l lazy) newSlot(number Mem, length reg.GPVirtual) reg.GPVirtual {
	s, rest := l.GP64(), l.load32(number)
	l.RORXQ(U8(64-startShift), l.at, s)
	l.SHLL(U8(numberShift-8), rest.As32())
	l.ORL(length.As32(), rest.As32())
	l.SHLQ(U8(8), rest)
	l.ORQ(rest, s)
	return s
}

// scan takes one place, and has the label "literal". Where a phrase may start, it returns how far item matches.
func (l lazy) scan() (matched reg.GPVirtual) {
	own, hits := l.newSlot(l.entries(), l.load32(U32(1))), l.zero()
	item, other := l.GP64(), l.GP64()
	for i := range lazyKeys {
		slot, h := l.look(i, l.here())
		old := l.load64(slot)
		l.MOVQ(slot.Index, l.indices.Offset(8*i))
		l.MOVQ(old, l.displaced.Offset(8*i))
		l.MOVBLZX(l.tag(h).As8(), h.As32())
		l.ORQ(own, h)
		l.MOVQ(h, slot)
		l.CMPB(h.As8(), old.As8())
		switch i {
		case 0:
			l.MOVQ(old, item)
			l.MOVQ(old, other)
			l.MOVQ(h, l.own)
		case lazyKeys - 1:
			l.CMOVQEQ(item, other)
			fallthrough
		default:
			l.CMOVQEQ(old, item)
		}
		l.CMOVLEQ(h.As32(), hits.As32())
	}
	l.TESTL(hits.As32(), hits.As32())
	l.JNZ(LabelRef("hit"))
	pair := l.load32(l.here())
	l.XORL(item.As32(), item.As32())
	for k := range sourceCount {
		l.CMPW(pair.As16(), Mem{Base: l.text, Index: l.source(k), Scale: 1})
		l.JEQ(LabelRef("hit"))
	}
	l.Label("literal")
	skipped := l.stride(l.p, l.at, l.own, "skip")
	l.Label("skip")
	l.INCL(skipped.As32())
	l.ADDL(skipped.As32(), l.at.As32())
	l.ADDL(skipped.As32(), l.entries())
	l.JMP(LabelRef("search"))

	l.Label("hit")
	l.MOVQ(item, l.item)
	l.MOVQ(other, l.other)
	l.PREFETCHT0(Mem{Base: l.start(other)})
	l.prefetch(l.here().Offset(1), 0, 1, 2)
	matched = l.match("item", l.start(item))
	l.TESTQ(item, item)
	l.CMOVLEQ(item.As32(), matched.As32())
	return matched
}

// prefetch asks for the slots of some bytes in the given tables.
func (l lazy) prefetch(bytes Mem, tables ...int) {
	for _, i := range tables {
		slot, _ := l.look(i, bytes)
		l.PREFETCHT0(slot)
	}
}
