package block

import "math/bits"

// prefixEncoder encodes by the prefix method, and by the context method, which
// differs only in its dictionary.
type prefixEncoder struct {
	data       []byte
	finder     finder
	dictionary dictionary
	section    sectionWriter
	prices     prices
	matches    [stride + 1]match
}

const (
	// stride is how many bytes are parsed between looks for noise.
	stride = 512
	// telltaleLength is a phrase too long to occur in noise by chance.
	telltaleLength = 6
)

func (e *prefixEncoder) encode(dst, data []byte, options Options) []byte {
	// Tables sized to the block keep small inputs cheap.
	sizeLog := bits.Len(uint(len(data)-1) | 255)
	slotLog := min(sizeLog+2, options.TableLog)
	e.data = data
	e.finder.reset(data, slotLog)
	e.dictionary.reset(data, options.Method, slotLog-2)
	e.section.begin(dst, len(data), true)
	e.prices.reset()

	for at, size := uint32(0), uint32(len(data)); at < size; {
		var longest uint32
		if end := min(at+stride, size); options.Lookahead > 0 {
			at, longest = e.parseAhead(at, end, uint32(options.Lookahead))
		} else {
			at, longest = e.parseGreedy(at, end)
		}
		if longest < telltaleLength {
			at = e.passNoise(at)
		}
	}
	return e.section.finish()
}

func (e *prefixEncoder) search(at uint32) search {
	return e.finder.begin(e.dictionary.context(at), at)
}

// parseGreedy takes the longest phrase each time, until it has passed end. It
// returns where it stopped, and the length of its longest phrase.
//
// Each phrase is emitted a few phrases late, while a search waits for memory.
func (e *prefixEncoder) parseGreedy(at, end uint32) (next, longest uint32) {
	const delay = 2
	d, matches, size := &e.dictionary, e.matches[:0], uint32(len(e.data))
	for next = at; next < end; {
		s := e.search(next)
		if len(matches) >= delay {
			m := matches[0]
			e.emit(at, m, d.describe(at, m))
			at, matches = at+m.length, matches[1:]
		}
		m, branch := e.finder.longest(s, size-next)
		e.finder.insert(branch, next)
		d.prefetch(m)
		matches = append(matches, m)
		next, longest = next+m.length, max(longest, m.length)
	}
	for _, m := range matches {
		e.emit(at, m, d.describe(at, m))
		at += m.length
	}
	return next, longest
}

// passNoise writes incompressible bytes as runs, which phrases would only
// lengthen. One phrase in each span keeps watch for noise that repeats.
func (e *prefixEncoder) passNoise(at uint32) uint32 {
	for next := at; ; next += noiseSpan {
		rest := e.data[next:]
		if len(rest) < noiseSpan || !isNoise((*[noiseSpan]byte)(rest)) {
			return e.emitRun(at, next)
		}
		place, _ := anchor((*[noiseSpan]byte)(rest))
		if next+place < at {
			continue
		}
		at = e.emitRun(at, next+place)
		var length uint32
		if at, length = e.parseGreedy(at, at+1); length >= telltaleLength {
			return at
		}
	}
}

// emitRun emits the bytes from at to end, if there are any, and returns the
// position after them.
func (e *prefixEncoder) emitRun(at, end uint32) uint32 {
	if end <= at {
		return at
	}
	e.emit(at, match{length: end - at}, phraseSymbol{tier: runTier, length: end - at})
	return end
}

func (e *prefixEncoder) emit(at uint32, m match, s phraseSymbol) {
	if s.length > 0 {
		if e.section.lengths.add(lengthCode(s.length)); s.tier == runTier {
			e.section.runs = append(e.section.runs, e.data[at:at+s.length])
		}
	}
	e.section.addPhrase(s.tier, s.tail)
	e.dictionary.add(at, m, s.tier)
}
