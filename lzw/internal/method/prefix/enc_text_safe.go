//go:build !(amd64 || arm64) || purego

package prefix

import "encoding/binary"

// text is a block's bytes.
type text []byte

func textOf(bytes []byte) text { return bytes }

// word returns eight bytes, the first in the low bits.
func (t text) word(at uint32) uint64 {
	i := uint(at)
	return binary.LittleEndian.Uint64(t[i : i+8 : i+8])
}

func (t text) slice(at, size uint32) []byte { return t[at : at+size] }
