package preset

import (
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/phasein"
)

// Step is a run of literals or a phrase.
type Step struct {
	Length uint32
	From   uint32 // where a phrase is copied from, with the block placed after the dictionary's text
	Entry  uint16 // its number, if the Kind is Whole
	Kind   Kind
}

// Symbol returns the symbol of the step's tier.
func (s Step) Symbol() uint8 {
	if s.Kind == Whole {
		return SymbolOf(Whole, uint32(s.Entry))
	}
	return SymbolOf(s.Kind, s.Length)
}

// BandOf returns the band of a repeat's distance, after at bytes of the block.
func BandOf(distance, at uint32) uint32 {
	number := uint32(bits.Len32(at)-bits.Len32(distance)) & 31
	if at>>number < distance {
		number--
	}
	return number
}

// follow brings the context up to date after a phrase at a place, which counts the dictionary's text.
func (c *context) follow(s Step, place uint32, entries []Entry) {
	if s.Kind != ResumeLatest {
		c.latest, c.earlier = place-s.From, c.latest
	}
	if s.Kind == Whole && entries[s.Entry].State != KeepState {
		c.state = entries[s.Entry].State
	}
}

// tierCost is a value's symbol, and the length of its tail.
type tierCost struct{ symbol, tailBits uint8 }

// tabledLengths is how many lengths of each kind have their tierCost at hand.
const tabledLengths = 256

type encodingTables struct {
	index
	states      [][Uses]spelling
	bands       [Escape + 1]codeword
	entryCosts  []tierCost
	lengthCosts [Whole][tabledLengths]tierCost
}

func (d *Dictionary) newEncodingTables() *encodingTables {
	t := &encodingTables{
		index: newIndex(d.Text, d.Entries), states: make([][Uses]spelling, len(d.States)),
		bands: d.Bands.codewords(), entryCosts: make([]tierCost, len(d.Entries)),
	}
	steps, literals := d.BaseSteps.codewords(), d.BaseLiterals.codewords()
	for i := range d.States {
		own := &d.States[i]
		t.states[i] = [Uses]spelling{
			own[AfterPhrase].spelling(&steps), own[AfterRun].spelling(&steps), own[Literal].spelling(&literals),
		}
	}
	for number := range t.entryCosts {
		t.entryCosts[number] = costIn(&d.tiers, Whole, uint32(number))
	}
	for kind := range Whole {
		for length := shapes[kind].least; length < tabledLengths; length++ {
			t.lengthCosts[kind][length] = costIn(&tiers, kind, length)
		}
	}
	return t
}

func costIn(all *[256]tier, kind Kind, value uint32) tierCost {
	symbol := SymbolOf(kind, value)
	return tierCost{symbol, uint8(flatLength(value-all[symbol].first, all[symbol].size))}
}

func (t *encodingTables) lengthCost(kind Kind, length uint32) tierCost {
	if length < tabledLengths {
		return t.lengthCosts[kind][length]
	}
	return costIn(&tiers, kind, length)
}

// symbol is s.Symbol, from the tables.
func (t *encodingTables) symbol(s Step) uint8 {
	if s.Kind == Whole {
		return t.entryCosts[s.Entry].symbol
	}
	return t.lengthCost(s.Kind, s.Length).symbol
}

// Parser says how an Encoder chooses its phrases.
type Parser struct {
	Hops      int  // the most places of the dictionary that one search compares
	TriesNext bool // weigh a literal and the phrase after it
	Path      bool // take the cheapest path through all the phrases that are found
}

// Encoder encodes the preset method. Its fields may change between blocks.
type Encoder struct {
	Dictionary *Dictionary
	Parser     Parser

	context
	finder
	steps []Step
	path  [][2]arrival // by the Use that follows
}

// EncoderMemory returns the most bytes that an Encoder holds for blocks of blockSize: for each byte, its
// two arrivals, its step and its payload, in slices that may have grown to twice that.
func EncoderMemory(blockSize int) int64 {
	return 2*(2*32+12+16)*int64(min(blockSize, MaxText)) + 64<<10
}

// Encode is that of a [piece.Encoder], for a text of up to MaxText bytes.
func (e *Encoder) Encode(dst, text []byte, start, end int) []byte {
	steps := e.Parse(text, start, end)
	out := bitio.Writer{Payload: dst, Offset: 8 * uint64(len(dst))}
	after := e.pack(&out, steps, text, uint32(start), uint32(end))
	if len(out.Payload)-len(dst) >= end-start {
		return append(out.Payload[:len(dst)], text[start:end]...)
	}
	e.context = after
	return out.Payload
}

// Parse returns the steps of a piece, which are valid until the next call.
func (e *Encoder) Parse(text []byte, start, end int) []Step {
	if start == 0 {
		e.context = firstContext
		e.beginBlock()
	}
	e.tables, e.block = e.Dictionary.encoding(), text
	e.end, e.hops = uint32(end), e.Parser.Hops
	e.steps = e.steps[:0]
	if e.Parser.Path {
		e.parseByPath(uint32(start))
	} else {
		e.parseLazily(uint32(start))
	}
	e.tables, e.block = nil, nil // An idle Encoder must not keep them alive.
	return e.steps
}

// pack writes the steps, and returns the context after them.
func (e *Encoder) pack(out *bitio.Writer, steps []Step, text []byte, at, end uint32) context {
	const longestStep = 2*maxLength + 17 + 2*maxLength + 17
	dict, tables := e.Dictionary, e.Dictionary.encoding()
	c := e.context
	known, use := uint32(len(dict.Text)), AfterPhrase
	p := out.Open(len(steps)*longestStep + int(end-at)*2*maxLength)
	payload := out.Payload
	add := func(w codeword, tail, size uint32) {
		code := phasein.Flat(tail, size)
		p = p.Add(w.bits(), w.length()).Add(code.Bits(), uint(code.Len())).Store(payload)
	}
	for _, s := range steps {
		codes, value := &tables.states[c.state], s.Length
		symbol := tables.symbol(s)
		if s.Kind == Whole {
			value = uint32(s.Entry)
		}
		add(codes[use][symbol], value-dict.tiers[symbol].first, dict.tiers[symbol].size)
		switch s.Kind {
		case Run:
			for _, b := range text[at : at+s.Length] {
				p = p.Add(codes[Literal][b].bits(), codes[Literal][b].length()).Store(payload)
			}
			at, use = at+s.Length, AfterRun
			continue
		case Excerpt:
			add(0, s.From, known)
		case Repeat:
			distance := known + at - s.From
			number := BandOf(distance, at)
			least, size := band(number, at)
			add(tables.bands[number], distance-least, size)
		}
		c.follow(s, known+at, dict.Entries)
		at, use = at+s.Length, AfterPhrase
	}
	out.Close(p)
	return c
}
