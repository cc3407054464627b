package piece

import (
	"hash/crc32"
	"iter"
)

// Fix corrects one byte, by XOR with Flip.
type Fix struct {
	At   int
	Flip byte
}

// Fixes yields each change of one byte that gives payload the locator, a CRC-32. There is
// seldom more than one. The locator must differ from the payload's own.
func Fixes(payload []byte, locator uint32) iter.Seq[Fix] {
	return NewRewinder(crc32.IEEETable).Fixes(crc32.ChecksumIEEE(payload)^locator, len(payload))
}

// Rewinder runs a CRC's register backwards over zero bytes. A forward step is
// table[low byte] ^ register>>8, and the top byte of the result tells which
// entry that was. So element i is what undoes a step that left the top byte i.
type Rewinder [256]uint32

// NewRewinder returns the Rewinder of a CRC.
func NewRewinder(table *crc32.Table) *Rewinder {
	var r Rewinder
	for low, entry := range table {
		r[entry>>24] = entry<<8 | uint32(low)
	}
	return &r
}

// Fixes yields the single wrong bytes, in a message of length bytes, that explain
// the syndrome: the XOR of its computed and its stored CRC.
//
// A CRC is linear, so the syndrome is the register after the error alone: one
// byte, and then zeros to the message's end. Undoing the zeros one by one comes
// to a register that holds just that byte.
func (r *Rewinder) Fixes(syndrome uint32, length int) iter.Seq[Fix] {
	return func(yield func(Fix) bool) {
		register := syndrome
		for at := length - 1; at >= 0; at-- {
			register = register<<8 ^ r[register>>24]
			if register < 256 && !yield(Fix{at, byte(register)}) {
				return
			}
		}
	}
}
