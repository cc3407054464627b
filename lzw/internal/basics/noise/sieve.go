package noise

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// Anchor is the byte at whose places noise is searched for repeats. A second copy of the same
// noise has the same anchors. Any value would do that is not special in the common formats.
const Anchor = 0x9D

// poolSize is how many bytes have their samples counted together.
const poolSize = 256 << 10

// Sieve finds the blocks that are noise from end to end, as most of a video's are.
// Those are best stored, without a method's tables and copies. The zero value is ready.
type Sieve struct {
	anchors []uint32 // the low half of a hash of the bytes at each, by its high bits
}

// Passes reports whether a block looks random throughout, and repeats nothing.
// Other data is as a rule turned away by the first sample.
func (s *Sieve) Passes(block []byte) bool {
	return LooksRandom(block) && !s.repeats(block)
}

// LooksRandom reports whether a block, of at least 256 KiB, looks random throughout. It may still repeat itself.
func LooksRandom(block []byte) bool {
	if len(block) < poolSize {
		return false
	}
	for at := 0; at < len(block); at += poolSize {
		if !isEven(block[min(at, len(block)-poolSize):][:poolSize]) {
			return false
		}
	}
	return true
}

// isEven reports whether every sample looks random, and all of them together are too even for a Huffman code.
func isEven(pool []byte) bool {
	const (
		// The step is odd, so that the samples drift over pages that each have a header.
		samples, step = 65, 4<<10 - 61
		counted       = samples * sampleSize
		// Random bytes have this many equal pairs, give or take 0.6 %.
		usualPairs = counted * (counted - 1) / 2 / 256
		mostPairs  = usualPairs * 103 / 100
	)
	var pooled [counted]byte
	for i := range samples {
		end := len(pool) - i*step
		if !Ends(pool[:end]) {
			return false
		}
		copy(pooled[i*sampleSize:], pool[end-sampleSize:end])
	}
	return equalPairs(pooled[:]) <= mostPairs
}

// repeats reports whether two anchors begin the same eight bytes.
func (s *Sieve) repeats(block []byte) bool {
	width := bits.Len(uint(len(block) / 256))
	s.anchors = memory.Scratch(s.anchors, 1<<width)
	clear(s.anchors)
	for {
		at := bytes.IndexByte(block, Anchor)
		if at < 0 || at+8 > len(block) {
			return false
		}
		hash := binary.BigEndian.Uint64(block[at:]) * 0x9E3779B97F4A7C15
		slot := &s.anchors[hash>>(64-width)]
		if *slot == uint32(hash) {
			return true
		}
		*slot, block = uint32(hash), block[at+1:]
	}
}
