package frame

import (
	"encoding/binary"
	"hash/crc32"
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
	for ; done+8 <= len(src); done += 8 {
		binary.LittleEndian.PutUint64(dst[done:], binary.LittleEndian.Uint64(src[done:])^key)
	}
	for i := done; i < len(src); i++ {
		dst[i] = src[i] ^ byte(key>>(i%4*8))
	}
}

// Locator returns the CRC of a masked payload, from which recovery can find one
// wrong byte. Its polynomial is not that of Checksum: a stored piece's checksum
// would otherwise confirm every repair, right or wrong.
func Locator(payload []byte) uint32 { return crc32.ChecksumIEEE(payload) }
