package inflate

import (
	"bytes"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

const (
	// Inflating must save one part in this many of what the segments would cost, since it makes restoring slow.
	leastGain = 64
	// firstLevel is tried first in each block. It is the default of every encoder that the model knows.
	firstLevel = 6
)

// Encoder is the [piece.Encoder] of a block that has segments.
type Encoder struct {
	method   piece.Encoder
	segments []Segment // of the pieces to come
	// balance is what the segments would cost as they are, less what they have cost so far.
	balance int

	text     []byte // the block's, with room for size bytes
	size     int
	joinable bool // the text ends with a segment's, and the model has seen it

	describer describer
	rebuilder rebuilder
	columns   huffman.Writer
	out       bitio.Writer
	scratch   []byte
}

// Begin starts on a block, whose segments are placed from its start. The method codes the text.
func (e *Encoder) Begin(method piece.Encoder, block []byte, segments []Segment) {
	e.method, e.segments = method, segments
	e.describer.level = firstLevel
	e.size = len(block)
	for i := range segments {
		e.size += segments[i].Growth()
	}
	// Deflated bytes are mostly noise, over which a method is quick. But those of a very regular text
	// repeat, and can come to less than the text does.
	deflated := piece.Resize(e.text, e.size)[:0]
	for _, s := range segments {
		deflated = append(deflated, block[s.Start:s.End]...)
	}
	e.balance = 0
	for start := 0; start < len(deflated); start += piece.MaxSize {
		e.scratch = method.Encode(e.scratch[:0], deflated, start, min(start+piece.MaxSize, len(deflated)))
		e.balance += len(e.scratch)
	}
	e.balance -= e.balance / leastGain
	e.text = deflated[:0]
}

// Gains reports whether the pieces so far may be smaller for having been inflated. After the last, it is sure.
func (e *Encoder) Gains() bool { return e.balance > 0 }

// Encode appends the payload of the piece block[start:end] to dst. It leaves a byte for a list of far copies.
func (e *Encoder) Encode(dst, block []byte, start, end int) []byte {
	original, segments := block[start:end], e.takeSegments(start, end)
	before := len(e.text)
	e.out = bitio.Writer{Payload: dst, Offset: 8 * uint64(len(dst))}
	e.open(recipeForm)
	cost := 0
	for _, s := range segments {
		cost += s.End - s.Start
	}
	e.joinable = len(segments) > 0 && e.describe(original, segments)
	if e.joinable {
		cost = e.writeText(before) - len(dst)
	} else {
		e.text = e.text[:before]
		e.out.Rewind(8 * uint64(len(dst)))
		e.writePlain(original)
	}
	if len(e.out.Payload)-len(dst) >= piece.MaxPayload(len(original)) {
		// The method cannot forget what it has seen, and so must begin afresh.
		e.out.Payload = append(append(e.out.Payload[:len(dst)], byte(verbatimForm)), original...)
		e.text, e.joinable = e.text[:0], false
	}
	e.balance -= cost
	return e.out.Payload
}

// takeSegments returns those of a piece, placed from its start.
func (e *Encoder) takeSegments(start, end int) []Segment {
	count := 0
	for ; count < len(e.segments) && e.segments[count].Start < end; count++ {
		e.segments[count].Start -= start
		e.segments[count].End -= start
	}
	taken := e.segments[:count]
	e.segments = e.segments[count:]
	return taken
}

// open writes a payload's first byte.
func (e *Encoder) open(f form) {
	roomLog := 0
	if len(e.text) == 0 {
		roomLog = max(bits.Len(uint(e.size-1)), minRoomLog)
		e.rebuilder.hasModel = false
	}
	e.out.Bits(roomLog<<formBits|int(f), 8)
}

func (e *Encoder) writePlain(original []byte) {
	if len(e.text)+len(original) > e.size {
		e.text = e.text[:0]
	}
	e.open(plainForm)
	start := len(e.text)
	e.text = append(e.text, original...)
	e.out.Payload = e.method.Encode(e.out.Payload, e.text[:e.size], start, len(e.text))
}

// describe adds a piece's text to the block's, and writes its layout and its recipe.
// It reports whether those give the piece back.
func (e *Encoder) describe(original []byte, segments []Segment) bool {
	// The last piece may have failed to give the text that the Scanner has counted on.
	if r := segments[0].resumption; r != nil && !e.joinable {
		r.joined, r.missing = false, len(r.window)
	}
	size := len(original)
	for _, s := range segments {
		size += s.textSize() - (s.End - s.Start)
	}
	if size == 0 || size > min(e.size-len(e.text), maxRatio*len(original)) {
		return false
	}
	d := &e.describer
	d.text = e.text
	d.describe(original, segments)
	e.text = d.text

	e.scratch = piece.Resize(e.scratch, len(original))
	if !e.rebuilder.rebuild(e.scratch, e.text, d.layout, &d.recipe) || !bytes.Equal(e.scratch, original) {
		return false
	}
	d.layout.write(&e.out, len(original))
	return d.write(&e.out, len(original), &e.columns)
}

// writeText has the method code the piece's text, which begins at a place. The bytes that are in no segment get
// a slice of their own, so that it can return what the length of the payloads would be without them.
func (e *Encoder) writeText(at int) int {
	plainStart, plainSize := e.describer.plainAt, e.describer.layout.plain
	plainCost := 0
	for _, end := range []int{plainStart, plainStart + plainSize, len(e.text)} {
		for at < end {
			size := min(end-at, piece.MaxSize)
			e.scratch = e.method.Encode(e.scratch[:0], e.text[:e.size], at, at+size)
			writeSlice(&e.out, e.scratch, size, len(e.text)-at)
			if at == plainStart && size == plainSize {
				plainCost = len(e.scratch)
			}
			at += size
		}
	}
	return len(e.out.Payload) - plainCost
}
