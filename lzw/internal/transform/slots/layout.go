// Package slots is the transform for values in marked-up text: JSON, XML, logs and records of
// several lines. It lifts the numbers out into columns, and leaves a slot in the place of each:
//
//	{"t":1200,"c":3.5}      skeleton:   {"t":①,"c":②}
//	{"t":1201,"c":14.0}                 {"t":①,"c":②}
//	                        column ①:   1200 1201
//	                        column ②:   35 140
//
// The skeleton repeats, so the method makes next to nothing of it. A decoder only copies it and
// fills the slots. It knows no grammar, and neither does the encoder:
//
//  1. scan.go finds the values, and gives each a key, by the text before it.
//  2. judge.go fits a pattern to each key's values, and decides whether a column would gain.
//  3. encode.go lifts the values that fit. The others stay in the skeleton.
package slots

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/transform/pattern"
)

const (
	// marker begins a slot, and a column's name follows. Two markers stand for that byte itself, which UTF-8 never has.
	marker     = 0xFF
	slotSize   = 2
	maxColumns = marker
	maxLanes   = 256
	// countOrder is the order of the Exp-Golomb codes of the skeleton's size, and of a column's.
	countOrder = 7
)

// Layout describes the columns of a span.
type Layout struct{ columns []columnLayout }

type columnLayout struct {
	name byte
	// The values are dealt to so many lanes in turn, and the column holds one lane after the other. That
	// brings like values together where a key recurs within a record, as in a list of x, y and z.
	lanes int
	// If the lanes go on from the last column of this name, they hold their changes. Short lanes
	// would otherwise spend most of their bits on their first values.
	goesOn  bool
	pattern pattern.Pattern
}

var errLayout = fault.Corrupt("a layout of slots is invalid")

// Write writes the layout's description.
func (l *Layout) Write(out *bitio.Writer) {
	out.Golomb(len(l.columns), 2)
	next := byte(0)
	for i := range l.columns {
		c := &l.columns[i]
		out.Golomb(int(c.name-next), 0)
		out.Golomb(c.lanes-1, 0)
		out.Flag(c.goesOn)
		c.pattern.Write(out)
		next = c.name + 1
	}
}

// Read reads a description.
func (l *Layout) Read(in *bitio.Reader) error {
	l.columns = l.columns[:0]
	var taken [256]bool
	taken[marker] = true
	next := byte(0)
	for i := range in.Golomb(2) {
		step, lanes := in.Golomb(0), 1+in.Golomb(0)
		name := next + byte(step)
		if step >= len(taken) || taken[name] || lanes > maxLanes {
			return errLayout
		}
		l.columns = append(l.columns, columnLayout{name: name, lanes: lanes, goesOn: in.Bits(1) == 1})
		if !l.columns[i].pattern.Read(in) {
			return errLayout
		}
		taken[name], next = true, name+1
	}
	return nil
}

// tails holds the last values of the last column of each name.
type tails [maxColumns][]int64

func (t *tails) forget() {
	for name := range t {
		t[name] = t[name][:0]
	}
}

// keep remembers one round of a column's lanes.
func (t *tails) keep(c *columnLayout, values []int64) {
	t[c.name] = append(t[c.name][:0], values[max(len(values)-c.lanes, 0):]...)
}

// reach reports whether a column may go on.
func (t *tails) reach(c *columnLayout) bool { return len(t[c.name]) == c.lanes }

// deal fills a column from its values, lane after lane.
func deal(column, values []int64, lanes int) {
	at := 0
	for lane := range lanes {
		for i := lane; i < len(values); i += lanes {
			column[at] = values[i]
			at++
		}
	}
}
