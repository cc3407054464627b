package slots

import (
	"bytes"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/transform/column"
)

// encoder takes spans apart. It is the [finder.Layout] of all offers, since it finds the columns as it goes.
type encoder struct {
	scanner
	judge
	// A key keeps its column's name from span to span, so that their skeletons are alike.
	names    map[uint32]byte
	lastName byte // in this span
}

// Write writes nothing, since the headings are in the side data.
func (e *encoder) Write(*bitio.Writer) {}

// Keep does nothing, since a decoder carries nothing from span to span.
func (e *encoder) Keep([]byte) {}

// Encode writes a span's columns and its skeleton. The span has [piece.Slack].
func (e *encoder) Encode(out *column.Writer, span []byte) {
	if e.names == nil {
		e.names = map[uint32]byte{}
	} else if len(e.names) == maxColumns {
		clear(e.names)
	}
	e.lastName = marker
	e.scan(span)
	// The text must not grow, so the columns of short values get the room that the others leave.
	room := 0
	for _, short := range [...]bool{false, true} {
		for i := range e.keys {
			if k := &e.keys[i]; short == (k.growth(slotSize+tokenSize) > 0) && k.growth(slotSize) <= room {
				room -= e.lift(out, k, span, room)
			}
		}
	}
	out.Side.Flag(false)
	start := len(out.Text)
	out.Text = e.appendSkeleton(out.Text, span)
	out.Side.Golomb(len(out.Text)-start, countOrder)
}

// tokenSize is about what a column adds to the text for each value, unless it goes to the side data.
const tokenSize = 1

// growth returns what the text would gain, with so many bytes in the place of each of a key's values.
func (k *key) growth(perValue int32) int { return int(perValue*k.count - k.size) }

// lift writes a key's column if that gains, and returns by how much the text grows. It keeps to the room for that.
func (e *encoder) lift(out *column.Writer, k *key, span []byte, room int) (growth int) {
	name, named := e.names[k.hash]
	if !named && len(e.names) == maxColumns || !e.gains(k, e.values, span) {
		return 0
	}
	if !named {
		name = byte(len(e.names))
		e.names[k.hash] = name
	}
	for _, v := range e.fitting {
		size := len(v.cell(span, e.pattern.Width()))
		growth += slotSize - size
		v.start -= int32(size - int(v.size))
		v.size, v.name = uint8(size), name
	}
	out.Side.Flag(true)
	e.name = name
	e.writeHeading(&out.Side, e.lastName)
	e.lastName = name
	deal(out.Values(e.count), e.numbers, e.lanes)
	before := len(out.Text)
	out.Numbers(column.Shape{SparesText: growth+tokenSize*e.count > room})
	return growth + len(out.Text) - before
}

// writeHeading writes a heading that follows the column of some name.
func (h *heading) writeHeading(out *bitio.Writer, before byte) {
	out.Flag(h.name != before+1)
	if h.name != before+1 {
		out.Bits(int(h.name), 8)
	}
	out.Golomb(h.lanes-1, 0)
	out.Golomb(h.count-1, countOrder)
	h.pattern.Write(out)
}

func (e *encoder) appendSkeleton(text, span []byte) []byte {
	hasMarkers := bytes.IndexByte(span, marker) >= 0
	from := 0
	for _, v := range e.values {
		if v.name == marker {
			continue
		}
		if hasMarkers {
			text = appendEscaped(text, span[from:v.start])
		} else {
			text = append(text, span[from:v.start]...)
		}
		text = append(text, marker, v.name)
		from = int(v.start) + int(v.size)
	}
	return appendEscaped(text, span[from:])
}

// appendEscaped appends plain bytes, with each marker doubled.
func appendEscaped(text, plain []byte) []byte {
	for {
		end := bytes.IndexByte(plain, marker) + 1
		if end == 0 {
			return append(text, plain...)
		}
		text = append(append(text, plain[:end]...), marker)
		plain = plain[end:]
	}
}
