//go:build (amd64 || arm64) && !purego

package prefix

import "unsafe"

// text is a block's bytes, read without bounds checks. The parsers read only
// before the end of their piece, or in the padding after it.
type text struct{ first unsafe.Pointer }

func textOf(bytes []byte) text { return text{unsafe.Pointer(unsafe.SliceData(bytes))} }

// word returns eight bytes, the first in the low bits.
func (t text) word(at uint32) uint64 { return *(*uint64)(unsafe.Add(t.first, at)) }

func (t text) slice(at, size uint32) []byte {
	return unsafe.Slice((*byte)(unsafe.Add(t.first, at)), size)
}
