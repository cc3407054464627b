package records

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/transform/column"
)

// encoder takes spans of records apart. The zero value is ready.
type encoder struct {
	rows  column.RowFinder
	gaps  []column.Gap
	bytes []byte
}

// maxGridFields is the most fields in a record that may be a point of a grid.
const maxGridFields = 8

// encode writes the columns of a span, which has [piece.Slack]. It first settles
// the kind of each of the layout's numbers, since that may change from span to span.
func (e *encoder) encode(out *column.Writer, l *Layout, span []byte, row int) (usedRow int) {
	count, at := len(span)/l.Size, 0
	// A row is looked for in the widest field, and once at most.
	searchWidth := 0
	if row == 0 && len(l.Fields) <= maxGridFields {
		for _, f := range l.Fields {
			if f.Kind != Bytes {
				searchWidth = max(searchWidth, f.Width)
			}
		}
	}
	for i := range l.Fields {
		f, records := &l.Fields[i], span[at:len(span)+maxNumberWidth]
		at += f.Width
		if f.Kind == Bytes {
			e.bytes = memory.Scratch(e.bytes, count*f.Width)
			copyEach(e.bytes, f.Width, records, l.Size, f.Width, count)
			out.Bytes(e.bytes, f.Width > 1)
			continue
		}
		values, missing := out.Values(count), f.settle(records, l.Size, count)
		if !e.load(values, *f, records, l.Size, missing) {
			if f.Kind >= Scaled {
				f.Kind, f.Scale = Float, 0
			}
			e.load(values, *f, records, l.Size, sentinel{})
		}
		if f.hasRemainders() {
			e.bytes = memory.Scratch(e.bytes, count)
			f.loadRemainders(e.bytes, values, records, l.Size)
			for _, gap := range e.gaps {
				clear(e.bytes[gap.Start:gap.End])
			}
		}
		if f.Width == searchWidth {
			row, searchWidth = e.rows.Find(values), 0
		}
		if out.Numbers(column.Shape{Gaps: e.gaps, Row: row}) {
			usedRow = row
		}
		if f.hasRemainders() {
			out.Bytes(e.bytes, false)
		}
		for _, gap := range e.gaps {
			out.Text = append(out.Text, records[gap.Start*l.Size:][:f.Width]...)
		}
	}
	return usedRow
}

// load fills values and e.gaps from a field. It reports false if there are too many gaps.
func (e *encoder) load(values []int64, f Field, records []byte, size int, missing sentinel) bool {
	e.gaps = slices.Grow(e.gaps[:0], min(len(values), column.MaxGaps))
	if f.Kind < Float && missing.leastRun == 0 {
		f.loadIntegers(values, records, size)
		return true
	}
	for start, end := 0, 1; start < len(values); start, end = end, end+1 {
		word := f.word(records[start*size:])
		value, fits := f.integer(word), true
		if f.Kind >= Scaled {
			value, fits = f.toScaled(word)
		}
		values[start] = value
		if fits && (word != missing.word || missing.leastRun == 0) {
			continue
		}
		for ; end < len(values) && f.word(records[end*size:]) == word; end++ {
			values[end] = value
		}
		if fits && end-start < missing.leastRun {
			continue
		}
		if len(e.gaps) == min(len(values)/4, column.MaxGaps) {
			return false
		}
		e.gaps = append(e.gaps, column.Gap{Start: start, End: end})
	}
	return true
}

// integer returns the number that stands for a word of any kind but Scaled.
func (f Field) integer(word uint64) int64 {
	switch f.Kind {
	case Unsigned:
		return int64(word)
	case Signed:
		return f.extend(word)
	case Swinging:
		return int64(word &^ (1 << (8*f.Width - 1)))
	}
	return f.ordered(f.extend(word))
}

// loadRemainders fills a column with what a Swinging or Rounded field holds besides its values.
func (f Field) loadRemainders(remainders []byte, values []int64, records []byte, size int) {
	for i := range remainders {
		if word := f.word(records[i*size:]); f.Kind == Swinging {
			remainders[i] = byte(word >> (8*f.Width - 1))
		} else {
			remainders[i] = byte(word - f.fromScaled(values[i]))
		}
	}
}

func (f Field) loadIntegers(values []int64, records []byte, size int) {
	var sign int64
	if f.Kind == Signed {
		sign = 1 << (8*f.Width - 1)
	}
	for i := range values {
		values[i] = int64(f.word(records[i*size:i*size+8])) ^ sign - sign
	}
}
