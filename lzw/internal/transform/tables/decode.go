package tables

import (
	"encoding/binary"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/pattern"
)

var errCells = fault.Corrupt("the cells do not fit their table")

// Decoder puts tables together. The zero value is ready.
type Decoder struct {
	groups  [maxColumns]queue
	numbers []byte // the groups of numbers, as text, one after the other
}

// queue is a group's cells, with [piece.Slack], and how many bytes of them are taken.
type queue struct {
	cells []byte
	taken int
}

// countOrder is the order of the Exp-Golomb code of a group's size.
const countOrder = 8

// Decode fills a span from its groups. The span has [piece.Slack].
func (d *Decoder) Decode(span []byte, l *Layout, in *column.Reader) (err error) {
	groups := d.groups[:len(l.Groups)]
	defer clear(groups) // They would keep the history alive.
	d.numbers = memory.Scratch(d.numbers, len(span)+pattern.Room)
	room := d.numbers[:len(span)]
	for i := range groups {
		count := in.Side.Golomb(countOrder)
		if g := &l.Groups[i]; !g.Numbers {
			groups[i].cells, err = in.Text(count)
		} else if 0 < count && count <= len(span)/2 {
			var used int
			used, err = d.decodeNumbers(room, &g.Pattern, count, in)
			groups[i].cells, room = room[:used], room[used:]
		} else {
			err = errCells
		}
		if err != nil {
			return err
		}
	}
	if !merge(span, l.Columns, &d.groups) {
		return errCells
	}
	for _, g := range groups {
		if g.taken != len(g.cells) {
			return errCells
		}
	}
	return nil
}

// decodeNumbers writes a group's cells into room, and returns their length.
// It may change pattern.Room bytes after the room.
func (d *Decoder) decodeNumbers(room []byte, p *pattern.Pattern, count int, in *column.Reader) (used int, err error) {
	values, gaps, err := in.Numbers(count)
	if err != nil {
		return 0, err
	}
	from := 0
	for _, gap := range gaps {
		used = p.FormatAll(room, used, values[from:gap.Start])
		filler, err := in.Text(in.Side.Golomb(1))
		if err != nil {
			return 0, err
		}
		for range gap.End - gap.Start {
			if used+len(filler) > len(room) {
				return 0, errCells
			}
			used += copy(room[used:], filler)
		}
		from = gap.End
	}
	used = p.FormatAll(room, used, values[from:])
	if used > len(room) {
		return 0, errCells
	}
	return used, nil
}

const ones = 0x0101010101010101

// equal returns a word with the top bit set in those bytes of a word that are b.
func equal(word uint64, b byte) uint64 {
	differ := word ^ uint64(b)*ones
	return ^(differ&(0x7F*ones) + 0x7F*ones | differ) & (0x80 * ones)
}

// cellEnds returns a word whose lowest set bit is in the first byte of a word that ends a cell.
func cellEnds(word uint64) uint64 {
	differ := (word | ones) ^ mark*ones
	return (differ - ones) &^ differ & (0x80 * ones)
}

// mergeGo fills span with lines, whose cells it takes from the groups. It reports whether
// the span ends with a line. A group's last cell may have been taken from past its end.
func mergeGo(span []byte, columns []Column, groups *[maxColumns]queue) bool {
	size, at := len(span), 0
	span = span[:size+8]
lines:
	for at < size {
		for _, c := range columns {
			g := &groups[uint8(c.Group)]
			var last byte
			for from := g.taken; ; at, from = at+8, from+8 {
				if at >= size || from >= len(g.cells) {
					return false
				}
				word := binary.LittleEndian.Uint64(g.cells[from : from+8])
				binary.LittleEndian.PutUint64(span[at:at+8], word|equal(word, wrap)>>7*'\n')
				if ends := cellEnds(word); ends != 0 {
					place := bits.TrailingZeros64(ends) & 56
					at, g.taken = at+place/8+1, from+place/8+1
					last = byte(word >> place)
					break
				}
			}
			if last == '\n' {
				continue lines
			}
			span[at-1] = c.Separator
		}
		return false
	}
	return at == size
}
