package preset

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// recentLog sizes the table of a block's own places.
const recentLog = 13

// finder looks for phrases in the dictionary, and in the block so far.
type finder struct {
	tables *encodingTables
	block  []byte
	end    uint32 // of the piece
	hops   int
	// recent holds the latest place for each hash of four bytes, plus base. Each block raises base
	// above all the old values, so that the table need not be cleared.
	recent [1 << recentLog]uint32
	base   uint32
	found  [4 + entryTries]offer
}

func (f *finder) beginBlock() {
	if f.base > math.MaxUint32-2*MaxText {
		clear(f.recent[:])
		f.base = 0
	}
	f.base += MaxText
}

// remember enters a place of the block, and returns the last one that had its hash, or a later one if none did.
func (f *finder) remember(at uint32) uint32 {
	if at+4 > f.end {
		return at // The bytes after the piece must not matter.
	}
	slot := f.slot(f.block[at:])
	last := *slot - f.base
	*slot = f.base + at
	return last
}

func (f *finder) slot(bytes []byte) *uint32 {
	return &f.recent[binary.LittleEndian.Uint32(bytes)*(multiplier>>32|1)>>(32-recentLog)]
}

// rememberTail enters the last places of a phrase that were not searched.
func (f *finder) rememberTail(start, end uint32) {
	const most = 16
	at := max(start+1, end-min(end, most))
	for rest, place := f.block[at:min(end+3, f.end)], f.base+at; len(rest) >= 4; rest, place = rest[1:], place+1 {
		*f.slot(rest) = place
	}
}

// resumable returns how many bytes at a place repeat those at a distance, or 0 if fewer than two do.
func (f *finder) resumable(at, distance uint32) uint32 {
	source, from := f.block, at-distance
	limit := f.end - at
	if distance > at {
		source, from = f.tables.text, from+uint32(len(f.tables.text))
		limit = min(limit, distance-at)
		if from >= uint32(len(source)) {
			return 0
		}
	}
	if uint16(word(source, from)^word(f.block, at)) != 0 || limit < 2 {
		return 0
	}
	return matchLength(source, from, f.block, at, limit)
}

func (s *spelling) bits(symbol uint8) int32 { return int32(s[symbol].length()) }

// price returns the bits of a symbol in a code, and of its tail.
func (s *spelling) price(c tierCost) int32 { return s.bits(c.symbol) + int32(c.tailBits) }

// offer is a phrase that the bytes at some place could be, and its price in bits.
type offer struct {
	Step
	price int32
}

// entryTries is how many of the entries that match at a place are offered, from the longest down.
const entryTries = 3

// offers returns the longest phrase of each kind at a place, though perhaps not one that is shorter than
// wanted. They are valid until the next call.
func (f *finder) offers(at, wanted uint32, c *context, code *spelling) []offer {
	t, found := f.tables, f.found[:0]
	add := func(kind Kind, from, length uint32, sourcePrice int32) {
		price := code.price(t.lengthCost(kind, length)) + sourcePrice
		found = append(found, offer{Step{Kind: kind, From: from, Length: length}, price})
	}
	place, last := uint32(len(t.text))+at, f.remember(at)
	t.prefetch(f.block, at+1)
	if from, length := t.longest(f.block, at, f.end, wanted, f.hops); length >= shapes[Excerpt].least {
		add(Excerpt, from, length, f.excerptPrice())
		for number := t.entryWithin(from, length); number > 0 && len(found) <= entryTries; number = t.shorter[number] {
			e := t.entries[number-1]
			whole := Step{Kind: Whole, From: e.Start, Length: uint32(e.Length), Entry: number - 1}
			found = append(found, offer{whole, code.price(t.entryCosts[number-1])})
		}
	}
	if last < at {
		if length := matchLength(f.block, last, f.block, at, f.end-at); length >= shapes[Repeat].least {
			add(Repeat, place-at+last, length, f.distancePrice(at-last, at))
		}
	}
	if length := f.resumable(at, c.latest); length > 0 {
		add(ResumeLatest, place-c.latest, length, 0)
	}
	if length := f.resumable(at, c.earlier); length > 0 {
		add(ResumeEarlier, place-c.earlier, length, 0)
	}
	return found
}

// excerptPrice returns about the bits that say where an excerpt starts.
func (f *finder) excerptPrice() int32 { return int32(bits.Len(uint(len(f.tables.text)))) }

// distancePrice returns about the bits that say where a repeat starts.
func (f *finder) distancePrice(distance, at uint32) int32 {
	number := BandOf(distance, at) % Bands
	return int32(f.tables.bands[number].length()) + int32(bits.Len32(at>>number>>1))
}
