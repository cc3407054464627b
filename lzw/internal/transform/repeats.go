package transform

import (
	"bytes"
	"encoding/binary"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// The history does not hold a span as it was, so the dictionary cannot find it again: a sound that a tar
// holds twice, say. A span may therefore repeat earlier original bytes of its block.

const (
	minRepeat = 8 << 10
	// An anchor is entered at every anchorStep bytes. At every lookStep, so many places in a row are looked up.
	anchorStep, lookStep = 256, 16 << 10
	anchorSize           = 64
)

// repeat is a stretch of a block that is the same as one so many bytes before it.
type repeat struct{ from, to, distance int }

// repeatFinder finds long repeats by a few of their places.
type repeatFinder struct {
	anchors *[1 << 15]uint32 // places in the block, by the hash of the bytes there, of which the top byte holds more
	entered int              // how much of the block has anchors
}

func (f *repeatFinder) reset() {
	if f.entered > 0 {
		clear(f.anchors[:])
		f.entered = 0
	}
}

func (f *repeatFinder) slot(block []byte, at int) (slot *uint32, tag uint32) {
	anchor, hash := (*[anchorSize]byte)(block[at:]), uint64(0)
	for _, at := range [...]int{0, 19, 37, 56} {
		hash = (hash + binary.LittleEndian.Uint64(anchor[at:])) * 0x9E3779B185EBCA87
	}
	return &f.anchors[hash>>49], uint32(hash>>40) << 24
}

// next returns the first repeat from a place to the block's end, or else an empty one at that end.
func (f *repeatFinder) next(block []byte, from int) repeat {
	for look := from + minRepeat/2; look+anchorStep+anchorSize <= len(block); look += lookStep {
		if f.anchors == nil {
			f.anchors = new([1 << 15]uint32)
		}
		for ; f.entered < look; f.entered += anchorStep {
			slot, tag := f.slot(block, f.entered)
			*slot = tag | uint32(f.entered)
		}
		// Short repeats are common, so only a few are measured.
		for at, tries := look, 4; at < look+anchorStep && tries > 0; at++ {
			slot, tag := f.slot(block, at)
			earlier := int(min(*slot^tag, piece.MaxBlockSize))
			if earlier == 0 || earlier >= at || [anchorSize]byte(block[at:]) != [anchorSize]byte(block[earlier:]) {
				continue
			}
			// A blank stretch costs next to nothing where it is.
			if bytes.Equal(block[at:at+anchorSize-8], block[at+8:at+anchorSize]) {
				continue
			}
			r := repeat{at, at + memory.CommonPrefix(block[earlier:], block[at:]), at - earlier}
			for r.from > max(from, r.distance) && block[r.from-1] == block[r.from-1-r.distance] {
				r.from--
			}
			if r.to-r.from >= minRepeat {
				return r
			}
			tries--
		}
	}
	return repeat{from: len(block), to: len(block)}
}
