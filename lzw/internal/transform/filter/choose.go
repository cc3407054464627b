package filter

import (
	"bytes"
	"encoding/binary"

	"github.com/plzw/plzw/lzw/internal/basics/noise"
)

const (
	// minSize is the least code in which enough calls can share a target.
	minSize = 1 << 10
	// maxSamples bounds the work on data that is full of one opcode.
	maxSamples = 8192
)

// Choose returns the filter that suits data, which starts at position in its block.
//
// It goes by the effect and not by looks: a filter is chosen only if clearly
// more calls would repeat with it than without. So it leaves alone other data
// that has the same opcodes, and object files whose calls are not yet linked.
func Choose(data []byte, position int) Filter {
	if len(data) < minSize || noise.Fills(data) {
		return None
	}
	var votes [ARM64 + 4]int
	var seen repeats
	forEach(data, call, func(at int) {
		if at+5 > len(data) {
			return
		}
		if distance := binary.LittleEndian.Uint32(data[at+1:]); (distance+1<<24)>>25 == 0 {
			votes[X86] += seen.gain(distance, uint32(at))
		}
	})
	// These are the last bytes of a BL to a near target, forwards and backwards.
	for _, opcode := range [...]byte{branchOpcode << 2, branchOpcode<<2 | 3} {
		forEach(data, opcode, func(at int) {
			at -= 3
			if at >= 0 {
				word := binary.LittleEndian.Uint32(data[at:])
				votes[ARM64+Filter((position+at)%4)] += seen.gain(uint32(int32(word<<6)>>6), uint32(at/4))
			}
		})
	}
	best := None
	votes[None] = 8 + len(data)/4096
	for f, count := range votes {
		if count > votes[best] {
			best = Filter(f)
		}
	}
	return best
}

// forEach visits the places in data that hold b, up to maxSamples of them.
func forEach(data []byte, b byte, visit func(at int)) {
	for at, left := 0, maxSamples; left > 0; at, left = at+1, left-1 {
		next := bytes.IndexByte(data[at:], b)
		if next < 0 {
			return
		}
		at += next
		visit(at)
	}
}

// repeats remembers recent distances and targets, by their hashes.
type repeats struct{ distances, targets [1024]uint32 }

// gain returns 1 if only a call's target has been seen before, and -1 if only its distance has.
func (r *repeats) gain(distance, position uint32) int {
	return recall(&r.targets, distance+position) - recall(&r.distances, distance)
}

func recall(seen *[1024]uint32, value uint32) int {
	slot := &seen[value*0x9E3779B1>>22]
	if *slot == value {
		return 1
	}
	*slot = value
	return 0
}
