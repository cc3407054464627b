package spec

import (
	"encoding/binary"
	"slices"
)

// signed returns the low w bits of v as a signed number.
func signed(v, w int) int {
	v &= 1<<w - 1
	if v >= 1<<(w-1) {
		v -= 1 << w
	}
	return v
}

// undoX86 undoes the x86 filter in a piece that lies start bytes into its block:
// format/prefix.md, section 6.
func undoX86(c counter, piece []byte, start int) {
	c.useIf(start > 0, "x86 in a later piece")
	for i := 0; len(piece)-i >= 5; {
		opcode := piece[i]
		switch {
		case opcode == 0xE8:
			i++
		case slices.Contains([]byte{0x89, 0x8B, 0x8D, 0x8F}, opcode) && piece[i+1]&0xC7 == 0x05:
			i += 2
		default:
			i++
			continue
		}
		if i+4 > len(piece) {
			c.use("x86 operand cut short", 0)
			return
		}
		c.useIf(i+4 == len(piece), "x86 operand at the end")
		if last := piece[i+3]; last == 0x00 || last == 0xFF {
			v := int(int32(binary.LittleEndian.Uint32(piece[i:]))) - (start + i)
			binary.LittleEndian.PutUint32(piece[i:], uint32(signed(v, 25)))
			c.use("x86 opcode", int(opcode))
			c.use("x86 last byte", int(last))
			c.useIf(signed(v, 25) != v, "x86 operand that wraps")
		} else {
			c.use("x86 operand left alone", 0)
		}
		i += 4
	}
}

// undoARM64 is like undoX86, for the ARM64 filter.
func undoARM64(c counter, piece []byte, start, alignment int) {
	c.use("ARM64 alignment", alignment)
	c.useIf(start%4 != 0, "ARM64 in a piece that starts within a word")
	for i := 0; i+4 <= len(piece); i++ {
		p := start + i
		if p%4 != alignment {
			continue
		}
		word := binary.LittleEndian.Uint32(piece[i:])
		switch {
		case word>>26 == 0b100101:
			const low = 1<<26 - 1
			c.use("ARM64 BL", 0)
			c.useIf(int(word&low) < p>>2, "ARM64 BL that wraps")
			word = word&^low | (word-uint32(p>>2))&low
		case word&0x9F000000 == 0x90000000:
			word = undoADRP(c, word, p)
		}
		binary.LittleEndian.PutUint32(piece[i:], word)
	}
}

func undoADRP(c counter, word uint32, p int) uint32 {
	const high, low = 1<<19 - 1, 1<<2 - 1 // the number's two fields, at bits 5 and 29
	page := signed(int(word>>5&high<<2|word>>29&low), 21)
	if slices.Contains([]int{-1<<17 - 1, -1 << 17, 1<<17 - 1, 1 << 17}, page) {
		c.use("ARM64 ADRP at the edge", page)
	}
	if page < -1<<17 || page >= 1<<17 {
		return word
	}
	page -= p >> 12
	c.useIf(signed(page, 18) != page, "ARM64 ADRP that wraps")
	v := uint32(signed(page, 18))
	return word&^(high<<5|low<<29) | v>>2&high<<5 | v&low<<29
}
