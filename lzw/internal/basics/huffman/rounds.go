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
	type windows struct{ a, b, c, d uint64 } // Unlike an array, a struct stays in registers.
	load := func(offset uint64) uint64 {
		return (binary.BigEndian.Uint64(payload[offset/8:offset/8+8]) | 1) << (offset % 8)
	}
	for ; len(symbols) >= round; symbols = symbols[round:] {
		for lane := 0; lane < lanes; lane += 4 {
			at, out := (*[4]uint64)(offsets[lane:]), (*[round - 4]byte)(symbols[lane:])
			w := windows{load(at[0]), load(at[1]), load(at[2]), load(at[3])}
			next := func(window uint64, i int) uint64 {
				found := t.find(window)
				out[i] = byte(found >> 8)
				return window << (found & 63)
			}
			w = windows{next(w.a, 0), next(w.b, 1), next(w.c, 2), next(w.d, 3)}
			w = windows{next(w.a, 8), next(w.b, 9), next(w.c, 10), next(w.d, 11)}
			w = windows{next(w.a, 16), next(w.b, 17), next(w.c, 18), next(w.d, 19)}
			w = windows{next(w.a, 24), next(w.b, 25), next(w.c, 26), next(w.d, 27)}
			w = windows{next(w.a, 32), next(w.b, 33), next(w.c, 34), next(w.d, 35)}
			at[0] = at[0]&^7 + uint64(bits.TrailingZeros64(w.a))
			at[1] = at[1]&^7 + uint64(bits.TrailingZeros64(w.b))
			at[2] = at[2]&^7 + uint64(bits.TrailingZeros64(w.c))
			at[3] = at[3]&^7 + uint64(bits.TrailingZeros64(w.d))
		}
	}
}
