//go:build !amd64 || purego

package phasein

func readSplitQuickly(heads, odd *Reader, values, sizes []uint32) int {
	return readSplitGo(heads, odd, values, sizes)
}

func writeSplitQuickly(_, _ *packer, _, _ []byte, _, _ []uint32) int { return 0 }
