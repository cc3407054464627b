package main

import . "github.com/mmcloughlin/avo/operand"

// These repeat the constants of package classic's dictionary.
const (
	placeShift = 38
	probeStep  = 256
	maxProbes  = 128
)

// match emits classic's loop that cuts text into phrases. It does what matchGo does.
func (a assembler) match() {
	a.function("matchAMD64", "func(d *byte, text []byte, start int) int")
	d, text := a.argument("d"), a.base("text")
	end, at := a.length("text"), a.load64(a.argument("start"))
	slots, taken := a.load64(field(d, "dictionary_slots")), a.load64(field(d, "dictionary_taken"))
	mask, factor := a.load64(field(d, "dictionary_slots").Offset(sliceLength)), a.local(a.load64(U64(multiplier)))
	a.DECQ(mask)
	index, hash := a.GP64(), a.GP64()
	place, word := a.GP64(), a.GP64()
	slot := func(name string) Mem { return field(slots, "slot_"+name).Idx(place, 8) }
	phrasesAndOne := field(d, "dictionary_starts").Offset(sliceLength)
	// probe goes on to a label if place is free, and otherwise compares its parent.
	probe := func(free string) {
		a.ANDL(mask.As32(), place.As32())
		a.MOVL(place.As32(), word.As32())
		a.SHRL(U8(6), word.As32())
		a.MOVQ(Mem{Base: taken, Index: word, Scale: 8}, word)
		a.BTQ(place, word)
		a.JCC(LabelRef(free))
		a.CMPL(index.As32(), slot("parent"))
	}
	// push appends to a slice of the dictionary that has room.
	push := func(name string, value Op) {
		length := field(d, "dictionary_"+name).Offset(sliceLength)
		a.MOVQ(length, word)
		a.MOVL(value, Mem{Base: a.load64(field(d, "dictionary_"+name)), Index: word, Scale: 4})
		a.INCQ(word)
		a.MOVQ(word, length)
	}
	a.JMP(LabelRef("next_phrase"))

	a.Label("collision")
	probes := a.load32(U32(maxProbes))
	a.Label("probe")
	a.DECL(probes.As32())
	a.JZ(LabelRef("phrase_done"))
	a.ADDL(U32(probeStep), place.As32())
	probe("add_entry")
	a.JNE(LabelRef("probe"))

	a.Label("found")
	a.MOVL(slot("index"), index.As32())
	a.Label("next_byte")
	a.INCQ(at)
	a.CMPQ(at, end)
	a.JAE(LabelRef("phrase_done"))
	a.MOVBLZX(Mem{Base: text, Index: at, Scale: 1}, word.As32())
	a.MOVQ(hash, place)
	a.SHRQ(U8(placeShift), place)
	a.ADDL(word.As32(), place.As32())
	a.ADDQ(word, hash)
	a.IMULQ(factor, hash)
	probe("add_entry")
	a.JEQ(LabelRef("found"))
	a.JMP(LabelRef("collision"))

	a.Label("add_entry")
	a.BTSQ(place, word)
	a.MOVL(index.As32(), slot("parent"))
	a.MOVL(phrasesAndOne, hash.As32())
	a.ADDL(U32(literals-1), hash.As32())
	a.MOVL(hash.As32(), slot("index"))
	a.SHRL(U8(6), place.As32())
	a.MOVQ(word, Mem{Base: taken, Index: place, Scale: 8})
	a.Label("phrase_done")
	push("indices", index.As32())
	push("starts", at.As32())
	a.CMPQ(word, field(d, "dictionary_lifetime"))
	a.JA(LabelRef("done"))

	a.Label("next_phrase")
	a.CMPQ(at, end)
	a.JAE(LabelRef("done"))
	a.MOVBLZX(Mem{Base: text, Index: at, Scale: 1}, index.As32())
	a.LEAQ(Mem{Base: index, Disp: 1}, hash)
	a.IMULQ(factor, hash)
	a.JMP(LabelRef("next_byte"))

	a.Label("done")
	a.Store(at, a.ReturnIndex(0))
	a.RET()
}
