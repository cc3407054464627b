package slots

import (
	"encoding/binary"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/pattern"
)

var errSlots = fault.Corrupt("the values do not fit their slots")

// Decoder fills slots. The zero value is ready.
type Decoder struct {
	queues [256]queue       // by the columns' names
	cells  []pattern.Packed // of all the columns
	values []int64          // of one
	tails  tails
}

// queue is the part of Decoder.cells that a column has not used yet.
type queue struct {
	next, end int32
	pattern   *pattern.Pattern
}

// Reset begins a block.
func (d *Decoder) Reset() { d.tails.forget() }

// Decode fills a span from its skeleton and its columns. The span has [piece.Slack].
func (d *Decoder) Decode(span []byte, l *Layout, in *column.Reader) error {
	skeleton, err := in.Text(in.Side.Golomb(countOrder))
	if err != nil {
		return err
	}
	clear(d.queues[:])
	d.cells = memory.Scratch(d.cells, len(skeleton)/slotSize)
	used := 0
	for i := range l.columns {
		c, count := &l.columns[i], 1+in.Side.Golomb(countOrder)
		if count > len(d.cells)-used {
			return errSlots
		}
		values, err := d.readColumn(c, count, in)
		if err != nil {
			return err
		}
		d.tails.keep(c, values)
		c.pattern.Pack(d.cells[used:], values)
		d.queues[c.name] = queue{next: int32(used), end: int32(used + count), pattern: &c.pattern}
		used += count
	}
	if !d.fill(span, skeleton) {
		return errSlots
	}
	for _, q := range &d.queues {
		if q.next < q.end {
			return errSlots
		}
	}
	return nil
}

// readColumn returns a column's values, in the order of their slots.
func (d *Decoder) readColumn(c *columnLayout, count int, in *column.Reader) ([]int64, error) {
	dealt, gaps, err := in.Numbers(count)
	switch {
	case err != nil:
		return nil, err
	case len(gaps) > 0 || c.goesOn && !d.tails.reach(c):
		return nil, errSlots
	case c.lanes == 1 && !c.goesOn:
		return dealt, nil
	}
	d.values = memory.Scratch(d.values, count)
	values, at := d.values, 0
	for lane := range c.lanes {
		// If the lane goes on, each value adds to the one before. Otherwise the mask drops that.
		var last, mask int64
		if c.goesOn {
			last, mask = d.tails[c.name][lane], -1
		}
		for i := lane; i < count; i += c.lanes {
			last = last&mask + dealt[at]
			values[i], at = last, at+1
		}
	}
	return values, nil
}

// fill copies the skeleton, with a value in each slot, and reports whether that makes just the span.
func (d *Decoder) fill(span, skeleton []byte) bool {
	var formatted [pattern.Room]byte
	cells := d.cells
	for at, from := 0, 0; ; {
		at, from = d.fillMany(span, skeleton, at, from)
		if at > len(span) {
			return false
		}
		// Each word is copied whole, and what follows covers what is too much.
		word := binary.LittleEndian.Uint64(skeleton[from : from+8])
		binary.LittleEndian.PutUint64(span[at:at+8], word)
		plain := bits.TrailingZeros64(firstEqual(word, marker)) / 8
		if left := len(skeleton) - from; plain >= left {
			return at+left == len(span)
		}
		if plain == 8 {
			at, from = at+8, from+8
			continue
		}
		at, from = at+plain, from+plain+slotSize
		if from > len(skeleton) || at >= len(span) {
			return false
		}
		name := skeleton[from-1]
		q := &d.queues[name]
		if q.next == q.end {
			if name != marker {
				return false
			}
			at++
			continue
		}
		cell := &cells[q.next]
		q.next++
		length := cell.Length()
		*(*pattern.Packed)(span[at : at+len(cell)]) = *cell
		if length == 0 {
			length = q.pattern.Format(&formatted, cell.Number())
			copy(span[at:], formatted[:length])
		}
		at += length
	}
}

const ones = 0x0101010101010101

// firstEqual returns a word whose lowest set bit is in the first byte of a word that is b.
func firstEqual(word uint64, b byte) uint64 {
	differ := word ^ uint64(b)*ones
	return (differ - ones) &^ differ & (0x80 * ones)
}
