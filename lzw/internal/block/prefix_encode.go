package block

import (
	"math/bits"

	"github.com/plzw/plzw/phasein"
)

// prefixEncoder encodes by the prefix method, and by the context method, which
// differs only in having a pair of lists for each byte before a phrase.
type prefixEncoder struct {
	data    []byte
	finder  finder
	proven  provenMap
	counts  [256][2]uint32 // the sizes of each context's lists
	section sectionWriter
	prices  prices
}

const (
	// stride is how many bytes are parsed between looks for noise.
	stride = 256
	// telltaleLength is a phrase too long to occur in noise by chance.
	telltaleLength = 6
)

var SlotAdj, ProvAdj = 1, 2

func (e *prefixEncoder) encode(dst, data []byte, options Options) []byte {
	contextMask := byte(0)
	if options.Method == Context {
		contextMask = 0xff
	}
	sizeLog := bits.Len(uint(len(data) - 1))
	e.data = data
	e.finder.reset(data, max(sizeLog-SlotAdj, min(sizeLog+2, 17)), contextMask)
	e.proven.reset(max(sizeLog-ProvAdj, min(sizeLog, 15)))
	e.section.begin(dst, len(data), true)
	e.prices.reset()
	clear(e.counts[:])

	for at := 0; at < len(data); {
		var longest int
		if end := min(at+stride, len(data)); options.Lookahead > 0 {
			at, longest = e.parseAhead(at, end, options.Lookahead)
		} else {
			at, longest = e.parseGreedy(at, end)
		}
		if longest < telltaleLength {
			at = e.passNoise(at)
		}
	}
	return e.section.finish()
}

// parseGreedy takes the longest phrase each time, until it has passed end. It
// returns where it stopped, and the length of its longest phrase.
func (e *prefixEncoder) parseGreedy(at, end int) (next, longest int) {
	for at < end {
		m := e.finder.longest(at, len(e.data)-at)
		e.emit(at, m)
		at, longest = at+m.length, max(longest, m.length)
	}
	return at, longest
}

// passNoise writes incompressible bytes as runs, which phrases would only
// lengthen. One phrase in each span keeps watch for noise that repeats.
func (e *prefixEncoder) passNoise(at int) int {
	for next := at; ; next += noiseSpan {
		if next+noiseSpan > len(e.data) || !isNoise((*[noiseSpan]byte)(e.data[next:])) {
			return e.emitRun(at, next)
		}
		place, _ := anchor((*[noiseSpan]byte)(e.data[next:]))
		if next+place < at {
			continue
		}
		at = e.emitRun(at, next+place)
		var length int
		if at, length = e.parseGreedy(at, at+1); length >= telltaleLength {
			return at
		}
	}
}

// emitRun emits the bytes from at to end, if there are any, and returns the
// position after them.
func (e *prefixEncoder) emitRun(at, end int) int {
	if end <= at {
		return at
	}
	e.counts[e.finder.context(at)][entryList]++
	e.section.addRun(e.data[at:end])
	return end
}

// emit writes the phrase at a position, and adds it to the dictionary.
func (e *prefixEncoder) emit(at int, m match) {
	counts := &e.counts[e.finder.context(at)]
	key := e.provenKey(at, m)
	slot, found := e.proven.find(key)
	found = found && (m.entry != 0 || counts[provenList] < 4*provenLiterals)
	var tier uint8
	var tail phasein.Code
	switch {
	case found:
		tier, tail = ageCode(provenIndex(*slot), counts[provenList])
		tier = listTier(provenList, tier)
	case m.entry == 0:
		tier, tail = literalTier, phasein.Flat(uint32(e.data[at]), literals)
	default:
		tier, tail = ageCode(m.entry.index(), counts[entryList])
		tier = listTier(entryList, tier)
		e.section.addLength(uint32(m.length - m.entry.length()))
	}
	if !found && (m.entry != 0 || e.finder.contextMask != 0 && counts[provenList] < provenLiterals) {
		if key != unprovable {
			*slot = provenSlot(key, counts[provenList])
		}
		counts[provenList]++
	}
	if m.length < 1<<entryLengthBits && counts[entryList] < 1<<entryIndexBits {
		e.finder.insert(m.branch, makeEntry(at, m.length, counts[entryList]))
	}
	counts[entryList]++
	e.section.addPhrase(tier, tail)
}

// provenKey names a phrase by where its entry starts and its length, or a
// single byte by its context and value.
func (e *prefixEncoder) provenKey(at int, m match) provenKey {
	switch {
	case m.entry == 0:
		return makeProvenKey(int(e.finder.context(at))<<8|int(e.data[at]), 1)
	case m.length >= 1<<provenLengthBits:
		return unprovable
	}
	return makeProvenKey(m.entry.start(), m.length)
}
