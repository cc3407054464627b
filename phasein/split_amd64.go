//go:build !purego

package phasein

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT && cpu.X86.HasBMI2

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

func writeSplitQuickly(heads, odds *packer, buffer, oddBuffer []byte, values, sizes []uint32) int {
	if !hasAVX2 {
		return 0
	}
	return writeSplitAVX2(heads, odds, buffer, oddBuffer, values, sizes)
}

// writeSplitAVX2 writes eight codes at a time, and returns their number. It stops at a
// size above 2^24 or a value outside its alphabet, and leaves the last few codes.
//
//go:noescape
func writeSplitAVX2(heads, odds *packer, buffer, oddBuffer []byte, values, sizes []uint32) int
