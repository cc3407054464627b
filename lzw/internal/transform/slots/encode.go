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
	verdictSpans = 16
)

// encoder takes spans apart. It is the [finder.Layout] of all offers, since it finds the layout as it goes.
type encoder struct {
	Layout
	scanner
	verdicts []verdict
	byHash   map[uint32]int // the place of a key's verdict
	nextName byte
	tails    tails

	// parse fills these with a key's numbers, and their places in values.
	numbers []int64
	fitting []int32
	lifted  []int64 // the numbers of all the columns
	counts  []int
	taken   [maxColumns]bool // the names of the columns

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
		e.writeColumn(out, &e.columns[i], numbers[:count])
		numbers = numbers[count:]
	}
}

// shortLane is the length from which a lane gains more by its values, which a model can weigh, than by going on.
const shortLane = 256

func (e *encoder) writeColumn(out *column.Writer, c *columnLayout, numbers []int64) {
	c.goesOn = c.lanes > 1 && len(numbers) < shortLane*c.lanes && e.tails.reach(c)
	if c.goesOn {
		e.numbers = append(append(e.numbers[:0], e.tails[c.name]...), numbers...)
		for i, n := range numbers {
			e.numbers[i] = n - e.numbers[i]
		}
		numbers = e.numbers[:len(numbers)]
	}
	deal(out.Values(len(numbers)), numbers, c.lanes)
	out.Numbers(column.Shape{Width: slotSize})
}

// Keep remembers the ends of the columns, as the decoder will.
func (e *encoder) Keep([]byte) {
	numbers := e.lifted
	for i, count := range e.counts {
		e.tails.keep(&e.columns[i], numbers[:count])
		numbers = numbers[count:]
	}
}

// lift makes the layout, and takes the numbers for its columns.
func (e *encoder) lift(span []byte) {
	e.columns, e.counts = e.columns[:0], e.counts[:0]
	e.lifted = e.lifted[:0]
	if len(e.verdicts) >= maxVerdicts {
		e.forget()
	}
	clear(e.taken[:])
	// The text must not grow, so the columns of short values get the room that the others leave.
	room := 0
	for i := range e.keys {
		if k := &e.keys[i]; k.growth() <= 0 && e.liftKey(k, span) {
			room -= k.growth()
		}
	}
	for i := range e.keys {
		if k := &e.keys[i]; 0 < k.growth() && k.growth() <= room && e.liftKey(k, span) {
			room -= k.growth()
		}
	}
}

// growth returns about how much a key's column would add to the text: a slot and a token for each value, less the value.
func (k *key) growth() int { return int((slotSize+1)*k.count - k.size) }

// liftKey adds a key's column if that gains, and reports whether it does.
func (e *encoder) liftKey(k *key, span []byte) bool {
	v := e.verdictOn(k, span)
	if v == nil || !v.lifted || len(e.numbers) == 0 {
		return false
	}
	// A key keeps its name, so that the skeletons of all spans are alike.
	if !v.named {
		v.name, v.named = e.nextName, true
		e.nextName = (e.nextName + 1) % maxColumns
	}
	if e.taken[v.name] {
		return false
	}
	e.taken[v.name] = true
	for _, index := range e.fitting {
		value := &e.values[index]
		size := len(value.cell(span, v.pattern.Width()))
		value.start -= int32(size - int(value.size))
		value.size, value.name = uint8(size), v.name
	}
	e.columns, e.counts = append(e.columns, v.columnLayout), append(e.counts, len(e.numbers))
	e.lifted = append(e.lifted, e.numbers...)
	return true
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
	// The guesses are checked in batches, since Pack is quick at those.
	const batch = 64
	var cells [batch][]byte
	var indices [batch]int32
	var guesses [batch]int64
	var packed [batch]pattern.Packed
	index := k.first
	for left := int(k.count); left > 0; left -= batch {
		size := min(left, batch)
		for i := range size {
			v := &e.values[index]
			cells[i], indices[i] = v.cell(span, p.Width()), index
			guesses[i], _ = p.Guess(cells[i])
			index = v.next
		}
		p.Pack(packed[:], guesses[:size])
		for i := range size {
			if packed[i].Is(p, cells[i]) {
				e.numbers, e.fitting = append(e.numbers, guesses[i]), append(e.fitting, indices[i])
			}
		}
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
