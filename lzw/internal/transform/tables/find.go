package tables

import (
	"bytes"
	"slices"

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

	groups  [maxColumns]int // of each field
	priced  []pricedGroup
	cells   []byte
	numbers numberParser
	// These are charged for the time that a decoder takes over each cell, and over each number.
	perCell, perNumber estimate.Price
	budget             int // of bytes still to be priced
}

// quickSample is how many bytes of a table are priced, unless the search is thorough.
const quickSample = 48 << 10

type pricedGroup struct {
	Group
	price estimate.Price
}

// Group sets the layout of a span, which is as Encode needs it. It returns the gain on a sample, in percent.
//
// It takes the fields from left to right. Each goes where it adds least: into a group of its
// own, as numbers or as text, or into one of the last groups, whose cells may foretell it.
func (f *Grouper) Group(l *Layout, d Dialect, span []byte, thorough bool) (gain int) {
	sampleSize := quickSample
	if f.perCell, f.perNumber = 2*estimate.Bit, estimate.Bit/2; thorough {
		sampleSize, f.perCell, f.perNumber = 4*sampleSize, estimate.Bit/8, estimate.Bit/8
	}
	f.sample(d, span, sampleSize)
	clear(f.groups[:])
	plain := f.priceText(f.fields - 1).price
	f.priced = f.priced[:0]
	for field := range f.fields {
		f.groups[field] = len(f.priced)
		best, group := f.priceAlone(field), len(f.priced)
		added := best.price
		tried := 0
		for g := range f.recentGroups(field) {
			// No group further back can gain what it costs to cut out a field that is nearly free.
			if tried++; tried > maxTries || f.budget < 0 || tried > 1 && added < f.cutPrice()/2 {
				break
			}
			f.groups[field] = g
			joined := f.priceText(field)
			// A cut costs time, so it must gain something.
			bonus := estimate.Price(0)
			if f.groups[field-1] == g {
				bonus = f.cutPrice()
			}
			if more := joined.price - f.priced[g].price - bonus; more < added {
				best, group, added = joined, g, more
			}
		}
		if f.groups[field] = group; group == len(f.priced) {
			f.priced = append(f.priced, best)
		}
		f.priced[group] = best
	}

	l.Columns, l.Groups = l.Columns[:0], l.Groups[:0]
	for field, group := range f.groups[:f.fields] {
		if field == 0 || group != f.groups[field-1] {
			l.Columns = append(l.Columns, Column{Group: group, Separator: d.Separator})
		}
		l.Columns[len(l.Columns)-1].Fields++
	}
	var apart estimate.Price
	for _, g := range f.priced {
		l.Groups, apart = append(l.Groups, g.Group), apart+g.price
	}
	return int(100 - 100*apart/max(plain, 1))
}

// maxTries is how many groups a field is tried in, besides its own.
const maxTries = 2

// recentGroups yields the groups of text before a field, the latest first.
func (f *Grouper) recentGroups(field int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for earlier := field - 1; earlier >= 0; earlier-- {
			g := f.groups[earlier]
			if !f.priced[g].Numbers && !slices.Contains(f.groups[earlier+1:field], g) && !yield(g) {
				return
			}
		}
	}
}

// sample splits lines from a few places in the span.
func (f *Grouper) sample(d Dialect, span []byte, size int) {
	const places = 4
	f.text, f.bounds, f.fields, f.lines, f.budget = span, f.bounds[:0], d.Fields, 0, 12*size
	at, taken := 0, 0
	f.wrapped = false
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

// gather copies the sample's cells of a field's group, as far as that field. It also
// returns how many there are, and how many bytes of them only serve to warm the dictionary.
func (f *Grouper) gather(field int) (cells []byte, count, warm int) {
	var room [maxColumns]stretch
	runs := room[:0] // of the group's fields
	for i, g := range f.groups[:field+1] {
		if g != f.groups[field] {
			continue
		}
		if i == 0 || f.groups[i-1] != g {
			runs = append(runs, stretch{int32(i), 0})
		}
		runs[len(runs)-1].length++
	}
	used := 0
	for line := range f.lines {
		if line == f.warmLines() {
			warm = used
		}
		bounds := f.bounds[line*(f.fields+1):]
		for _, run := range runs {
			if start, end := bounds[run.start], bounds[run.start+run.length]; start < end {
				used, count = used+copyCell(f.cells[used:], f.text[start:end], f.wrapped), count+1
			}
		}
	}
	f.budget -= used
	return f.cells[:used], count, warm
}

func (f *Grouper) cutPrice() estimate.Price { return estimate.Price(f.lines-f.warmLines()) * f.perCell }

// warmLines returns how many lines of the sample are not priced.
func (f *Grouper) warmLines() int { return f.lines / 2 }

func (f *Grouper) priceText(field int) pricedGroup {
	cells, _, warm := f.gather(field)
	return pricedGroup{price: f.Parser.Price(cells, warm)}
}

// priceAlone prices a field in a group of its own.
func (f *Grouper) priceAlone(field int) pricedGroup {
	cells, count, warm := f.gather(field)
	best := pricedGroup{price: f.Parser.Price(cells, warm)}
	if count < 16 || best.price < estimate.Price(f.lines-f.warmLines())*estimate.Bit/4 {
		return best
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
	numbers := pricedGroup{Group: Group{Numbers: true}}
	if len(some) == 0 || !numbers.Pattern.Infer(some, !f.NoFloats) || !f.numbers.parse(&numbers.Pattern, cells, count) {
		return best
	}
	numbers.price = column.Estimate(f.numbers.values, f.numbers.gaps)
	used := 0
	for _, filler := range f.numbers.fillers {
		used += copy(cells[used:], cells[filler.start:][:filler.length])
	}
	numbers.price += f.Parser.Price(cells[:used], 0) + estimate.Price(len(f.numbers.fillers))*3*estimate.Bit
	numbers.price = numbers.price * estimate.Price(f.lines-f.warmLines()) / estimate.Price(f.lines)
	if numbers.price*33/32+estimate.Price(f.lines-f.warmLines())*f.perNumber < best.price {
		return numbers
	}
	return best
}
