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
			if k := &e.keys[i]; short == (k.growth() > 0) && k.growth() <= room {
				room -= e.lift(out, k, span)
			}
		}
	}
	out.Side.Flag(false)
	start := len(out.Text)
	out.Text = e.appendSkeleton(out.Text, span)
	out.Side.Golomb(len(out.Text)-start, countOrder)
}

// growth returns about what a key's column would add to the text: a slot and a token in the place of each value.
func (k *key) growth() int { return int((slotSize+1)*k.count - k.size) }

// lift writes a key's column if that gains, and returns its growth, or else zero.
func (e *encoder) lift(out *column.Writer, k *key, span []byte) (growth int) {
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
		v.start -= int32(size - int(v.size))
		v.size, v.name = uint8(size), name
	}
	out.Side.Flag(true)
	e.name = name
	e.writeHeading(&out.Side, e.lastName)
	e.lastName = name
	deal(out.Values(e.count), e.numbers, e.lanes)
	out.Numbers(column.Shape{})
	return k.growth()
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
