// Package records is the transform for binary records: sound, images, grids,
// catalogues and other arrays of numbers. It takes a span of records apart into
// one column for each field. To find their layout, by the content alone:
//
//  1. [Probe] turns most other data away, on a few hundred bytes.
//  2. [likelySizes] finds the two distances at which bytes are most alike.
//  3. A [profile] finds where the records begin and end.
//  4. A [cutter] cuts the record into fields, by a shortest path, and [Finder.proposeVariants] adds a few more.
//  5. A quick search offers the one that does best on a sample. A thorough search offers them all.
//  6. In each span, [Field.settle] tells integers from floats.
//
// Package column then predicts the numbers.
package records

import (
	"fmt"
	"strings"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

// MaxSize is the most bytes in a record.
const MaxSize = 1024

// Kind says how a field's bytes are read.
type Kind int

// The kinds of field.
const (
	Bytes Kind = iota // not as a number
	Unsigned
	Signed
	Float    // an IEEE 754 number of 4 or 8 bytes
	Swinging // a Float whose sign changes so often that it has a column of its own
	Scaled   // a Float that is an integer divided by a power of ten or of two
	Rounded  // a Scaled field but for rounding errors, which have a column of their own
	kinds
)

const (
	floatSize, maxNumberWidth = 4, 8
	// The scales are 10^0 to 10^15, and then 2^1 to 2^32.
	tens, scales = 16, 48
)

// Field is a part of a record.
type Field struct {
	Kind      Kind
	Width     int
	BigEndian bool
	Scale     int // of a Scaled field
}

// Layout describes the records of a span.
type Layout struct {
	Size   int // the sum of the fields' widths
	Fields []Field
}

var errLayout = fault.Corrupt("a layout of records is invalid")

// Write writes the layout's description.
func (l *Layout) Write(out *bitio.Writer) {
	out.Golomb(len(l.Fields)-1, 1)
	for _, f := range l.Fields {
		out.Flat(int(f.Kind), int(kinds))
		out.Golomb(f.Width-1, 1)
		if f.Kind != Bytes && f.Width > 1 {
			order := 0
			if f.BigEndian {
				order = 1
			}
			out.Bits(order, 1)
		}
		if f.Kind >= Scaled {
			out.Flat(f.Scale, scales)
		}
	}
}

// Read reads a description.
func (l *Layout) Read(in *bitio.Reader) error {
	l.Size, l.Fields = 0, l.Fields[:0]
	for range 1 + in.Golomb(1) {
		f := Field{Kind: Kind(in.Flat(int(kinds))), Width: 1 + in.Golomb(1)}
		f.BigEndian = f.Kind != Bytes && f.Width > 1 && in.Bits(1) == 1
		if f.Kind >= Scaled {
			f.Scale = in.Flat(scales)
		}
		l.Size += f.Width
		if l.Size > MaxSize || !f.valid() {
			return errLayout
		}
		l.Fields = append(l.Fields, f)
	}
	return nil
}

// hasRemainders reports whether a column of bytes follows that of the numbers.
func (f Field) hasRemainders() bool { return f.Kind == Swinging || f.Kind == Rounded }

func (f Field) valid() bool {
	if f.Kind >= Float {
		return f.Width == 4 || f.Width == 8
	}
	return f.Kind == Bytes || f.Width <= maxNumberWidth
}

// String describes the layout to a user, as in "2 × int16, little-endian".
func (l *Layout) String() string {
	const mostRuns = 3
	var runs []string
	var little, big bool
	for i := 0; i < len(l.Fields); {
		name, count := l.Fields[i].name(), 0
		for ; i < len(l.Fields) && l.Fields[i].name() == name; i++ {
			if f := l.Fields[i]; f.Kind == Bytes {
				count += f.Width
			} else {
				count++
				big, little = big || f.BigEndian, little || !f.BigEndian && f.Width > 1
			}
		}
		if count > 1 {
			name = fmt.Sprintf("%d × %s", count, name)
		}
		runs = append(runs, name)
	}
	words := strings.Join(runs, " + ")
	if len(runs) > mostRuns {
		words = fmt.Sprintf("records of %d bytes", l.Size)
	} else if little != big {
		words += map[bool]string{false: ", little-endian", true: ", big-endian"}[big]
	}
	return words
}

func (f Field) name() string {
	if f.Kind == Bytes {
		return "byte"
	}
	return fmt.Sprint([...]string{Unsigned: "uint", Signed: "int", Float: "float"}[min(f.Kind, Float)], 8*f.Width)
}
