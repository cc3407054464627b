package tables

import (
	"bytes"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
	"github.com/plzw/plzw/lzw/internal/transform/pattern"
)

// Grouper finds layouts. It is ready once it has a Parser.
type Grouper struct {
	Parser   *estimate.Parser
	NoFloats bool // no pattern may be for printed floats

	// The sample is a matrix: each line's start, and then the end of each of its fields.
	// A field that a line lacks is empty.
	text          []byte
	bounds        []int32
	lines, fields int
	wrapped       bool // a field has a newline within it

	cells   []byte
	numbers numberParser
	// These are charged for the time that a decoder takes over each cell, and over each number.
	perCell, perNumber estimate.Price
	budget             int // of bytes still to be priced
}

// How many bytes of a table are priced: at a first glance, which turns most prose away, and then by each search.
const glanceSample, quickSample, thoroughSample = 6 << 10, 48 << 10, 192 << 10

// Group sets the layout of a span, which is as Encode needs it. It returns the gain on a sample, in percent.
//
// It takes the fields from left to right. Each goes where it adds least: into a column of its
// own, as numbers or as text, or into the column before, whose cells may foretell it.
func (f *Grouper) Group(l *Layout, d Dialect, span []byte, sampleSize int) (gain int) {
	f.perCell, f.perNumber = 2*estimate.Bit, estimate.Bit/2
	if sampleSize == thoroughSample {
		f.perCell, f.perNumber = estimate.Bit/8, estimate.Bit/8
	}
	f.sample(d, span, sampleSize)
	plain := f.priceText(0, f.fields)
	l.Columns, l.Groups = l.Columns[:0], l.Groups[:0]
	var settled, last estimate.Price // of the columns before the last, and of that
	for field := range f.fields {
		group, alone := f.priceAlone(field)
		if i := len(l.Columns) - 1; i >= 0 && !l.Groups[i].Numbers && f.budget >= 0 {
			// A cut costs time, so it must gain something.
			joined := f.priceText(field-l.Columns[i].Fields, field+1)
			if joined < last+alone+f.pricedLines()*f.perCell {
				l.Columns[i].Fields++
				last = joined
				continue
			}
		}
		l.Columns = append(l.Columns, Column{Group: len(l.Groups), Separator: d.Separator, Fields: 1})
		l.Groups = append(l.Groups, group)
		settled, last = settled+last, alone
	}
	return int(100 - 100*(settled+last)/max(plain, 1))
}

// sample splits lines from a few places in the span.
func (f *Grouper) sample(d Dialect, span []byte, size int) {
	// A sample may be priced so many times over, which only the widest tables need.
	const places, pricings = 4, 12
	f.text, f.bounds = span, f.bounds[:0]
	f.fields, f.lines = d.Fields, 0
	f.wrapped, f.budget = false, pricings*size
	at, taken := 0, 0
	for place := range places {
		start := len(span) * place / places
		if at <= start {
			at = start + bytes.IndexByte(span[start:], '\n') + 1
		}
		for ; at < len(span) && taken < size*(place+1)/places; f.lines++ {
			f.bounds = d.split(append(f.bounds, int32(at)), span, at)
			end := f.bounds[len(f.bounds)-1]
			for len(f.bounds) < (f.lines+1)*(f.fields+1) {
				f.bounds = append(f.bounds, end)
			}
			f.wrapped = f.wrapped || d.Quotes && bytes.IndexByte(span[at:end-1], '\n') >= 0
			at, taken = int(end), taken+max(int(end)-at, f.fields)
		}
	}
	f.cells = memory.Scratch(f.cells, taken+piece.Slack)
}

// gather copies the sample's cells that hold the fields from one to before another. It also returns how
// many there are, and how many bytes of them, those of the first half of the lines, only warm the dictionary.
func (f *Grouper) gather(from, to int) (cells []byte, count, warm int) {
	used := 0
	for line := range f.lines {
		if line == f.lines/2 {
			warm = used
		}
		bounds := f.bounds[line*(f.fields+1):]
		if start, end := bounds[from], bounds[to]; start < end {
			used += copyCell(f.cells[used:], f.text[start:end], f.wrapped)
			count++
		}
	}
	f.budget -= used
	return f.cells[:used], count, warm
}

// pricedLines returns how many lines of the sample count for a price.
func (f *Grouper) pricedLines() estimate.Price { return estimate.Price(f.lines - f.lines/2) }

func (f *Grouper) priceText(from, to int) estimate.Price {
	cells, _, warm := f.gather(from, to)
	return f.Parser.Price(cells, warm)
}

// priceAlone returns the cheaper group for a field alone, of text or of numbers, and its price.
func (f *Grouper) priceAlone(field int) (Group, estimate.Price) {
	cells, count, warm := f.gather(field, field+1)
	asText := f.Parser.Price(cells, warm)
	if count < 16 || asText < f.pricedLines()*estimate.Bit/4 {
		return Group{}, asText
	}
	var room [pattern.MaxSample][]byte
	some := room[:0]
	for at, i := 0, 0; i < count && len(some) < len(room); i++ {
		length := cellLength(cells, at)
		// Empty cells say nothing of the pattern.
		if length > 1 && i*len(room) >= len(some)*count {
			some = append(some, cells[at:at+length])
		}
		at += length
	}
	g := Group{Numbers: true}
	if len(some) == 0 || !g.Pattern.Infer(some, !f.NoFloats) || !f.numbers.parse(&g.Pattern, cells, count) {
		return Group{}, asText
	}
	used := 0
	for _, filler := range f.numbers.fillers {
		used += copy(cells[used:], cells[filler.start:][:filler.length])
	}
	price := column.Estimate(f.numbers.values, f.numbers.gaps)
	price += f.Parser.Price(cells[:used], 0) + estimate.Price(len(f.numbers.fillers))*3*estimate.Bit
	price = price * f.pricedLines() / estimate.Price(f.lines)
	if price*33/32+f.pricedLines()*f.perNumber < asText {
		return g, price
	}
	return Group{}, asText
}
