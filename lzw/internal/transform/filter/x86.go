package filter

import (
	"encoding/binary"
	"math/bits"
)

const (
	call = 0xE8
	// An operand is relative to the instruction if its ModRM byte is 00rrr101.
	modRMMask, relativeModRM = 0xC7, 0x05
	// The opcodes 89, 8B, 8D and 8F (store, load, load address and pop) are 10001xx1.
	moveMask, move = 0xF9, 0x89

	eachByte = 0x0101010101010101
)

// convertX86 converts the four-byte operands of calls, and of moves that are
// relative to the instruction.
//
// It always skips the operand, converted or not, so no byte that it examines
// has been changed. That is why the same scan finds them all again.
func convertX86(code []byte, position, sign uint32) {
	for at := 0; at < len(code); {
		var found uint64
		if at+9 <= len(code) {
			found = operandStarts(binary.LittleEndian.Uint64(code[at:]), binary.LittleEndian.Uint64(code[at+1:]))
		} else {
			var last [9]byte
			copy(last[:], code[at:])
			found = operandStarts(binary.LittleEndian.Uint64(last[:]), binary.LittleEndian.Uint64(last[1:]))
		}
		if found == 0 {
			at += 8
			continue
		}
		at += bits.TrailingZeros64(found) / 8
		at += 2 - int(code[at]>>6&1)
		if at+4 > len(code) { // Bit 6 is set in a call.
			return
		}
		// Only near targets are converted, modulo 2^25, so that they stay near.
		if operand := binary.LittleEndian.Uint32(code[at:]); (operand+1<<24)>>25 == 0 {
			binary.LittleEndian.PutUint32(code[at:], uint32(int32((operand+sign*(position+uint32(at)))<<7)>>7))
		}
		at += 4
	}
}

// operandStarts tests eight bytes at once, given each one's successor in next.
// The lowest bit set in the result lies in the first byte that is a wanted opcode.
func operandStarts(word, next uint64) uint64 {
	calls := word ^ call*eachByte
	moves := (word&(moveMask*eachByte) ^ move*eachByte) | (next&(modRMMask*eachByte) ^ relativeModRM*eachByte)
	// Subtracting 1 sets the top bit of a byte that is zero.
	return ((calls-eachByte)&^calls | (moves-eachByte)&^moves) & (0x80 * eachByte)
}
