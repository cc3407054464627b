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
	var places opcodePlaces
	end := 0 // of the last operand
	for first := 0; first < len(code); {
		stretch := code[first:]
		if len(stretch) <= lineSize {
			var last [lineSize + 1]byte
			copy(last[:], stretch)
			stretch = last[:]
		}
		lines := min(len(stretch)-1, stretchSize) / lineSize
		for _, place := range places[:places.list(stretch, lines)] {
			at := first + int(place)
			if at < end {
				continue
			}
			at += 2 - int(code[at]>>6&1) // Bit 6 is set in a call.
			end = at + 4
			if end > len(code) {
				return
			}
			// Only near targets are converted, modulo 2^25, so that they stay near.
			operand := binary.LittleEndian.Uint32(code[at:end])
			converted := uint32(int32((operand+sign*(position+uint32(at)))<<7) >> 7)
			if (operand+1<<24)>>25 == 0 {
				operand = converted
			}
			binary.LittleEndian.PutUint32(code[at:end], operand)
		}
		first += lines * lineSize
	}
}

// The opcodes of a stretch are listed first, a line at a time, so that the scan seldom branches on what it finds.
const lineSize, stretchSize = 64, 1024

// opcodePlaces has room for a stretch's opcodes, and for four more.
type opcodePlaces [stretchSize + 4]uint16

// listGo lists the opcodes in code's first lines, which have a byte after them, and returns their number.
func (p *opcodePlaces) listGo(code []byte, lines int) (count int) {
	for first := 0; first < lines*lineSize; first += lineSize {
		for found := findOpcodes((*[lineSize + 1]byte)(code[first:])); found != 0; found &= found - 1 {
			p[count] = uint16(first + bits.TrailingZeros64(found))
			count++
		}
	}
	return count
}

// findOpcodes returns a bit for each byte of a line that is a wanted opcode. It tests eight at once.
func findOpcodes(line *[lineSize + 1]byte) (found uint64) {
	const low, gather = 0x7F * eachByte, 0x0002040810204081
	for at := 0; at <= lineSize-8; at += 8 {
		word, next := binary.LittleEndian.Uint64(line[at:]), binary.LittleEndian.Uint64(line[at+1:])
		calls := word ^ call*eachByte
		moves := (word&(moveMask*eachByte) ^ move*eachByte) | (next&(modRMMask*eachByte) ^ relativeModRM*eachByte)
		// The sum carries into the top bit of a byte that is not zero. The product brings the top bits together.
		neither := (calls&low + low | calls) & (moves&low + low | moves)
		found = found>>8 | ^(neither|low)*gather&(0xFF<<56)
	}
	return found
}
