package filter

import "encoding/binary"

const (
	// BL, a call, is 100101 and a distance of 26 bits, counted in instructions.
	branchOpcode, branchMask = 0b100101, 1<<26 - 1
	// ADRP loads the address of a page of 4 KiB. It is 1ll10000, 19 high bits of
	// a distance in pages and 5 of a register, where ll are the distance's low bits.
	pageMask, pageOpcode = 0x9F000000, 0x90000000
)

// convertARM64 converts the BL and ADRP instructions in code, which starts with
// a whole instruction. Their opcodes do not change.
func convertARM64(code []byte, position, sign uint32) {
	for ; len(code) >= 4; code, position = code[4:], position+4 {
		switch word := binary.LittleEndian.Uint32(code); {
		case word>>26 == branchOpcode:
			binary.LittleEndian.PutUint32(code, word&^branchMask|(word+sign*(position>>2))&branchMask)
		case word&pageMask == pageOpcode:
			// Only near pages are converted, modulo 2^18, so that they stay near.
			if pages := word>>29&3 | word>>3&(1<<21-4); (pages+1<<17)&(1<<21-1<<18) == 0 {
				pages = uint32(int32((pages+sign*(position>>12))<<14) >> 14)
				binary.LittleEndian.PutUint32(code, word&(pageMask|31)|pages&3<<29|pages&(1<<21-4)<<3)
			}
		}
	}
}
