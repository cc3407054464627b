//go:build !purego

package phasein

import "golang.org/x/sys/cpu"

var hasBMI2 = cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT && cpu.X86.HasLZCNT

func (t *treeTable) read(buffer []byte, offset uint64, values []uint32, n uint32, longest int) (int, uint64) {
	if !hasBMI2 || 2*longest > windowBits || offset/8+8 > uint64(len(buffer)) {
		return t.readGo(buffer, offset, values, n, longest)
	}
	// The assembly loads 8 bytes at each code's start, unchecked. This many codes
	// keep it within buffer, even if all are of the longest kind.
	count := min(len(values), 1+8*(len(buffer)-8-int(offset/8))/longest)
	return count, readTreesBMI2(t, buffer, offset, values[:count], n)
}

// readTreesBMI2 fills values, and returns the offset after them. Unlike readGo, it
// also reads codes in the last subtree. A window must hold two codes.
//
//go:noescape
func readTreesBMI2(t *treeTable, buffer []byte, offset uint64, values []uint32, n uint32) uint64
