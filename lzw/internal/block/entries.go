package block

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/memory"
)

// entryMap tells, from where a phrase starts, its number and its length. It is
// a bitmap of the starts with running counts, small enough to stay in the cache.
type entryMap struct {
	words []entryWord
	count uint32
}

type entryWord struct {
	starts  uint32 // a bit for each of 32 positions
	through uint32 // how many phrases start in this word and before it
}

func (m *entryMap) reset(size int) {
	m.words, m.count = memory.Sized(m.words, size/32+2), 0
	clear(m.words)
}

// add notes the start of the next phrase.
func (m *entryMap) add(start uint32) {
	m.count++
	w := &m.words[start/32]
	w.starts, w.through = w.starts|1<<(start%32), m.count
}

// find returns the number and the length of the phrase at start, which must
// have ended. It stops counting the length once that has reached limit.
func (m *entryMap) find(start, limit uint32) (number, length uint32) {
	i := start / 32
	w := m.words[i]
	number = w.through - uint32(bits.OnesCount32(w.starts>>(start%32)))
	if later := (uint64(w.starts) | uint64(m.words[i+1].starts)<<32) >> (start % 32) >> 1; later != 0 {
		return number, 1 + uint32(bits.TrailingZeros64(later))
	}
	for i += 2; 32*i < start+limit; i++ {
		if starts := m.words[i].starts; starts != 0 {
			return number, 32*i + uint32(bits.TrailingZeros32(starts)) - start
		}
	}
	return number, limit
}
