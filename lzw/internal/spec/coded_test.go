package spec

import "slices"

// This file has the streams and blocks that need a dictionary: format/dictionary.md, sections 4 to 6.

// A kind is a row of the table in section 5.
type kind struct {
	name                   string
	first                  int // symbol
	least, singles, weight int
}

var kinds = []kind{
	{"run", 0, 1, 36, 8192}, {"excerpt", 47, 4, 12, 8192}, {"repeat", 70, 3, 14, 4096},
	{"resume latest", 95, 2, 14, 1024}, {"resume earlier", 120, 2, 4, 256}, {"entry", 135, 0, 101, 0},
}

// kindOf returns a symbol's kind, and its number in that.
func kindOf(symbol int) (k kind, i int) {
	for _, later := range kinds {
		if later.first <= symbol {
			k = later
		}
	}
	return k, symbol - k.first
}

// tierSize returns how many values a kind's tier holds, if there are entries enough.
func (k kind) tierSize(i int) int {
	switch {
	case i < k.singles:
		return 1
	case k.name == "entry":
		return 16 << ((i - k.singles) / 2)
	}
	return []int{4, 4, 8, 8, 16, 32, 64, 128, 256, 1024, 65536}[i-k.singles]
}

// atCompact reports whether a compact stream comes next.
func (s *stream) atCompact() bool {
	next := s.data[s.pos:]
	if len(next) < 7 || string(next[:4]) != "\x89LZW" || next[4]>>6 != 1 {
		return false
	}
	for _, fifth := range []byte{next[4], 0x01, 0x02, 0x03, 0x04, 0x83} {
		if next[6] == byte(crc(append([]byte("\x89LZW"), fifth, next[5]))) {
			return false
		}
	}
	return true
}

// compact reads a compact stream: section 4.2.
func (s *stream) compact() {
	s.take(4)
	r := newBitReader(s.data[s.pos:])
	scheme, sizeBits, lengthBits := 0x20, 12, 9
	if r.bits(3) == 0b011 {
		scheme, sizeBits, lengthBits = 0x20+r.bits(5), 16, 16
	}
	p := piece{size: 1 + r.bits(sizeBits), length: int64(1 + r.bits(lengthBits))}
	must(p.length <= int64(p.size), "a compact stream's payload is no longer than its piece")
	s.take(int64(r.pos / 8))
	counter{s.tally, "dictionary"}.use("bytes of compact header", 10+r.pos/8)
	s.limit, s.needsDictionary = p.size, true
	b := block{method: s.methodOf(scheme)}
	p.checksum = s.u32()
	s.piece(&b, p)
}

// methodOf returns the method of a block, and reads the ID that may follow its scheme: section 4.1.
func (s *stream) methodOf(scheme int) method {
	must(s.needsDictionary == (scheme>>5 == 1), "a block needs a dictionary just if its stream says so")
	if !s.needsDictionary {
		return newMethod(s.tally, scheme)
	}
	id, c := s.u8()+s.u8()<<8, counter{s.tally, "dictionary"}
	must(s.dictionary != nil && s.dictionary.id == id, "the dictionary is the one named")
	c.use("scheme", scheme)
	if scheme == 0x20 {
		return &coded{counter: c, dictionary: s.dictionary, joined: slices.Clone(s.dictionary.text), latest: 1,
			earlier: 2}
	}
	must(scheme < 0x30, "the scheme is not reserved")
	if scheme >= 0x28 {
		return newMethod(s.tally, scheme-0x28)
	}
	return primed(s.tally, scheme-0x20, s.dictionary.text)
}

// primed returns the method of a block that has a prelude: section 6.
func primed(t tally, scheme int, prelude []byte) method {
	p := newMethod(t, scheme).(*prefix)
	for _, b := range prelude {
		p.literal(&fields{literals: []int{int(b)}})
	}
	p.prelude = len(prelude)
	return p
}

// coded is the state of a coded block: section 5.
type coded struct {
	counter
	*dictionary
	joined                 []byte
	state, latest, earlier int
	rest                   method
}

func (c *coded) piece(payload []byte, size int) []byte {
	start := len(c.joined)
	if c.rest == nil && start-len(c.text)+size > 65536 {
		c.use("coded block that goes on primed", 0)
		c.rest = primed(c.tally, 0x01, c.joined)
	}
	if c.rest != nil {
		return c.rest.piece(payload, size)
	}
	c.useIf(start > len(c.text), "later piece")
	if len(payload) == size {
		c.use("plain piece", 0)
		c.joined = append(c.joined, payload...)
		return payload
	}
	r := newBitReader(payload)
	for which := afterPhrase; len(c.joined) < start+size; {
		which = c.step(r, which)
	}
	r.finish()
	return c.joined[start:]
}

// value reads a value in one of the state's codes.
func (c *coded) value(r *bitReader, which int, base code) int {
	own := c.states[c.state][which]
	if own == nil {
		c.use("empty code", which)
		return base.read(r)
	}
	if value := own.read(r); value != escapeValue {
		return value
	}
	c.use("escape", which)
	return base.read(r)
}

// step reads one, and returns which code the next is in.
func (c *coded) step(r *bitReader, which int) int {
	symbol := c.value(r, which, c.symbols)
	c.use("symbol", symbol)
	k, i := kindOf(symbol)
	value, size := k.least, k.tierSize(i)
	for before := range i {
		value += k.tierSize(before)
	}
	if k.name == "entry" {
		size = min(size, len(c.entries)-value)
	}
	value += r.flat(size)

	here := len(c.joined)
	source, length := 0, value
	switch k.name {
	case "run":
		for range value {
			c.joined = append(c.joined, byte(c.value(r, forLiterals, c.literals)))
		}
		return afterRun
	case "excerpt":
		source = r.flat(len(c.text))
	case "repeat":
		p, band := here-len(c.text), c.bands.read(r)
		c.use("band", band)
		source = here - (p>>(band+1) + 1 + r.flat(p>>band-p>>(band+1)))
	case "resume latest":
		source = here - c.latest
	case "resume earlier":
		source = here - c.earlier
	case "entry":
		e := c.entries[value]
		source, length = e.start, e.length
		if e.state != noState {
			c.state = e.state
		}
	}
	must(source >= 0 && (source >= len(c.text) || source+length <= len(c.text)),
		"a source lies in the text or the block")
	c.joined = repeat(c.joined, source, length)
	if k.name != "resume latest" {
		c.latest, c.earlier = here-source, c.latest
	}
	return afterPhrase
}
