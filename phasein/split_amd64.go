//go:build !purego

package phasein

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

func readSplitQuickly(heads, odd *Reader, values, sizes []uint32) int {
	done := 0
	if hasAVX2 {
		done = readSplitAVX2(heads, odd, values, sizes)
	}
	return done + readSplitGo(heads, odd, values[done:], sizes[done:])
}

// readSplitAVX2 is readSplitGo for eight codes at a time. It also stops at a
// size above 2^24, and leaves the last few codes.
//
//go:noescape
func readSplitAVX2(heads, odd *Reader, values, sizes []uint32) int
