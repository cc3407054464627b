// Package tables is the transform for text tables: CSV, TSV, SQL dumps, logs and
// other lines that are alike. It cuts each line into cells, and regroups them by column:
//
//	12:00,Oslo,3.5      column 0, numbers:   1200 1201
//	12:01,Rome,14.0     column 1, text:      Oslo▪Rome▪
//	                    column 2, numbers:   35 140
//
// A cell ends with a newline, or with a mark in place of its separator. So a decoder
// knows nothing of quotes, and where to cut is the encoder's free choice:
//
//  1. [Sniff] finds the separator, and turns other text away, on a few lines.
//  2. A [Dialect] finds where the table ends, and splits lines into fields.
//  3. [Grouper.Group] prices each field on a sample: as numbers, alone, and with the field before.
package tables

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/transform/pattern"
)

const (
	maxColumns = 256
	// mark ends a cell that is not its line's last. It is the vertical tab, which
	// text seldom has, and which differs from a newline in one bit.
	mark = '\v'
	// wrap stands for a newline within a cell.
	wrap = 0
)

// Layout describes the lines of a span.
type Layout struct {
	Columns []Column
	Groups  []Group
}

// Column says what becomes of one cell of each line.
type Column struct {
	Group     int
	Separator byte // what the mark stands for; the last column has none
	Fields    int  // how many of the dialect's fields the cell holds; only the encoder knows
}

// Group holds the cells of one or more columns, in the order of the text. The encoder gives each column its own.
type Group struct {
	Numbers bool
	Pattern pattern.Pattern // of the numbers
}

var errLayout = fault.Corrupt("a layout of a table is invalid")

// Write writes the layout's description.
func (l *Layout) Write(out *bitio.Writer) {
	out.Golomb(len(l.Columns)-1, 2)
	separator, groups := byte(','), 0
	for i, c := range l.Columns {
		if i < len(l.Columns)-1 {
			out.Flag(c.Separator != separator)
			if c.Separator != separator {
				out.Bits(int(c.Separator), 8)
			}
			separator = c.Separator
		}
		out.Golomb(groups-c.Group, 0)
		if c.Group == groups {
			g := &l.Groups[groups]
			out.Flag(g.Numbers)
			if g.Numbers {
				g.Pattern.Write(out)
			}
			groups++
		}
	}
}

// Read reads a description.
func (l *Layout) Read(in *bitio.Reader) error {
	l.Columns, l.Groups = l.Columns[:0], l.Groups[:0]
	count, separator := 1+in.Golomb(2), byte(',')
	if count > maxColumns {
		return errLayout
	}
	for i := range count {
		if i < count-1 && in.Bits(1) == 1 {
			separator = byte(in.Bits(8))
		}
		group := len(l.Groups) - in.Golomb(0)
		if group < 0 {
			return errLayout
		}
		if group == len(l.Groups) {
			l.Groups = append(l.Groups, Group{Numbers: in.Bits(1) == 1})
			if g := &l.Groups[group]; g.Numbers && !g.Pattern.Read(in) {
				return errLayout
			}
		}
		l.Columns = append(l.Columns, Column{Group: group, Separator: separator})
	}
	return nil
}

func (l *Layout) hasFloats() bool {
	for i := range l.Groups {
		if g := &l.Groups[i]; g.Numbers && g.Pattern.IsFloat() {
			return true
		}
	}
	return false
}

// String describes the layout to a user, as in "table, comma-separated".
func (l *Layout) String() string {
	if len(l.Columns) == 1 {
		return "list of numbers"
	}
	separator := l.Columns[0].Separator
	name, ok := map[byte]string{',': "comma", '\t': "tab", ';': "semicolon", '|': "bar", ' ': "space"}[separator]
	if !ok {
		return "table"
	}
	return "table, " + name + "-separated"
}
