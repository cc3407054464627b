// Package phrase holds what several methods share: copying a phrase, checking
// how a payload begins and ends, and the tiers in which phrases are named.
package phrase

import (
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/phasein"
)

// The ways in which a payload's phrases can be wrong.
var (
	ErrCut      = fault.Corrupt("the payload ends too soon")
	ErrLeftOver = fault.Corrupt("the payload goes on after its last phrase")
	ErrTooShort = fault.Corrupt("the phrases are shorter than the stated size")
	ErrTooLong  = fault.Corrupt("the phrases are longer than the stated size")
	ErrIndex    = fault.Corrupt("an index is outside its alphabet")
)

// CountBits is the width of the phrase count that opens a version 1 payload.
const CountBits = 24

// Count returns the number of phrases in the version 1 payload of a block of
// size bytes. The number is checked, so it is safe to size a table by it.
func Count(payload []byte, size int) (int, error) {
	count := 1 + int(phasein.Window(payload, 0)>>(64-CountBits))
	switch {
	case count > size:
		return 0, ErrTooLong
	case count > 8*len(payload)-CountBits: // No phrase is shorter than a bit.
		return 0, ErrCut
	}
	return count, nil
}

// CheckEnd checks that payload ends at a bit offset, but for zero padding.
func CheckEnd(payload []byte, offset uint64) error {
	switch size := uint64(len(payload)); {
	case offset > 8*size:
		return ErrCut
	case offset+8 <= 8*size || phasein.Window(payload, offset) != 0:
		return ErrLeftOver
	}
	return nil
}

// Short is the most bytes that CopyShort copies.
const Short = 32

// CopyShort copies a phrase that is short and does not overlap its source. It
// always moves Short bytes, which is quicker than moving the right number. The
// next phrase overwrites the excess, or it falls in the text's spare capacity.
func CopyShort(text []byte, to, from uint32) {
	t, f := uint(to), uint(from)
	target, source := text[t:t+Short:t+Short], text[f:f+Short:f+Short]
	*(*[16]byte)(target) = [16]byte(source)
	*(*[16]byte)(target[16:]) = [16]byte(source[16:])
}

// Copy copies any phrase from an earlier place in text. One that overlaps its
// source repeats the bytes between from and to, which double with each step.
func Copy(text []byte, to, from, length uint32) {
	for end := to + length; to < end; {
		to += uint32(copy(text[to:end], text[from:to]))
	}
}
