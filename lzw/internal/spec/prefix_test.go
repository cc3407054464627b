package spec

import (
	"slices"
	"sync"
)

// prefix is the state of a block of the prefix or context method:
// format/prefix.md, section 2.
type prefix struct {
	counter
	hasContexts bool
	hasSpans    bool
	original    []byte // of the block; see format/transforms.md
	text        []byte
	prelude     int        // bytes at the start of text; see format/dictionary.md
	lists       [256]lists // the prefix method uses only the first pair
	sources     []int
	codes       [sequenceCount]code
}

type lists struct{ entries, proven []stretch }

// fields is what a payload holds for its steps. Each is consumed from the front.
type fields struct {
	literals, longRuns, extensions, resumed []int
	heads, odd                              *bitReader
}

func newPrefix(t tally, method string) *prefix {
	p := &prefix{counter: counter{t, method}, hasContexts: method == "context"}
	p.refresh()
	return p
}

func (p *prefix) refresh() {
	p.lists = [256]lists{}
	p.sources = []int{1, 2, 3}
	p.codes = builtInCodes()
}

var builtInCodes = sync.OnceValue(func() (codes [sequenceCount]code) {
	for which := range codes {
		codes[which] = builtInCode(which)
	}
	return codes
})

func (p *prefix) piece(payload []byte, size int) []byte {
	start := len(p.original)
	if p.hasSpans && payload[0] == 1 {
		p.spans(payload, size)
	} else {
		p.original = append(p.original, p.whole(payload, size)...)
	}
	return p.original[start:]
}

// whole reads a payload: section 3.
func (p *prefix) whole(payload []byte, size int) []byte {
	r := newBitReader(payload)
	start := len(p.text)
	opening := r.unary(3)
	p.use("opening", opening)
	if opening == 3 {
		r.padding()
		p.text = append(p.text, payload[1:]...)
		p.refresh()
		return payload[1:]
	}
	alignment := 0
	if opening == 2 {
		alignment = r.bits(2)
	}

	p.steps(r, size)
	piece := slices.Clone(p.text[start:])
	switch opening {
	case 1:
		undoX86(p.counter, piece, start-p.prelude)
	case 2:
		undoARM64(p.counter, piece, start-p.prelude, alignment)
	}
	return piece
}

// steps reads what follows the opening, and adds size bytes to the text.
func (p *prefix) steps(r *bitReader, size int) {
	start := len(p.text)
	symbols, f := p.readFields(r, size)
	for _, symbol := range symbols {
		p.run(f, symbol>>6)
		p.phrase(f, symbol%64)
		must(len(p.text) <= start+size, "a piece has exactly its size")
	}
	p.useIf(len(symbols) == 0, "piece with no steps")
	p.useIf(len(f.literals) == 0, "piece that ends in a phrase")
	for len(f.literals) > 0 {
		p.literal(f)
	}
	must(len(f.longRuns)+len(f.extensions)+len(f.resumed) == 0, "all the numbers are used")
	must(f.odd.pos == f.odd.end, "all the odd bits are used")
	f.heads.finish()
	must(len(p.text) == start+size, "a piece has exactly its size")
}

func (p *prefix) readFields(r *bitReader, size int) (symbols []int, f *fields) {
	steps := r.golomb(2)
	literals := r.golomb(3)
	must(steps+literals <= size, "steps and literals do not outnumber the bytes")
	longRuns := r.flat(steps + 1)
	extensions := r.flat(steps + 1)
	resumed := r.flat(steps - extensions + 1)

	f = &fields{heads: r}
	symbols = p.sequence(r, symbolSequence, steps)
	f.literals = p.sequence(r, literalSequence, literals)
	f.longRuns = p.numbers(r, longRunSequence, longRuns)
	f.extensions = p.numbers(r, extensionSequence, extensions)
	f.resumed = p.numbers(r, resumedSequence, resumed)
	f.odd = r.cut(r.bits(width(steps)))
	return symbols, f
}

// next takes the first value from a sequence.
func next(values *[]int) int {
	must(len(*values) > 0, "literals and numbers do not run out")
	v := (*values)[0]
	*values = (*values)[1:]
	return v
}

// current returns the lists of whatever is next added to the text.
func (p *prefix) current() *lists {
	if !p.hasContexts || len(p.text) == 0 {
		return &p.lists[0]
	}
	return &p.lists[p.text[len(p.text)-1]]
}

// run and phrase are the two halves of a step: section 5.
func (p *prefix) run(f *fields, n int) {
	p.use("run", n)
	if n == 3 {
		n += next(&f.longRuns)
	}
	for range n {
		p.literal(f)
	}
}

func (p *prefix) literal(f *fields) {
	l := p.current()
	l.entries = append(l.entries, stretch{int32(len(p.text)), 1})
	p.text = append(p.text, byte(next(&f.literals)))
}

func (p *prefix) phrase(f *fields, tier int) {
	p.use("tier", tier)
	l, start := p.current(), len(p.text)
	var distance, length int
	var proven bool
	removed := 2
	switch {
	case tier < 3:
		distance, length = p.sources[tier], 1+next(&f.resumed)
		removed = tier
	case tier < 28:
		item := f.item(l.entries, tier-3)
		distance, length = start-int(item.start), int(item.length)+next(&f.extensions)
		proven = true
	default:
		item := f.item(l.proven, tier-28)
		distance, length = start-int(item.start), int(item.length)
		proven = tier-28 < 4
	}
	must(distance <= start, "a distance stays within the block")
	p.useIf(distance < length, "phrase that runs into itself")
	p.text = repeat(p.text, start-distance, length)

	made := stretch{int32(start), int32(length)}
	l.entries = append(l.entries, made)
	if proven {
		l.proven = append(l.proven, made)
	}
	p.sources = slices.Insert(slices.Delete(p.sources, removed, removed+1), 0, distance)
}

// item reads a tail, and returns the item that it picks from a band of the list.
func (f *fields) item(list []stretch, band int) stretch {
	first := len(list) >> (band + 1)
	age := first + f.heads.splitFlat(len(list)>>band-first, f.odd)
	return list[len(list)-1-age]
}
