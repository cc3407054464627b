package huffman

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// round is how many symbols one load from each lane gives.
const round = lanes * perLoad

// safeRounds returns how many rounds stay inside the payload, however long the codewords are.
func safeRounds(payload []byte, offsets *[lanes]uint64) int {
	room := 8*int64(len(payload)) - 64 - int64(slices.Max(offsets[:]))
	return int(max(room, 0) / (perLoad * MaxLength))
}

// readRoundsGo fills symbols, a whole number of safe rounds, and moves the
// lanes' offsets on.
//
// It takes four lanes at a time, which is what the registers hold. A 1 is set
// below each lane's bits, and where it has got to tells how many were used.
func (t *table) readRoundsGo(payload []byte, offsets *[lanes]uint64, symbols []byte) {
	load := func(offset uint64) uint64 {
		return (binary.BigEndian.Uint64(payload[offset/8:offset/8+8]) | 1) << (offset % 8)
	}
	for ; len(symbols) >= round; symbols = symbols[round:] {
		for lane := 0; lane < lanes; lane += 4 {
			at, out := (*[4]uint64)(offsets[lane:]), (*[round - 4]byte)(symbols[lane:])
			a, b, c, d := load(at[0]), load(at[1]), load(at[2]), load(at[3])
			next := func(window uint64, i int) uint64 {
				found := t.find(window)
				out[i] = byte(found >> 8)
				return window << (found & 63)
			}
			a, b, c, d = next(a, 0), next(b, 1), next(c, 2), next(d, 3)
			a, b, c, d = next(a, 8), next(b, 9), next(c, 10), next(d, 11)
			a, b, c, d = next(a, 16), next(b, 17), next(c, 18), next(d, 19)
			a, b, c, d = next(a, 24), next(b, 25), next(c, 26), next(d, 27)
			a, b, c, d = next(a, 32), next(b, 33), next(c, 34), next(d, 35)
			at[0] = at[0]&^7 + uint64(bits.TrailingZeros64(a))
			at[1] = at[1]&^7 + uint64(bits.TrailingZeros64(b))
			at[2] = at[2]&^7 + uint64(bits.TrailingZeros64(c))
			at[3] = at[3]&^7 + uint64(bits.TrailingZeros64(d))
		}
	}
}
