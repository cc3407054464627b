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
//
// docs/format/slots.md has the exact layout.
package slots

import "github.com/plzw/plzw/lzw/internal/transform/pattern"

const (
	// marker begins a slot, and a column's name follows. Two markers stand for that byte itself, which UTF-8 never has.
	marker     = 0xFF
	slotSize   = 2
	maxColumns = marker
	maxLanes   = 256
	// countOrder is the order of the Exp-Golomb codes of the skeleton's size, and of a column's.
	countOrder = 7
)

// heading comes before a column's numbers.
type heading struct {
	name byte
	// The values are dealt to so many lanes in turn, and the column holds one lane after the other. That
	// brings like values together where a key recurs within a record, as in a list of x, y and z.
	lanes   int
	count   int
	pattern pattern.Pattern
}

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

// gather undoes deal.
func gather(values, column []int64, lanes int) {
	at := 0
	for lane := range lanes {
		for i := lane; i < len(values); i += lanes {
			values[i] = column[at]
			at++
		}
	}
}
