package slots

import (
	"bytes"
	"slices"

	"github.com/plzw/plzw/lzw/internal/transform/column"
	"github.com/plzw/plzw/lzw/internal/transform/pattern"
)

const (
	// minValues is the fewest values that can pay for a column.
	minValues = 16
	// maxVerdicts is how many keys are remembered.
	maxVerdicts = 512
	// verdictSpans is for how many spans a verdict stands.
	verdictSpans = 8
)

// encoder takes spans apart. It is the [finder.Layout] of all offers, since it finds the layout as it goes.
type encoder struct {
	Layout
	scanner
	verdicts []verdict
	byHash   map[uint32]int // the place of a key's verdict
	nextName byte

	// parse fills these with a key's numbers, and their places in values.
	numbers []int64
	fitting []int32
	lifted  []int64 // the numbers of all the columns
	counts  []int

	seen  [1 << seenBits]sighting
	dealt [maxJudged]int64
}

// forget drops all verdicts.
func (e *encoder) forget() {
	clear(e.byHash)
	e.verdicts, e.nextName = e.verdicts[:0], 0
}

// Encode writes a span's skeleton and its columns. The span has [piece.Slack].
func (e *encoder) Encode(out *column.Writer, span []byte) {
	e.scan(span)
	e.lift(span)
	start := len(out.Text)
	out.Text = e.appendSkeleton(out.Text, span)
	out.Side.Golomb(len(out.Text)-start, countOrder)
	numbers := e.lifted
	for i, count := range e.counts {
		out.Side.Golomb(count-1, countOrder)
		deal(out.Values(count), numbers[:count], e.columns[i].lanes)
		out.Numbers(column.Shape{Width: slotSize})
		numbers = numbers[count:]
	}
}

// Keep has nothing to do, since a decoder carries nothing from span to span.
func (*encoder) Keep([]byte) {}

// lift makes the layout, and takes the numbers for its columns.
func (e *encoder) lift(span []byte) {
	e.columns, e.counts = e.columns[:0], e.counts[:0]
	e.lifted = e.lifted[:0]
	if len(e.verdicts) >= maxVerdicts {
		e.forget()
	}
	var taken [256]bool
	for i := range e.keys {
		v := e.verdictOn(&e.keys[i], span)
		if v == nil || !v.lifted || len(e.numbers) == 0 {
			continue
		}
		// A key keeps its name, so that the skeletons of all spans are alike.
		if !v.named {
			v.name, v.named = e.nextName, true
			e.nextName = (e.nextName + 1) % maxColumns
		}
		if taken[v.name] {
			continue
		}
		taken[v.name] = true
		for _, index := range e.fitting {
			value := &e.values[index]
			size := len(value.cell(span, v.pattern.Width()))
			value.start -= int32(size - int(value.size))
			value.size, value.name = uint8(size), v.name
		}
		e.columns, e.counts = append(e.columns, v.columnLayout), append(e.counts, len(e.numbers))
		e.lifted = append(e.lifted, e.numbers...)
	}
}

// verdictOn returns the verdict on a key, or nil if it has too few values for one.
// If the key is to be lifted, its numbers have been parsed.
func (e *encoder) verdictOn(k *key, span []byte) *verdict {
	count := int(k.count)
	index, known := e.byHash[k.hash]
	if !known {
		if count < minValues || len(e.verdicts) == maxVerdicts {
			return nil
		}
		if e.byHash == nil {
			e.byHash = map[uint32]int{}
		}
		index = len(e.verdicts)
		e.verdicts, e.byHash[k.hash] = append(e.verdicts, verdict{}), index
	}
	v := &e.verdicts[index]
	v.spans++
	stale := count > 4*v.count || count >= minValues && v.spans >= verdictSpans
	if v.lifted && !stale {
		e.parse(&v.pattern, k, span)
		stale = count >= minValues && int64(len(e.numbers))*int64(v.count) < int64(v.fitting)*int64(count)*15/16
	}
	if stale {
		e.judge(v, k, span)
	}
	return v
}

// parse reads those of a key's values that fit a pattern.
func (e *encoder) parse(p *pattern.Pattern, k *key, span []byte) {
	e.numbers, e.fitting = e.numbers[:0], e.fitting[:0]
	index := k.first
	for range k.count {
		v := &e.values[index]
		if n, ok := p.Parse(v.cell(span, p.Width())); ok {
			e.numbers, e.fitting = append(e.numbers, n), append(e.fitting, index)
		}
		index = v.next
	}
}

// cell returns a value's text, with as many of the spaces before it as fit in a width.
func (v *value) cell(span []byte, width int) []byte {
	start, end := int(v.start), int(v.start)+int(v.size)
	for start > max(end-width, 0) && span[start-1] == ' ' {
		start--
	}
	return span[start:end]
}

func (e *encoder) appendSkeleton(text, span []byte) []byte {
	text = slices.Grow(text, len(span))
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
