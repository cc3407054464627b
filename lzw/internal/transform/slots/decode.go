package slots

import (
	"encoding/binary"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/pattern"
)

var errSlots = fault.Corrupt("the values do not fit their slots")

// Decoder fills slots. The zero value is ready.
type Decoder struct {
	headings  []heading
	queues    [256]queue       // by the columns' names
	cells     []pattern.Packed // of all the columns
	values    []int64          // of one
	formatted [pattern.Room]byte
}

// queue is the part of Decoder.cells that a column has not used yet.
type queue struct {
	next, end int32
	heading   int
}

// Decode fills a span from its columns and its skeleton. The span has [piece.Slack].
func (d *Decoder) Decode(span []byte, in *column.Reader) error {
	if err := d.readColumns(in, (len(span)+1)/2); err != nil {
		return err
	}
	skeleton, err := in.Text(in.Side.Golomb(countOrder))
	if err != nil {
		return err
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

// readColumns fills the queues, with no more than so many values in all.
func (d *Decoder) readColumns(in *column.Reader, most int) error {
	clear(d.queues[:])
	d.headings, d.cells = d.headings[:0], memory.Scratch(d.cells, most)
	used, lastName := 0, byte(marker)
	for in.Side.Bits(1) == 1 {
		var h heading
		if !h.read(&in.Side, lastName) || d.queues[h.name].end > 0 || h.count > most-used {
			return errSlots
		}
		values, gaps, err := in.Numbers(h.count)
		if err != nil {
			return err
		}
		if len(gaps) > 0 {
			return errSlots
		}
		if h.lanes > 1 {
			d.values = memory.Scratch(d.values, h.count)
			gather(d.values, values, h.lanes)
			values = d.values
		}
		h.pattern.Pack(d.cells[used:], values)
		d.queues[h.name] = queue{next: int32(used), end: int32(used + h.count), heading: len(d.headings)}
		d.headings = append(d.headings, h)
		used, lastName = used+h.count, h.name
	}
	return nil
}

// read reads a heading that follows the column of some name, and reports whether it is valid.
func (h *heading) read(in *bitio.Reader, before byte) bool {
	h.name = before + 1
	if in.Bits(1) == 1 {
		h.name = byte(in.Bits(8))
	}
	h.lanes, h.count = 1+in.Golomb(0), 1+in.Golomb(countOrder)
	return h.pattern.Read(in) && h.name != marker && h.lanes <= maxLanes
}

// fill copies the skeleton, with a value in each slot, and reports whether that makes just the span.
// Words and cells are copied whole, and what follows covers what is too much.
func (d *Decoder) fill(span, skeleton []byte) bool {
	cells := d.cells
	for at, from := 0, 0; ; {
		at, from = d.fillMany(span, skeleton, at, from)
		if at > len(span) {
			return false
		}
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
			length = d.headings[q.heading].pattern.Format(&d.formatted, cell.Number())
			copy(span[at:], d.formatted[:length])
		}
		at += length
	}
}
