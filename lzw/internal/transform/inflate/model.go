package inflate

import (
	"encoding/binary"
	"iter"
	"math/bits"
)

// The model cuts a text into tokens as zlib, gzip and their kin do. They chain the places whose next three
// bytes have the same hash, walk so many links of a chain, and take the nearest of the longest matches.

// effort is what one of their levels stands for.
type effort struct {
	// A greedy level takes each match at once, and leaves those longer than patience out of its chains.
	// The others first look one byte on for a longer match, unless this one has patience bytes.
	greedy   bool
	patience int
	good     int // to better a match this long, the others walk only a quarter of the links
	enough   int // a match this long ends the walk
	links    int
	// Go's compress/flate has zlib's levels 4 to 9, but goes by four bytes, and uses all of its window.
	// Knowing that saves 3 to 8 % on the zip files of Go's modules.
	likeGo bool
}

// efforts has zlib's levels, and then Go's. Level 0 foresees only literals.
var efforts = [...]effort{
	0: {greedy: true},
	1: {greedy: true, patience: 4, enough: 8, links: 4},
	2: {greedy: true, patience: 5, enough: 16, links: 8},
	3: {greedy: true, patience: 6, enough: 32, links: 32},
	4: {patience: 4, good: 4, enough: 16, links: 16},
	5: {patience: 16, good: 8, enough: 32, links: 32},
	6: {patience: 16, good: 8, enough: 128, links: 128},
	7: {patience: 32, good: 8, enough: 128, links: 256},
	8: {patience: 128, good: 32, enough: maxMatch, links: 1024},
	9: {patience: maxMatch, good: 32, enough: maxMatch, links: maxLinks},

	10: {patience: 4, good: maxMatch, enough: 16, links: 16, likeGo: true},
	11: {patience: 16, good: maxMatch, enough: 32, links: 32, likeGo: true},
	12: {patience: 16, good: maxMatch, enough: 128, links: 128, likeGo: true},
	13: {patience: 32, good: maxMatch, enough: 128, links: 256, likeGo: true},
	14: {patience: 128, good: maxMatch, enough: maxMatch, links: 1024, likeGo: true},
	15: {patience: maxMatch, good: maxMatch, enough: maxMatch, links: maxLinks, likeGo: true},
}

const (
	// maxLinks bounds every walk along a chain, and so the work for a token.
	maxLinks = 4096
	// zlib keeps so many bytes of its window for the text ahead.
	lookahead = maxMatch + minMatch + 1
	// A level that is not greedy takes no match of the least length from further than this.
	tooFar = 4096
	// maxHalvings is how often a zlib header may halve the window.
	maxHalvings = 6
)

// setting chooses a model: a level, below how often the window is halved.
type setting uint8

func newSetting(level, halvings int) setting { return setting(halvings<<4 | level) }
func (s setting) level() int                 { return int(s & 15) }
func (s setting) halvings() int              { return int(s >> 4) }

const (
	// longKey is the number of bytes that the second set of chains goes by. On gzip's files of
	// text, 5 and 6 were about equally fast, and 4 was slower.
	longKey = 5
	// enterAhead is how many places the chains take in at a time, where all places are entered.
	enterAhead = 4 << 10
	// noLink is beyond any window.
	noLink      = 1<<16 - 1
	modelMemory = 1 << 20
)

// chains links each place to the last one before it that has the same hash. The tables go by a
// place's lowest 16 bits, which is enough for a window and the places entered ahead of it.
type chains struct {
	latest  [1 << 15]uint32 // for each hash, a place plus the model's base
	back    [1 << 16]uint16 // the distance to the next link
	entered int             // the next place to enter
}

func (c *chains) enter(place int, stamp, hash uint32) (back uint16) {
	latest := &c.latest[hash%uint32(len(c.latest))]
	back = uint16(min(stamp-*latest, noLink))
	*latest, c.back[uint16(place)] = stamp, back
	return back
}

// model foresees the tokens of a stream.
type model struct {
	effort
	text     []byte // the block's, with piece.Slack
	start    int    // of the stream, or of as much as is known of it
	reach    int    // the greatest distance
	shortest int    // match
	pending  token  // the match that the last literal has made way for, or 0

	base  uint32 // rises with each stream, so that the chains need no clearing
	short chains
	// These only speed up the search. A rank counts the places before it in its short chain.
	long  chains
	ranks [1 << 16]uint16
}

// begin empties the chains, and starts on a stream at a place in the text.
func (m *model) begin(s setting, start int) {
	m.effort, m.reach = efforts[s.level()], windowSize>>s.halvings()-lookahead
	m.shortest, m.pending = minMatch, 0
	if m.likeGo {
		m.shortest, m.reach = minMatch+1, windowSize
	}
	stamp := m.base + uint32(m.short.entered) + noLink
	if stamp >= 1<<31 {
		m.short, m.long = chains{}, chains{}
		stamp = noLink
	}
	m.start, m.base = start, stamp-uint32(start)
	m.short.entered, m.long.entered = start, start
}

func load(text []byte, at int) uint64 { return binary.LittleEndian.Uint64(text[at : at+8]) }

func (m *model) shortHash(word uint64) uint32 {
	if m.likeGo {
		return uint32(word) * 0x9E3779B1 >> 17
	}
	return uint32(byte(word))<<10 ^ uint32(byte(word>>8))<<5 ^ uint32(byte(word>>16))
}

// enterShort is for a greedy level. It enters the places up to one that has minMatch bytes after it.
func (m *model) enterShort(last int) {
	for place := m.short.entered; place <= last; place++ {
		m.short.enter(place, m.base+uint32(place), m.shortHash(load(m.text, place)))
	}
	m.short.entered = max(m.short.entered, last+1)
}

// enterBoth is for the other levels. It enters the places up to one, and more, in a block that ends at blockEnd.
func (m *model) enterBoth(at, blockEnd int) {
	const multiplier = 0x9E3779B97F4A7C15
	text, base := m.text, m.base
	end := min(at+enterAhead, blockEnd-m.shortest+1)
	for place := max(m.short.entered, at-windowSize); place < end; place++ {
		back := m.short.enter(place, base+uint32(place), m.shortHash(load(text, place)))
		m.ranks[uint16(place)] = m.ranks[uint16(place)-back] + 1
	}
	m.short.entered = max(m.short.entered, end)
	end = min(end, blockEnd-longKey+1)
	for place := max(m.long.entered, at-windowSize); place < end; place++ {
		m.long.enter(place, base+uint32(place), uint32(load(text, place)<<(64-8*longKey)*multiplier>>49))
	}
	m.long.entered = max(m.long.entered, end)
}

// guess returns the token that the model expects at a place, in a block that ends at end. It also
// returns the match that it has found there, which it may have passed over, or else literal.
func (m *model) guess(at, end int) (expected, found token) {
	if at+m.shortest > end {
		return literal, literal
	}
	if m.greedy {
		m.enterShort(at)
		found = m.walk(at, end, minMatch-1, m.links)
		return found, found
	}
	if at+maxMatch >= m.long.entered {
		m.enterBoth(at, end)
	}
	found, m.pending = m.pending, 0
	if found == 0 {
		found = m.search(at, end, m.shortest-1)
	}
	if found == literal || found.length() == m.shortest && found.distance() > tooFar {
		return literal, literal
	}
	if found.length() < m.patience && at+1+found.length() < end {
		if next := m.search(at+1, end, found.length()); next != literal {
			m.pending = next
			return literal, found
		}
	}
	return found, found
}

// pass tells the model the true token at a place.
func (m *model) pass(at int, t token) {
	if m.greedy && t != literal && t.length() > m.patience {
		m.short.entered = at + t.length()
	}
}

// common returns the number of equal bytes from two places on, up to most.
func common(text []byte, from, at, most int) int {
	for length := 0; length < most; length += 8 {
		if differing := load(text, from+length) ^ load(text, at+length); differing != 0 {
			return min(length+bits.TrailingZeros64(differing)/8, most)
		}
	}
	return most
}

// walk is the plain search. It returns the best match of more than have bytes in so many links, or else literal.
func (m *model) walk(at, end, have, links int) token {
	text, most := m.text, min(maxMatch, end-at)
	enough := min(m.enough, most)
	best := literal
	// A stream's first byte is never matched, and only the first link may have the full reach.
	reach := min(m.reach, at-m.start-1)
	for distance := int(m.short.back[uint16(at)]); distance <= reach && links > 0; links-- {
		from := at - distance
		if text[from+have] == text[at+have] {
			if length := common(text, from, at, most); length > have {
				best, have = match(length, distance), length
				if length >= enough {
					break
				}
			}
		}
		distance += int(m.short.back[uint16(from)])
		reach = min(reach, m.reach-1)
	}
	return best
}

// search gives the same answer as walk, in far fewer steps. A longer match must also have the bytes at
// which the best so far ends and fails, so it follows the chain of those, which are seldom common.
// The ranks then tell whether walk would have come so far.
func (m *model) search(at, end, have int) token {
	links := m.links
	if have >= m.good {
		links /= 4
	}
	text, most := m.text, min(maxMatch, end-at)
	enough, reach := min(m.enough, most), min(m.reach, at-m.start-1)
	best := literal
	for steps := 2 * links; have < enough; {
		back, key := &m.short.back, at+have+1-m.shortest
		if have+1 >= longKey {
			back, key = &m.long.back, at+have+1-longKey
		}
		distance, length := 0, 0
		for length <= have {
			distance += int(back[uint16(key-distance)])
			if distance > reach {
				return best
			}
			steps--
			if steps < 0 {
				return max(best, m.walk(at, end, have, links)) // The bytes were common after all.
			}
			length = common(text, at-distance, at, most)
		}
		link := int(m.ranks[uint16(at)] - m.ranks[uint16(at-distance)])
		if link > links || distance == m.reach && link > 1 {
			break
		}
		best, have = match(length, distance), length
	}
	return best
}

// sources yields the matches of a length at a place, the nearest first, as far as the chain has them.
// Each has a number from 1, by which a correction names it, and a distance.
func (m *model) sources(at, length int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		if length < m.shortest {
			return
		}
		text, reach := m.text, min(windowSize, at-m.start)
		distance, number := int(m.short.back[uint16(at)]), 0
		for links := maxLinks; distance <= reach && links > 0; links-- {
			from := at - distance
			if text[from+length-1] == text[at+length-1] && common(text, from, at, length) == length {
				number++
				if !yield(number, distance) {
					return
				}
			}
			distance += int(m.short.back[uint16(from)])
		}
	}
}
