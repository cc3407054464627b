package inflate

import "github.com/plzw/plzw/lzw/internal/basics/piece"

// rebuilder makes a piece's original bytes from its text and its recipe, which it does not trust.
type rebuilder struct {
	cursor
	model    model
	hasModel bool // it has been restarted since the text began
	out      bitWriter
	size     int // of the piece
	tokens   []token
	// untilWrong counts down to the next correction. It is 0 if there is none before the next restart.
	untilWrong int
	scratch    codeTable
}

// rebuild fills original, which has piece.Slack, and reports whether the recipe was sound.
// The piece's text is the end of history.
func (r *rebuilder) rebuild(original, history []byte, l layout, from *recipe) bool {
	r.cursor = cursor{rest: *from}
	r.out, r.size = bitWriter{buffer: original[:len(original)+piece.Slack]}, len(original)
	r.model.text, r.untilWrong = history, 0
	at := len(history) - l.text
	// The model takes in each window anew, so their sum is bounded.
	windows := l.text + 2*windowSize
	for len(r.rest[steps]) > 0 && !r.faulty {
		s := step(r.number(steps, int(lastStep)))
		switch s {
		case putRaw:
			count := r.number(sizes, 8*r.size)
			r.putBits(r.bytes(raw, (count+7)/8), count)
		case restart:
			window := r.number(sizes, min(at, windowSize, windows))
			windows -= window
			r.restart(at - window)
		default:
			size := r.number(sizes, len(history)-at)
			r.putText(s, at, at+size, &l)
			at += size
		}
	}
	usedUp := at == len(history) && r.untilWrong == 0
	return r.require(usedUp && l.skipped == 0 && l.plain == 0 && (r.out.at+7)/8 == r.size) && r.finished()
}

// putText takes a step over some of the text, and counts that off the layout.
func (r *rebuilder) putText(s step, start, end int, l *layout) {
	switch s {
	case skip:
		l.skipped -= end - start
	case putPlain:
		l.plain -= end - start
		r.putBytes(r.model.text[start:end])
	case putStored:
		r.putBytes(r.model.text[start:end])
	default:
		r.putBlock(s, start, end)
	}
}

// fits notes a fault unless the piece has room for so many more bits.
func (r *rebuilder) fits(bits int) bool { return r.require(bits <= 8*r.size-r.out.at) }

func (r *rebuilder) putBits(data []byte, count int) {
	if r.fits(count) {
		r.out = r.out.putBits(data, count)
	}
}

func (r *rebuilder) putBytes(p []byte) {
	if r.fits(padding(r.out.at) + 8*len(p)) {
		r.out = r.out.put(0, uint(padding(r.out.at)))
		r.out.at += 8 * copy(r.out.buffer[r.out.at/8:], p)
	}
}

func (r *rebuilder) restart(start int) {
	if s := r.number(settings, carryOn); s != carryOn {
		r.model.begin(setting(s), start)
		r.hasModel = true
	}
	r.require(r.untilWrong == 0)
	r.untilWrong = r.number(runs, maxRun)
}

// putBlock writes what the piece has of a deflate block with tokens.
func (r *rebuilder) putBlock(s step, start, end int) {
	if !r.require(r.hasModel && s.action() >= putFixed) || !r.makeTokens(start, end) {
		return
	}
	text := r.model.text[start:end]
	c, kind := *fixedCodes(), dynamic
	var d description
	switch s.action() {
	case putFixed:
		kind = fixed
	case putForeseen:
		r.require(c.foresee(r.tokens, text, &d))
	case putGiven:
		bits, ok := c.parse(r.rest[raw], 0, &r.scratch)
		r.require(ok)
		d.bits = bits
		copy(d.bytes[:], r.bytes(raw, (bits+7)/8))
	}
	if !s.has(headless) {
		r.putBits([]byte{byte(newOpening(kind, s.has(final)))}, openingBits)
		r.putBits(d.bytes[:], d.bits)
	}
	if !r.faulty {
		r.putTokens(&c, text, !s.has(unfinished))
	}
}

// makeTokens runs the model over a block's text. Each token takes a bit at least, which bounds their number.
func (r *rebuilder) makeTokens(at, end int) bool {
	m, tokens := &r.model, r.tokens[:0]
	for most := 8*r.size - r.out.at; at < end && r.require(len(tokens) < most); {
		t, found := m.guess(at, end)
		if r.untilWrong == 1 {
			t, m.pending = r.correction(at, end, found), 0
			r.untilWrong = r.number(runs, maxRun)
		} else if r.untilWrong > 1 {
			r.untilWrong--
		}
		tokens = append(tokens, t)
		m.pass(at, t)
		at += t.length()
	}
	r.tokens = tokens
	return !r.faulty
}

// correction undoes putCorrection.
func (r *rebuilder) correction(at, end int, found token) token {
	folded := r.number(lengths, 2*maxMatch)
	length := max(found.length(), minMatch) + unfold(folded-1)
	if folded == 0 || !r.require(minMatch <= length && length <= min(maxMatch, end-at)) {
		return literal
	}
	wanted := r.number(sources, maxLinks)
	if wanted == 0 {
		return match(length, 1+r.number(distances, windowSize-1))
	}
	for number, distance := range r.model.sources(at, length) {
		if number == wanted {
			return match(length, distance)
		}
	}
	r.faulty = true
	return literal
}

// putTokens may pass the piece's end by two tokens, for which its slack has room.
func (r *rebuilder) putTokens(c *codes, text []byte, ended bool) {
	var literals [literalSymbols]uint16
	var distances [distanceSymbols]uint16
	setCodewords(literals[:], c.literals[:])
	setCodewords(distances[:], c.distances[:])
	out, at := r.out, 0
	for _, t := range r.tokens {
		if out.at > 8*r.size {
			break
		}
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
	r.fits(0)
}
