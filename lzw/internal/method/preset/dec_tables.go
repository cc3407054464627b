package preset

import (
	"math/bits"
	"slices"
)

// lookup decodes a Huffman code from as many bits as its longest codeword has.
type lookup struct {
	// A cell is a symbol above the length of its codeword, which takes the low six bits. The
	// cells past 2^longest are another lookup's.
	cells *[codeSpace]uint16
	shift uint8
}

func (c *Code) longest() uint8 { return max(slices.Max(c[:]), 1) }

// lookup takes its cells from the start of free, and returns the rest.
func (c *Code) lookup(free []uint16) (lookup, []uint16) {
	longest := c.longest()
	l := lookup{(*[codeSpace]uint16)(free), 64 - longest}
	l.cells[0], l.cells[1] = Escape<<6, Escape<<6
	for symbol, word := range c.codewords() {
		if spare := uint(longest) - word.length(); word != 0 {
			cells := l.cells[word.bits()<<spare:][:1<<spare]
			for i := range cells {
				cells[i] = uint16(symbol)<<6 | uint16(word.length())
			}
		}
	}
	return l, free[1<<longest:]
}

// decode returns the symbol whose codeword begins a window of bits, and that codeword's length.
func (l *lookup) decode(window uint64) (symbol uint32, length uint64) {
	cell := l.cells[window>>(l.shift&63)%codeSpace]
	return uint32(cell >> 6), uint64(cell & 63)
}

// flat is the flat phase-in code over an alphabet that never changes, with its sums done in advance.
type flat struct {
	shortCodes uint32
	short      uint8 // their length
}

func flatOver(n uint32) flat {
	k := bits.Len32(n >> 1)
	return flat{2<<k - n, uint8(k)}
}

// decode is phasein.DecodeFlat.
func (f flat) decode(window uint64) (value uint32, length uint64) {
	longCode, shortCodes := int64(window>>((f.short^63)&63)), int64(f.shortCodes)
	return uint32(max(longCode>>1, longCode-shortCodes)), uint64(f.short) + uint64(2*shortCodes-1-longCode)>>63
}

// tierReader says how to read the rest of a step. The tail is added to its length, or else to its entry.
type tierReader struct {
	tail, start        flat
	length, lengthMask uint32
	entry              uint32 // counted from 1
	kind               Kind   // Whole for an Excerpt too
}

// emptyTier is the kind of a tier past the last entry.
const emptyTier = kindCount

type decodingTables struct {
	tiers                  [256]tierReader
	entries                []Entry // after an empty one
	states                 [][Uses]lookup
	steps, literals, bands lookup
}

func (d *Dictionary) newDecodingTables() *decodingTables {
	t := &decodingTables{
		states: make([][Uses]lookup, len(d.States)), entries: append([]Entry{{State: KeepState}}, d.Entries...),
	}
	for symbol, each := range &d.tiers {
		r := tierReader{tail: flatOver(max(each.size, 1)), start: flatOver(1), kind: each.kind}
		switch {
		case each.size == 0:
			r.kind = emptyTier
		case each.kind == Whole:
			r.entry = 1 + each.first
		default:
			r.length, r.lengthMask = each.first, ^uint32(0)
		}
		if each.kind == Excerpt {
			r.kind, r.start = Whole, flatOver(uint32(len(d.Text)))
		}
		t.tiers[symbol] = r
	}
	size := 4 * codeSpace // for the three full codes, and for the last lookup's view
	for i := range d.States {
		for use := range Uses {
			size += 1 << d.States[i][use].longest()
		}
	}
	free := make([]uint16, size)
	t.steps, free = d.BaseSteps.lookup(free)
	t.literals, free = d.BaseLiterals.lookup(free)
	t.bands, free = d.Bands.lookup(free)
	for i := range d.States {
		for use := range Uses {
			t.states[i][use], free = d.States[i][use].lookup(free)
		}
	}
	return t
}
