package inflate

import (
	"bytes"
	"math"
)

// pigzChunk is the text that each thread of pigz takes. It begins with the window before that in its chains.
const pigzChunk = 128 << 10

// codedBlock is what a segment has of a deflate block with tokens.
type codedBlock struct {
	start, end int // in the text
	tokens     int // how many the segment has up to its end
	restarts   bool
}

// describer writes the recipe for a piece, and appends the piece's text to the parser's.
type describer struct {
	recipe
	parser
	layout  layout
	written int // the bit offset in the segment up to which the recipe has steps
	blocks  []codedBlock

	model model
	level int // of the last segment
}

func (d *describer) describe(original []byte, segments []Segment) {
	d.clear()
	d.layout = layout{}
	before, done := len(d.text), 0
	for i := range segments {
		d.describePlain(original[done:segments[i].Start])
		d.describeSegment(&segments[i], original)
		done = segments[i].End
	}
	d.describePlain(original[done:])
	d.layout.text = len(d.text) - before
}

func (d *describer) describePlain(plain []byte) {
	d.putStep(putPlain, len(plain))
	d.text = append(d.text, plain...)
	d.layout.plain += len(plain)
}

func (d *describer) describeSegment(s *Segment, original []byte) {
	d.data, d.at = original[s.Start:s.End], s.first
	d.tokens, d.blocks = d.tokens[:0], d.blocks[:0]
	d.inBlock, d.written = false, 0
	d.start = len(d.text)
	origin := int64(d.start) // of the stream
	if r := s.resumption; r != nil {
		d.resume(&r.position)
		d.text = append(d.text, r.window[len(r.window)-r.missing:]...)
		d.putStep(skip, r.missing)
		d.layout.skipped = r.missing
		d.start, origin = len(d.text)-len(r.window), int64(len(d.text))-r.offset
	}
	d.putStep(restart, len(d.text)-d.start)
	limit := len(d.text) + s.size
	for result := proceeding; d.at < s.last && result == proceeding; {
		result = d.describeBlock(s.last, limit, int64(len(d.text))-origin)
	}
	// The next step pads with zeros by itself.
	if end := 8 * len(d.data); end-d.written >= 8 || peek(d.data, d.written) != 0 {
		d.putRawUpTo(end)
	}
	d.choose(s)
}

// putRawUpTo gives the bits that have no step yet as they are.
func (d *describer) putRawUpTo(end int) {
	if end > d.written {
		d.putStep(putRaw, end-d.written)
		d.recipe[raw] = appendBits(d.recipe[raw], d.data, d.written, end)
	}
}

// describeBlock parses a deflate block at an offset in its stream's text, and adds all but its corrections.
func (d *describer) describeBlock(until, limit int, offset int64) (result outcome) {
	header, start := d.at, len(d.text)
	firstToken, s := len(d.tokens), headless
	if !d.inBlock {
		s, result = 0, d.readHeader()
	}
	body := d.at
	if d.inBlock {
		result = d.step(until, limit)
	}
	size := len(d.text) - start
	if d.opening.blockType() == stored {
		d.putRawUpTo(body)
		d.putStep(putStored, size)
		d.written = d.at
		return result
	}

	d.putRawUpTo(header)
	d.written = d.at
	restarts := offset > 0 && offset%pigzChunk == 0 && size > 0
	if restarts {
		d.putStep(restart, windowSize)
	}
	d.blocks = append(d.blocks, codedBlock{start, len(d.text), len(d.tokens), restarts})
	if d.inBlock {
		s |= unfinished
	}
	if d.opening.final() {
		s |= final
	}
	switch {
	case d.opening.blockType() == fixed:
		s |= putFixed
	case !s.has(headless|unfinished) && d.foreseen(d.tokens[firstToken:], d.text[start:]):
		s |= putForeseen
	default:
		s |= putGiven
		d.recipe[raw] = append(d.recipe[raw], d.description.used()...)
	}
	d.putStep(s, size)
	return result
}

// foreseen reports whether the description of the block that has just been parsed follows from its tokens.
func (d *describer) foreseen(tokens []token, text []byte) bool {
	var c codes
	var expected description
	return c.foresee(tokens, text, &expected) && bytes.Equal(expected.used(), d.description.used())
}

const (
	// The last segment's level is given up once it has got more than someWrong tokens wrong, and one in
	// wrongShare. The right level misses about one token for each deflate block.
	someWrong, wrongShare = 2, 1024
	// The levels are then compared on twice the tokens so far, and on so many more.
	sampleTokens = 2048
	unlimited    = math.MaxInt32
)

// levelOrder has the commonest first, since the search ends with one that gets nothing wrong.
var levelOrder = [len(efforts)]int{6, 9, 1, 12, 11, 15, 5, 4, 8, 7, 3, 2, 10, 14, 13, 0}

// trial is a run of the model over a segment's first tokens.
type trial struct {
	setting setting
	tokens  int
	// It may get so many wrong, and besides those one for each oneIn that it has judged.
	some, oneIn int
}

// choose finds a setting for the parsed segment, and adds that and its corrections to the recipe.
// It keeps to the last level until that fails, and then takes the best on a longer sample.
func (d *describer) choose(s *Segment) {
	before := d.recipe
	joined := s.resumption != nil && s.resumption.joined
	for allowed := someWrong; ; joined = false {
		judged, _, ok := d.correct(trial{newSetting(d.level, s.halvings), unlimited, allowed, wrongShare}, joined)
		if ok {
			return
		}
		fewest := unlimited
		for _, level := range levelOrder {
			d.recipe = before
			sample := trial{newSetting(level, s.halvings), 2*judged + sampleTokens, fewest - 1, unlimited}
			if _, wrong, ok := d.correct(sample, false); ok {
				d.level, fewest = level, wrong
			}
			if fewest == 0 {
				break
			}
		}
		d.recipe = before
		if fewest > someWrong {
			allowed = unlimited // No level is the encoder's, so this one must do.
		}
	}
}

// correct makes a trial, and adds the corrections to the recipe. It gives up if there are too many.
// If the segment is joined to the last, the model goes on as it is.
func (d *describer) correct(t trial, joined bool) (judged, wrong int, ok bool) {
	m, sinceWrong := &d.model, 0
	m.text = d.text
	if joined {
		d.put(settings, carryOn)
	} else {
		d.put(settings, int(t.setting))
		m.begin(t.setting, d.start)
	}
	for _, b := range d.blocks {
		if b.restarts {
			d.put(runs, 0)
			d.put(settings, int(t.setting))
			m.begin(t.setting, b.start-windowSize)
			sinceWrong = 0
		}
		for at := b.start; judged < min(b.tokens, t.tokens); judged++ {
			actual := d.tokens[judged]
			expected, found := m.guess(at, b.end)
			sinceWrong++
			if actual != expected {
				d.put(runs, sinceWrong)
				d.putCorrection(at, actual, found)
				sinceWrong, m.pending = 0, 0
				wrong++
				if wrong-judged/t.oneIn > t.some {
					return judged, wrong, false
				}
			}
			m.pass(at, actual)
			at += actual.length()
		}
	}
	d.put(runs, 0)
	return judged, wrong, true
}

// putCorrection gives the true token at a place, where the model has found another.
func (d *describer) putCorrection(at int, t, found token) {
	if t == literal {
		d.put(lengths, 0)
		return
	}
	d.put(lengths, 1+fold(t.length()-max(found.length(), minMatch)))
	for number, distance := range d.model.sources(at, t.length()) {
		if distance == t.distance() {
			d.put(sources, number)
			return
		}
	}
	d.put(sources, 0)
	d.put(distances, t.distance()-1)
}
