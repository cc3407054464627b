package tables

import (
	"encoding/binary"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/lzw/internal/transform/column"
)

var errCells = fault.Corrupt("the cells do not fit their table")

// Decoder puts tables together. The zero value is ready.
type Decoder struct {
	cells  []byte // all the groups, as text, one after the other
	recent recentCells
}

// countOrder is the order of the Exp-Golomb code of a group's size.
const countOrder = 8

// Decode fills a span from its groups. The span has [piece.Slack].
func (d *Decoder) Decode(span []byte, l *Layout, in *column.Reader) error {
	d.cells = memory.Scratch(d.cells, len(span)+2*cellRoom)
	var starts, ends [maxColumns]int
	used := 0
	for i := range l.Groups {
		count := in.Side.Golomb(countOrder)
		if starts[i] = used; count > len(span)-used {
			return errCells
		}
		if g := &l.Groups[i]; g.Numbers && count > 0 {
			n, err := d.decodeNumbers(d.cells[used:len(span)], &g.Pattern, count, in)
			if err != nil {
				return err
			}
			used += n
		} else {
			text, err := in.Text(count)
			if err != nil {
				return err
			}
			used += copy(d.cells[used:], text)
		}
		ends[i] = used
	}
	// A cell that lacks its end stops here at the latest.
	d.cells[used] = '\n'
	if used != len(span) || !merge(span, d.cells, l.Columns, &starts) || starts != ends {
		return errCells
	}
	return nil
}

// decodeNumbers writes a group's cells into room, and returns their length.
// It may change cellRoom bytes after the room.
func (d *Decoder) decodeNumbers(room []byte, p *Pattern, count int, in *column.Reader) (used int, err error) {
	values, gaps, err := in.Numbers(count)
	if err != nil {
		return 0, err
	}
	d.recent.forget()
	from := 0
	for _, gap := range gaps {
		used = d.recent.format(room, used, p, values[from:gap.Start])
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
	if used = d.recent.format(room, used, p, values[from:]); used > len(room) {
		return 0, errCells
	}
	return used, nil
}

// recentCells holds short cells by their numbers, as a copy is several times quicker than formatting.
type recentCells struct {
	numbers [1024]int64
	lengths [1024]uint8 // zero for none
	cells   [1024][16]byte
}

func (r *recentCells) forget() { clear(r.lengths[:]) }

// format writes cells from a place in room on. It returns their end, which is past the room if they do not fit.
func (r *recentCells) format(room []byte, at int, p *Pattern, numbers []int64) int {
	for _, n := range numbers {
		if at > len(room) {
			break
		}
		to, i := (*[cellRoom]byte)(room[at:at+cellRoom]), uint64(n)*0x9E3779B185EBCA87>>54
		if r.numbers[i] == n && r.lengths[i] != 0 {
			*(*[16]byte)(to[:]), at = r.cells[i], at+int(r.lengths[i])
			continue
		}
		length := p.format(to, n)
		if at += length; length <= len(r.cells[i]) {
			r.numbers[i], r.lengths[i], r.cells[i] = n, uint8(length), [16]byte(to[:])
		}
	}
	return at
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

// merge fills span with lines, whose cells it takes from each group's next place in cells.
// It reports whether the span ends with a line.
func merge(span, cells []byte, columns []Column, next *[maxColumns]int) bool {
	size, at := len(span), 0
	span = span[:size+8]
lines:
	for at < size {
		for _, c := range columns {
			from := next[uint8(c.Group)]
			for {
				if at >= size || from > size {
					return false
				}
				word := binary.LittleEndian.Uint64(cells[from : from+8])
				binary.LittleEndian.PutUint64(span[at:at+8], word)
				if ends := cellEnds(word); ends != 0 {
					length := bits.TrailingZeros64(ends) / 8
					at, from = at+length, from+length
					break
				}
				at, from = at+8, from+8
			}
			next[uint8(c.Group)] = from + 1
			if at++; cells[from] == '\n' {
				continue lines
			}
			span[at-1] = c.Separator
		}
		return false
	}
	return at == size
}
