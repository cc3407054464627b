package inflate

import (
	"bytes"
	"encoding/binary"
	"math"
)

// deflateBlock is what a segment has of one.
type deflateBlock struct {
	kind       kind
	start, end int // in the text
	tokens     int // how many the segment has up to its end
	header     int // the bit offset after its opening
}

// describer writes the recipe for a piece's segments.
type describer struct {
	recipe
	parser
	model  model
	blocks []deflateBlock

	// These are of the last segment:
	level         int
	wrong, judged int // how many of its tokens were corrected, out of how many
}

// pigzChunk is the text that each thread of pigz takes.
const pigzChunk = 128 << 10

// parse appends a segment's text to the parser's, after what that lacks of its window.
func (d *describer) parse(s *Segment, data []byte) {
	d.data, d.at = data[s.Start:s.End], s.first
	d.start, d.inBlock = len(d.text), false
	d.tokens, d.blocks = d.tokens[:0], d.blocks[:0]
	origin := int64(len(d.text)) // of the stream
	if r := s.resumption; r != nil {
		d.resume(&r.position)
		d.text = append(d.text, r.window[len(r.window)-r.missing:]...)
		d.start, origin = len(d.text)-len(r.window), int64(len(d.text))-r.offset
	}
	limit := len(d.text) + s.size
	for result := proceeding; d.at < s.last && result == proceeding; {
		b := deflateBlock{kind: headless, start: len(d.text), header: d.at + openingBits}
		if !d.inBlock {
			b.kind, result = 0, d.step(s.last, limit)
			if offset := int64(b.start) - origin; offset > 0 && offset%pigzChunk == 0 && d.inBlock {
				b.kind = refreshing
			}
		}
		if d.inBlock {
			result = d.step(s.last, limit)
		}
		if d.inBlock {
			b.kind |= unfinished
		}
		b.kind |= kind(d.opening)
		b.end, b.tokens = len(d.text), len(d.tokens)
		d.blocks = append(d.blocks, b)
		d.describeBlock(s, d.at >= s.last)
	}
}

// describeBlock adds all but the tokens of the block that has just been parsed.
func (d *describer) describeBlock(s *Segment, last bool) {
	b := d.blocks[len(d.blocks)-1]
	if last {
		b.kind |= closing
	} else {
		d.put(sizes, b.end-b.start)
	}
	switch {
	case b.kind.blockType() == stored && !b.kind.has(headless):
		d.put(sizes, int(lowBits(peek(d.data, b.header), uint(padding(b.header)))))
		if b.kind.has(unfinished) {
			d.put(sizes, d.left)
		}
	case b.kind.blockType() == dynamic && (b.kind.has(headless|unfinished) || !d.foreseen()):
		b.kind |= described
		d.recipe[raw] = append(d.recipe[raw], d.description.used()...)
	}
	d.putByte(kinds, byte(b.kind))
}

// foreseen reports whether the description of the block that has just been parsed follows from its tokens.
func (d *describer) foreseen() bool {
	b, first := d.blocks[len(d.blocks)-1], 0
	if len(d.blocks) > 1 {
		first = d.blocks[len(d.blocks)-2].tokens
	}
	var symbols census
	var c codes
	var expected description
	symbols.take(d.tokens[first:], d.text[b.start:], true)
	c.foresee(&symbols, &expected)
	return expected.bits == d.description.bits && bytes.Equal(expected.used(), d.description.used())
}

// describeAll describes segments, each after its distance from the last, or from done.
func (d *describer) describeAll(data []byte, segments []Segment, done int) {
	for i := range segments {
		d.put(sizes, segments[i].Start-done)
		d.describe(&segments[i], data)
		done = segments[i].End
	}
}

// describe appends a segment's text to the parser's, and adds the segment to the recipe.
func (d *describer) describe(s *Segment, data []byte) {
	settingAt := len(d.recipe[kinds])
	d.putByte(kinds, 0)
	d.put(sizes, s.size)
	d.recipe[raw] = appendBits(d.recipe[raw], data[s.Start:], 0, s.first)
	d.parse(s, data)
	aligned := s.last + padding(s.last)
	d.put(sizes, int(lowBits(peek(d.data, s.last), uint(aligned-s.last))))
	d.put(sizes, len(d.data)-aligned/8)
	d.recipe[raw] = append(d.recipe[raw], d.data[aligned/8:]...)
	chosen := d.choose(s)
	d.recipe[kinds][settingAt] = byte(chosen)
}

const (
	// The last segment's level is given up once it has got more than someWrong tokens wrong, and one in
	// wrongShare. The right level misses about one token for each deflate block.
	someWrong, wrongShare = 2, 1024
	// The levels are then compared on the tokens so far, and on so many more.
	sampleTokens = 2048
)

// levelOrder has the commonest first, since the search ends with one that gets nothing wrong.
var levelOrder = [len(efforts)]int{6, 9, 1, 12, 15, 5, 4, 8, 7, 3, 2, 11, 10, 14, 13, 0}

// choose finds a setting for the parsed segment, and adds its corrections to the recipe.
func (d *describer) choose(s *Segment) setting {
	before, all := d.recipe, len(d.tokens)
	try := func(level, tokens int, tolerance tolerance) bool {
		d.recipe = before
		d.model.begin(newSetting(level, s.halvings), d.text, d.start)
		return d.correct(tokens, tolerance)
	}
	usual := tolerance{someWrong, wrongShare}
	if s.resumption != nil && s.resumption.joined {
		// A stream of an unknown encoder stays with its level, unless that does far worse than it has.
		usual = tolerance{someWrong + d.wrong/8, min(wrongShare, 1+d.judged/(2*d.wrong+1))}
		d.model.text = d.text
		if d.correct(all, usual) {
			return carryOn
		}
	} else if try(d.level, all, usual) {
		return newSetting(d.level, s.halvings)
	}
	sample, fewest := d.judged+sampleTokens, math.MaxInt32
	for _, level := range levelOrder {
		if fewest > 0 && try(level, sample, tolerance{fewest - 1, math.MaxInt32}) {
			d.level, fewest = level, d.wrong
		}
	}
	try(d.level, all, tolerance{math.MaxInt32, math.MaxInt32})
	return newSetting(d.level, s.halvings)
}

// tolerance is how many tokens a model may get wrong: some, and one in so many.
type tolerance struct{ some, oneIn int }

// correct runs the model over the segment's first tokens, and adds the corrections to the
// recipe. It gives up, and returns false, if there are too many.
func (d *describer) correct(count int, allowed tolerance) bool {
	m, i := &d.model, 0
	sinceWrong := 0
	d.wrong = 0
	for _, b := range d.blocks {
		if b.kind.has(refreshing) {
			m.refresh(b.start)
		}
		for at, last := b.start, min(b.tokens, count); i < last; i++ {
			t := d.tokens[i]
			expected, found := m.guess(at, b.end)
			sinceWrong++
			if t != expected {
				d.put(runs, sinceWrong)
				d.putCorrection(at, t, found)
				sinceWrong, m.pending = 0, 0
				d.wrong++
				if d.wrong-i/allowed.oneIn > allowed.some {
					d.judged = i
					return false
				}
			}
			m.pass(at, t)
			at += t.length()
		}
	}
	d.put(runs, 0)
	d.judged = i
	return true
}

// putCorrection gives the true token at a place, where the model has found another.
func (d *describer) putCorrection(at int, t, found token) {
	if t == literal {
		d.put(lengths, 0)
		return
	}
	d.put(lengths, 1+fold(t.length()-max(found.length(), minMatch)))
	number := 0
	for distance := range d.model.sources(at, t.length()) {
		number++
		if distance == t.distance() {
			d.put(sources, number)
			return
		} else if distance > t.distance() {
			break
		}
	}
	d.put(sources, 0)
	d.recipe[distances] = binary.LittleEndian.AppendUint16(d.recipe[distances], uint16(t.distance()-1))
}
