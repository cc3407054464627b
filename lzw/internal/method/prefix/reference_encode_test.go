package prefix

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// referenceEncoder is a plain encoder, written from docs/format/prefix.md. It
// takes the longest phrase of all, and uses only the built-in codes.
type referenceEncoder struct{ referenceLists }

// draft is a payload before it is packed, which tests may tamper with.
type draft struct {
	sequences  [sequenceCount][]int
	heads, odd string
}

func (e *referenceEncoder) parse(piece []byte) (d draft) {
	whole, run := slices.Concat(e.text, piece), 0
	for len(e.text) < len(whole) {
		tier, tail, found, length := e.longest(whole)
		if length < 2 {
			d.sequences[1] = append(d.sequences[1], int(whole[len(e.text)]))
			e.addLiteral(whole[len(e.text)])
			run++
			continue
		}
		d.sequences[0] = append(d.sequences[0], 64*min(run, 3)+tier)
		if run >= 3 {
			d.sequences[2] = append(d.sequences[2], run-3)
		}
		if tier < 3 {
			d.sequences[4] = append(d.sequences[4], length-1)
		} else {
			_, _, n := e.band(tier)
			code, k := spellFlat(tail, n), bits.Len(uint(n))-1
			d.heads, d.odd = d.heads+code[:k], d.odd+code[k:]
			if tier < 28 {
				d.sequences[3] = append(d.sequences[3], length-found.length)
			}
		}
		e.addPhrase(tier, len(e.text)-found.start, length)
		run = 0
	}
	return d
}

// longest tries every tier and tail. Of equally long phrases, it takes a resumed
// one if it can, and otherwise a proven one.
func (e *referenceEncoder) longest(whole []byte) (bestTier, bestTail int, best span, bestLength int) {
	at := len(e.text)
	try := func(tier, tail int, item span) {
		length := 0
		for item.start >= 0 && at+length < len(whole) && whole[item.start+length] == whole[at+length] &&
			(tier < 28 || length < item.length) {
			length++
		}
		if length >= item.length && length > bestLength {
			bestTier, bestTail, best, bestLength = tier, tail, item, length
		}
	}
	for tier, distance := range e.sources {
		try(tier, 0, span{at - distance, 1})
	}
	for tier := 52; tier >= 3; tier-- {
		list, youngest, size := e.band(tier)
		for tail := range size {
			try(tier, tail, list[len(list)-1-youngest-tail])
		}
	}
	return bestTier, bestTail, best, bestLength
}

// spell returns the payload's bits, without the padding and the odd bits.
func (d draft) spell() string {
	var out strings.Builder
	steps, extensions := len(d.sequences[0]), len(d.sequences[3])
	out.WriteString("1" + spellGolomb(steps, 2) + spellGolomb(len(d.sequences[1]), 3))
	out.WriteString(spellFlat(len(d.sequences[2]), steps+1) + spellFlat(extensions, steps+1))
	out.WriteString(spellFlat(len(d.sequences[4]), steps-extensions+1))
	var fresh referenceLists
	fresh.empty()
	for i, sequence := range d.sequences {
		if units := (len(sequence) + 1023) / 1024; units > 0 {
			out.WriteString(spellFlat(units-1, units) + "1")
		}
		if len(sequence) >= 256 {
			out.WriteString("0")
		}
		words, excesses := codewords(&fresh.codes[i]), ""
		for _, value := range sequence {
			out.WriteString(words[min(value, 255)])
			if i >= 2 && value >= 255 {
				excesses += spellGolomb(value-255, 7)
			}
		}
		out.WriteString(excesses)
	}
	return out.String() + spell(len(d.odd), bits.Len(uint(steps))) + d.heads
}

func (d draft) pack() []byte { return packBits(d.spell(), d.odd) }

// packBits turns binary digits into bytes, with the padding between two parts.
func packBits(front, back string) (payload []byte) {
	digits := front + strings.Repeat("0", -(len(front)+len(back))&7) + back
	for ; digits != ""; digits = digits[8:] {
		b, _ := strconv.ParseUint(digits[:8], 2, 8) // They are all digits.
		payload = append(payload, byte(b))
	}
	return payload
}

func spellFlat(value, n int) string {
	k := bits.Len(uint(n)) - 1
	if shortCodes := 2<<k - n; value >= shortCodes {
		return spell(value+shortCodes, k+1)
	}
	return spell(value, k)
}

func spellGolomb(value, order int) string {
	return spell(value+1<<order, 2*bits.Len(uint(value+1<<order))-1-order)
}
