// Package filter makes machine code repeat itself, by a transform known as BCJ.
//
// A call holds the distance to its target, so no two calls to one function look
// alike. A filter adds each such instruction's own position, which gives them
// all the same bytes. Every filter can be undone on any bytes at all.
package filter

// Filter is a transform for one instruction set.
type Filter uint8

// The filters. ARM64 + n is for instructions that start at n modulo 4.
const (
	None Filter = iota
	X86
	ARM64
)

// Apply makes the targets in code absolute. code starts at position in its block.
func (f Filter) Apply(code []byte, position int) { f.convert(code, uint32(position), 1) }

// Undo reverses Apply.
func (f Filter) Undo(code []byte, position int) { f.convert(code, uint32(position), ^uint32(0)) }

// convert adds sign, 1 or -1, times each instruction's position to its target.
func (f Filter) convert(code []byte, position, sign uint32) {
	switch f {
	case None:
	case X86:
		convertX86(code, position, sign)
	default:
		skip := (uint32(f-ARM64) - position) % 4
		convertARM64(code[min(int(skip), len(code)):], position+skip, sign)
	}
}
