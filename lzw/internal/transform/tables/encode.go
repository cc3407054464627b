package tables

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/pattern"
)

// Encoder takes tables apart. The zero value is ready.
type Encoder struct {
	ends    []int32 // of the span's cells
	cells   []byte  // all the groups, as text, each with [piece.Slack] after it
	numbers numberParser
}

// Encode writes the groups of a span of whole lines, which has [piece.Slack] and
// neither a zero byte nor a mark. A group of numbers may become one of text.
func (e *Encoder) Encode(out *column.Writer, l *Layout, d Dialect, span []byte) {
	sizes, counts, lines := e.cut(l, d, span)
	var starts, next [maxColumns]int
	used := 0
	for i, size := range sizes[:len(l.Groups)] {
		starts[i], next[i] = used, used
		used += size + piece.Slack
	}
	e.cells = memory.Scratch(e.cells, used)
	e.deal(l.Columns, span, &next, d.Quotes && lines < bytes.Count(span, []byte{'\n'}))

	for i := range l.Groups {
		g, cells := &l.Groups[i], e.cells[starts[i]:next[i]]
		g.Numbers = g.Numbers && counts[i] > 0 && 2*counts[i] <= len(span) &&
			e.numbers.parse(&g.Pattern, cells, counts[i])
		if !g.Numbers {
			out.Side.Golomb(len(cells), countOrder)
			out.Text = append(out.Text, cells...)
			continue
		}
		out.Side.Golomb(counts[i], countOrder)
		copy(out.Values(counts[i]), e.numbers.values)
		out.Numbers(column.Shape{Gaps: e.numbers.gaps})
		for _, filler := range e.numbers.fillers {
			out.Side.Golomb(int(filler.length), 1)
			out.Text = append(out.Text, cells[filler.start:][:filler.length]...)
		}
	}
}

// cut fills e.ends, and returns how many bytes and cells each group has, and how many lines there are.
func (e *Encoder) cut(l *Layout, d Dialect, span []byte) (sizes, counts [maxColumns]int, lines int) {
	d.Fields = 1
	for _, c := range l.Columns[:len(l.Columns)-1] {
		d.Fields += c.Fields
	}
	var room [maxColumns]int32
	e.ends = e.ends[:0]
	for at := 0; at < len(span); lines++ {
		fields := d.split(room[:0], span, at)
		e.ends = slices.Grow(e.ends, len(l.Columns))
		for _, c := range l.Columns {
			taken := min(c.Fields, len(fields))
			end := int(fields[taken-1])
			sizes[uint8(c.Group)] += end - at
			counts[uint8(c.Group)]++
			e.ends = append(e.ends, int32(end))
			at, fields = end, fields[taken:]
			if len(fields) == 0 {
				break
			}
		}
	}
	return sizes, counts, lines
}

// deal copies each cell to its group's next place.
func (e *Encoder) deal(columns []Column, span []byte, next *[maxColumns]int, wrapped bool) {
	at, index := 0, 0
	for _, end := range e.ends {
		to := &next[uint8(columns[index].Group)]
		*to += copyCell(e.cells[*to:], span[at:end], wrapped)
		at, index = int(end), index+1
		if span[end-1] == '\n' {
			index = 0
		}
	}
}

// copyCell copies a cell with a mark for its separator, and returns its length. Both slices have [piece.Slack].
// wrapped says that it may have newlines within it.
func copyCell(to, cell []byte, wrapped bool) int {
	if len(cell) <= 16 {
		*(*[16]byte)(to[:16]) = [16]byte(cell[:16])
	} else {
		copy(to, cell)
	}
	if last := len(cell) - 1; cell[last] != '\n' {
		to[last] = mark
	}
	for inside := to[:len(cell)-1]; wrapped; {
		at := bytes.IndexByte(inside, '\n')
		if at < 0 {
			break
		}
		inside[at], inside = wrap, inside[at+1:]
	}
	return len(cell)
}

// numberParser reads a group's cells as numbers.
type numberParser struct {
	values  []int64
	gaps    []column.Gap
	fillers []stretch // of the cells, for each gap
	// recent holds the numbers of short cells, by the cells.
	recent [1024]struct {
		cell   uint64
		number int64
	}
}

type stretch struct{ start, length int32 }

// parse reads count cells, which have [piece.Slack]. It reports false if too many do not fit the pattern.
func (r *numberParser) parse(p *pattern.Pattern, cells []byte, count int) bool {
	r.values = memory.Scratch(r.values, count)
	r.gaps, r.fillers = r.gaps[:0], r.fillers[:0]
	clear(r.recent[:])
	var filler []byte
	at := 0
	for i := range r.values {
		word := binary.LittleEndian.Uint64(cells[at : at+8])
		length := cellLength(cells, at)
		cell, key := cells[at:at+length], word&(^uint64(0)>>((64-8*uint(length))&63))
		at += length
		known := &r.recent[key*0x9E3779B185EBCA87>>54]
		if length <= 8 && known.cell == key {
			r.values[i] = known.number
			continue
		}
		last := len(r.gaps) - 1
		if last >= 0 && r.gaps[last].End == i && bytes.Equal(cell, filler) {
			r.gaps[last].End++
			continue
		}
		if n, ok := p.Parse(cell); ok {
			r.values[i] = n
			if length <= 8 {
				known.cell, known.number = key, n
			}
			continue
		}
		if len(r.gaps) == min(count/2, column.MaxGaps) {
			return false
		}
		r.gaps, filler = append(r.gaps, column.Gap{Start: i, End: i + 1}), cell
		r.fillers = append(r.fillers, stretch{int32(at - length), int32(length)})
	}
	return true
}

// cellLength returns the length of the cell that begins at a place, with its end.
func cellLength(cells []byte, at int) int {
	for length := 0; ; length += 8 {
		if ends := cellEnds(binary.LittleEndian.Uint64(cells[at+length : at+length+8])); ends != 0 {
			return length + bits.TrailingZeros64(ends)/8 + 1
		}
	}
}
