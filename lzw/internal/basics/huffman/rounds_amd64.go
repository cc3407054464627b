//go:build !purego

package huffman

import "golang.org/x/sys/cpu"

func (t *table) readRounds(payload []byte, offsets *[lanes]uint64, symbols []byte) {
	if cpu.X86.HasBMI1 && cpu.X86.HasBMI2 {
		readRoundsBMI2(t, payload, offsets, symbols)
	} else {
		t.readRoundsGo(payload, offsets, symbols)
	}
}

// readRoundsBMI2 is readRoundsGo with all eight lanes in registers.
//
//go:noescape
func readRoundsBMI2(t *table, payload []byte, offsets *[lanes]uint64, symbols []byte)
