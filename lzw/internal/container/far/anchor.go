package far

import (
	"bytes"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/noise"
)

// An anchor is a place where the hash of the bytes before it is small. So the content chooses the
// anchors, and a repeat has them where its source has. Only anchors are entered and looked up.

const (
	// hashed is how many bytes are under the hash. Each step shifts it, so that older ones drop out.
	hashed    = 32
	hashShift = 64 / hashed
	// minSpacing bounds the work where every place would be an anchor, as in a run of one byte.
	minSpacing = 4
)

// gears gives each byte a random number.
type gears [256]uint64

func (g *gears) fill() {
	for i := range g {
		// This is the output function of SplitMix64.
		x := uint64(i+1) * 0x9E3779B97F4A7C15
		x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
		x = (x ^ x>>27) * 0x94D049BB133111EB
		g[i] = x ^ x>>31
	}
}

// anchor is a place in a text, after the bytes that gave its hash.
type anchor struct {
	at   int
	hash uint64
}

// scan appends the anchors of a text whose hashes are below a threshold.
func (g *gears) scan(anchors []anchor, text []byte, threshold uint64) []anchor {
	// A run of one byte, such as a hole in a disk image, would most likely have none, and so fill the window.
	if len(text) >= alwaysPays && bytes.Equal(text[1:], text[:len(text)-1]) {
		return append(anchors, anchor{hashed, uint64(text[0])})
	}
	allowed := hashed
	for a := g.next(text, anchor{}, threshold); a.at <= len(text); a = g.next(text, a, threshold) {
		if a.at >= allowed {
			anchors, allowed = append(anchors, a), a.at+minSpacing
		}
	}
	return anchors
}

// next returns the anchor after a, or one beyond the text. On its own, the loop keeps all in registers.
//
//go:noinline
func (g *gears) next(text []byte, a anchor, threshold uint64) anchor {
	hash := a.hash
	for at := uint(a.at); at < uint(len(text)); at++ {
		hash = hash<<hashShift + g[text[at]]
		if hash < threshold {
			return anchor{int(at) + 1, hash}
		}
	}
	return anchor{at: len(text) + 1}
}

// skim is scan for noise, whose repeats are long. It tries only the places after one
// value of a byte, and so finds one in 256 of the anchors, in a tenth of the time.
func (g *gears) skim(anchors []anchor, text []byte, threshold uint64) []anchor {
	for at := hashed; ; {
		ahead := bytes.IndexByte(text[at:], noise.Anchor)
		if ahead < 0 {
			return anchors
		}
		at += ahead + 1
		var hash uint64
		for _, b := range text[at-hashed : at] {
			hash = hash<<hashShift + g[b]
		}
		if hash < threshold {
			anchors = append(anchors, anchor{at, hash})
		}
	}
}

// table remembers the latest anchor for each hash. An element has its place in the low placeBits,
// and above those more bits of the hash, which spare most false candidates a look at the source.
type table struct {
	slots     []uint64
	shift     int
	threshold uint64
}

const placeBits = 44

// reset empties the table, and sizes it for the anchors of size bytes, about spacing apart.
func (t *table) reset(size int64, spacing int) {
	count := slotsFor(size, spacing)
	t.slots, t.shift = memory.Sized(t.slots, count), 64-bits.TrailingZeros(uint(count))
	t.threshold = ^uint64(0) / uint64(max(int64(spacing), size/int64(count)))
	clear(t.slots)
}

// maxSlots bounds a table's memory. More bytes than it is enough for get fewer anchors.
const maxSlots = 1 << 23

func slotsFor(size int64, spacing int) int {
	return 1 << bits.Len64(uint64(min(size/int64(spacing), maxSlots-1)))
}

func (t *table) slot(hash uint64) (slot *uint64, check uint64) {
	mixed := (hash ^ hash>>29) * 0x9E3779B97F4A7C15
	return &t.slots[mixed>>t.shift], (mixed>>16 | 1) << placeBits
}

func (t *table) prefetch(hash uint64) {
	slot, _ := t.slot(hash)
	memory.Prefetch(slot, slot)
}

func (t *table) enter(hash uint64, place int64) {
	slot, check := t.slot(hash)
	*slot = check | uint64(place)%(1<<placeBits)
}

// find returns the latest place up to the given one that was entered with the hash, or -1.
func (t *table) find(hash uint64, upTo int64) int64 {
	slot, check := t.slot(hash)
	if (*slot^check)>>placeBits != 0 {
		return -1
	}
	return upTo - int64((uint64(upTo)-*slot)%(1<<placeBits))
}
