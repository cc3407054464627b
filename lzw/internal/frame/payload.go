package frame

import (
	"encoding/binary"
	"hash/crc32"
	"iter"
)

// Mask copies a piece's payload from src to dst, and hides it or reveals it on
// the way. Without that, a plzw file stored inside a block would show its own
// records to a search for the next good block. dst may be src.
func Mask(dst, src []byte, checksum uint32) {
	key := uint64(checksum|0x01010101) * (1<<32 + 1)
	dst = dst[:len(src)]
	done := 0
	for ; done+64 <= len(src); done += 64 {
		to, from := (*[64]byte)(dst[done:done+64]), (*[64]byte)(src[done:done+64])
		binary.LittleEndian.PutUint64(to[0:], binary.LittleEndian.Uint64(from[0:])^key)
		binary.LittleEndian.PutUint64(to[8:], binary.LittleEndian.Uint64(from[8:])^key)
		binary.LittleEndian.PutUint64(to[16:], binary.LittleEndian.Uint64(from[16:])^key)
		binary.LittleEndian.PutUint64(to[24:], binary.LittleEndian.Uint64(from[24:])^key)
		binary.LittleEndian.PutUint64(to[32:], binary.LittleEndian.Uint64(from[32:])^key)
		binary.LittleEndian.PutUint64(to[40:], binary.LittleEndian.Uint64(from[40:])^key)
		binary.LittleEndian.PutUint64(to[48:], binary.LittleEndian.Uint64(from[48:])^key)
		binary.LittleEndian.PutUint64(to[56:], binary.LittleEndian.Uint64(from[56:])^key)
	}
	for i := done; i < len(src); i++ {
		dst[i] = src[i] ^ byte(key>>(i%4*8))
	}
}

// Locator returns the CRC of a masked payload, from which recovery can find one
// wrong byte. Its polynomial is not that of Checksum: a stored piece's checksum
// would otherwise confirm every repair, right or wrong.
func Locator(payload []byte) uint32 { return crc32.ChecksumIEEE(payload) }

// Fix corrects one byte, by XOR with Flip.
type Fix struct {
	At   int
	Flip byte
}

// Fixes yields each change of one byte that gives payload the locator. There is
// seldom more than one. The locator must differ from the payload's own.
func Fixes(payload []byte, locator uint32) iter.Seq[Fix] {
	return newRewinder(crc32.IEEETable).fixes(Locator(payload)^locator, len(payload))
}

// rewinder runs a CRC's register backwards over zero bytes. A forward step is
// table[low byte] ^ register>>8, and the top byte of the result tells which
// entry that was. So element i is what undoes a step that left the top byte i.
type rewinder [256]uint32

func newRewinder(table *crc32.Table) *rewinder {
	var r rewinder
	for low, entry := range table {
		r[entry>>24] = entry<<8 | uint32(low)
	}
	return &r
}

// fixes yields the single wrong bytes, in a message of length bytes, that explain
// the syndrome: the XOR of its computed and its stored CRC.
//
// A CRC is linear, so the syndrome is the register after the error alone: one
// byte, and then zeros to the message's end. Undoing the zeros one by one comes
// to a register that holds just that byte.
func (r *rewinder) fixes(syndrome uint32, length int) iter.Seq[Fix] {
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
