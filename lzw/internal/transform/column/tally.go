package column

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// Tally counts how often each number occurs. The zero value is ready for Reset.
type Tally struct {
	Values []int64 // in the order in which they first came
	Counts []int
	limit  int
	slots  []uint16 // a hash table of 1 + places in Values
}

// Reset empties a Tally, which will then take so many different values, at most MaxPalette.
func (t *Tally) Reset(limit int) {
	t.limit = limit
	t.Values, t.Counts = memory.Scratch(t.Values, limit)[:0], memory.Scratch(t.Counts, limit)[:0]
	t.slots = memory.Scratch(t.slots, 4<<bits.Len(uint(max(limit, 1)-1)))
	clear(t.slots)
}

// Add counts a value, and returns its place. That is -1 if there is no room for it, or if values are made to collide.
func (t *Tally) Add(value int64) (place int) {
	const maxProbes = 24
	hash := (uint64(value) ^ uint64(value)>>29) * 0x9E3779B185EBCA87 >> 40
	for probe := range uint64(maxProbes) {
		slot := &t.slots[(hash+probe*probe)&uint64(len(t.slots)-1)]
		if *slot == 0 {
			if len(t.Values) == t.limit {
				break
			}
			t.Values, t.Counts = append(t.Values, value), append(t.Counts, 0)
			*slot = uint16(len(t.Values))
		}
		if place := int(*slot - 1); t.Values[place] == value {
			t.Counts[place]++
			return place
		}
	}
	return -1
}
