package inflate

import (
	"math"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// rebuilder makes a piece's original bytes from its text and its recipe, which it does not trust.
type rebuilder struct {
	cursor
	model    model
	hasModel bool // there is a segment to carry on from
	out      bitWriter
	size     int // of the piece
	tokens   []token
	// untilWrong counts down to the next correction. It is 0 if the segment has no more.
	untilWrong int
	scratch    codeTable
}

// rebuild fills original, which has piece.Slack, and reports whether the recipe was sound.
// The piece's text is the end of history.
func (r *rebuilder) rebuild(original, history []byte, l *layout, from *recipe) bool {
	r.cursor = cursor{rest: *from}
	r.out, r.size = bitWriter{buffer: original[:len(original)+piece.Slack]}, len(original)
	start := len(history) - l.text
	plain := history[start+l.plainAt:][:l.plain]
	// The segments have the text on both sides of the plain bytes.
	at, end := start+l.skipped, start+l.plainAt
	for i := 0; i < l.segments && !r.faulty; i++ {
		gap := r.number(sizes, len(plain))
		r.putBytes(plain[:gap])
		plain = plain[gap:]
		if at == end && end < len(history) {
			at, end = end+l.plain, len(history)
		}
		if i == 0 {
			at = r.rebuildSegment(history[:end], at, l.window, l.lead)
		} else {
			at = r.rebuildSegment(history[:end], at, 0, 0)
		}
	}
	r.putBytes(plain)
	usedUp := at == len(history) || at == end && end+l.plain == len(history)
	return r.require(usedUp && r.out.at == 8*r.size) && r.finished()
}

// fits notes a fault unless the piece has room for so many more bits.
func (r *rebuilder) fits(bits int) bool { return r.require(bits <= 8*r.size-r.out.at) }

func (r *rebuilder) putBits(value, count int) {
	if r.fits(count) {
		r.out = r.out.put(uint64(value), uint(count))
	}
}

func (r *rebuilder) putBytes(p []byte) {
	if r.fits(8*len(p)) && r.require(padding(r.out.at) == 0) {
		r.out.at += 8 * copy(r.out.buffer[r.out.at/8:], p)
	}
}

func (r *rebuilder) putPadding() {
	count := padding(r.out.at)
	r.putBits(r.number(sizes, 1<<count-1), count)
}

// rebuildSegment writes the segment whose text starts at a place, and returns where that ends. So
// many bytes before the place are its window, and so many bits lead up to its first block.
func (r *rebuilder) rebuildSegment(text []byte, at, window, lead int) int {
	began := r.out.at
	s := setting(r.byte(kinds))
	end := at + r.number(sizes, len(text)-at)
	if s == carryOn && r.require(r.hasModel) {
		r.model.text = text[:end]
	} else if r.require(s.halvings() <= maxHalvings && window <= at) {
		r.model.begin(s, text[:end], at-window)
		r.hasModel = true
	}
	if bits := r.bytes(raw, (lead+7)/8); r.fits(lead) {
		r.out = r.out.putBits(bits, lead)
	}
	r.untilWrong = r.number(runs, math.MaxInt32)
	for first, k := true, kind(0); !k.has(closing) && !r.faulty; first = false {
		k = kind(r.byte(kinds))
		size := end - at
		if !k.has(closing) {
			size = r.number(sizes, size)
		}
		if r.require((first || !k.has(headless)) && (k.has(closing) || !k.has(unfinished))) {
			r.rebuildBlock(k, at, at+size)
		}
		at += size
	}
	r.putPadding()
	r.putBytes(r.bytes(raw, r.number(sizes, r.size)))
	r.require(r.untilWrong == 0 && r.out.at-began >= 8*minSegment)
	return end
}

func (r *rebuilder) rebuildBlock(k kind, start, end int) {
	if !r.require(k.blockType() <= dynamic && (k.blockType() == dynamic || !k.has(described))) {
		return
	}
	if k.has(refreshing) {
		r.model.refresh(start)
	}
	if !k.has(headless) {
		r.putBits(int(k.opening()), openingBits)
	}
	text := r.model.text[start:end]
	if k.blockType() == stored {
		r.putStored(k, text)
		return
	}
	r.makeTokens(start, end)
	if r.faulty {
		return
	}
	var symbols census
	symbols.take(r.tokens, text, !k.has(unfinished))
	c := *fixedCodes()
	if k.blockType() == dynamic {
		r.putDescription(k, &symbols, &c)
	}
	literalBits, hasLiterals := cost(symbols.literals[:], c.literals[:])
	distanceBits, hasDistances := cost(symbols.distances[:], c.distances[:])
	if r.require(hasLiterals && hasDistances) && r.fits(literalBits+distanceBits+symbols.extraBits) {
		r.putTokens(&c, text, !k.has(unfinished))
	}
}

func (r *rebuilder) putStored(k kind, text []byte) {
	if !k.has(headless) {
		r.putPadding()
		size := len(text)
		if k.has(unfinished) {
			size += r.number(sizes, maxStored)
		}
		r.require(size <= maxStored)
		r.putBits(size, 16)
		r.putBits(maxStored-size, 16)
	}
	r.putBytes(text)
}

// putDescription sets the codes of a dynamic block, and writes them unless an earlier piece has.
func (r *rebuilder) putDescription(k kind, symbols *census, c *codes) {
	var d description
	if k.has(described) {
		bits, ok := c.parse(r.rest[raw], 0, &r.scratch)
		r.require(ok)
		d.bits = bits
		copy(d.bytes[:], r.bytes(raw, (bits+7)/8))
	} else {
		c.foresee(symbols, &d)
	}
	if !k.has(headless) && r.fits(d.bits) {
		r.out = r.out.putBits(d.bytes[:], d.bits)
	}
}

// makeTokens runs the model over a block's text. Each token takes a bit at least, which bounds the work.
func (r *rebuilder) makeTokens(at, end int) {
	m, tokens := &r.model, r.tokens[:0]
	for most := 8*r.size - r.out.at; at < end && r.require(len(tokens) < most); {
		t, found := m.guess(at, end)
		if r.untilWrong == 1 {
			t, m.pending = r.correction(at, end, found), 0
			r.untilWrong = r.number(runs, math.MaxInt32)
		} else if r.untilWrong > 1 {
			r.untilWrong--
		}
		tokens = append(tokens, t)
		m.pass(at, t)
		at += t.length()
	}
	r.tokens = tokens
}

// correction undoes putCorrection.
func (r *rebuilder) correction(at, end int, found token) token {
	folded := r.number(lengths, 2*maxMatch)
	length := max(found.length(), minMatch) + unfold(folded-1)
	if folded == 0 || !r.require(minMatch <= length && length <= min(maxMatch, end-at)) {
		return literal
	}
	number := r.number(sources, maxLinks)
	if number == 0 {
		distance := 1 + int(r.byte(distances)) + int(r.byte(distances))<<8
		if r.require(distance <= windowSize) {
			return match(length, distance)
		}
		return literal
	}
	for distance := range r.model.sources(at, length) {
		number--
		if number == 0 {
			return match(length, distance)
		}
	}
	r.faulty = true
	return literal
}

func (r *rebuilder) putTokens(c *codes, text []byte, ended bool) {
	var literals [literalSymbols]uint16
	var distances [distanceSymbols]uint16
	setCodewords(literals[:], c.literals[:])
	setCodewords(distances[:], c.distances[:])
	out, at := r.out, 0
	for _, t := range r.tokens {
		if t == literal {
			out = out.put(uint64(literals[text[at]]), uint(c.literals[text[at]]))
			at++
			continue
		}
		symbol, extra := lengthSymbol(t.length())
		count := uint(c.literals[symbol])
		word := uint64(literals[symbol]) | uint64(lowBits(t.length()-minMatch, extra))<<count
		count += extra
		symbol, extra = distanceSymbol(t.distance())
		word |= uint64(distances[symbol]) << count
		count += uint(c.distances[symbol])
		out = out.put(word|uint64(lowBits(t.distance()-1, extra))<<count, count+extra)
		at += t.length()
	}
	if ended {
		out = out.put(uint64(literals[endOfBlock]), uint(c.literals[endOfBlock]))
	}
	r.out = out
}
