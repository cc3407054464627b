package inflate

import (
	"bytes"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// firstLevel is tried first in each block. It is the default of every encoder that the model knows.
const firstLevel = 6

// Encoder is the [piece.Encoder] of a block that has segments.
type Encoder struct {
	method   piece.Encoder
	segments []Segment // of the pieces to come

	text     []byte // the block's, with room for size bytes
	size     int
	joinable bool // the text ends with a segment's, and the model has seen it

	describer describer
	rebuilder rebuilder
	columns   huffman.Writer
	out       bitio.Writer
	scratch   []byte
}

// Begin starts on a block of a size, whose segments are placed from its start. The method codes the text.
func (e *Encoder) Begin(method piece.Encoder, size int, segments []Segment) {
	e.method, e.segments = method, segments
	e.describer.level = firstLevel
	e.size, e.joinable = size, false
	for i := range segments {
		e.size += segments[i].Growth()
	}
	e.text = piece.Resize(e.text, e.size)[:0]
}

// Encode appends the payload of the piece block[start:end] to dst. It leaves a byte for a list of far copies.
func (e *Encoder) Encode(dst, block []byte, start, end int) []byte {
	original, segments := block[start:end], e.takeSegments(start, end)
	before := len(e.text)
	e.out = bitio.Writer{Payload: dst, Offset: 8 * uint64(len(dst))}
	e.open(recipeForm)
	e.joinable = len(segments) > 0 && e.describe(original, segments)
	if e.joinable {
		e.writeText(before)
	} else {
		e.text = e.text[:before]
		e.out.Rewind(8 * uint64(len(dst)))
		e.writePlain(original)
	}
	if len(e.out.Payload)-len(dst) < piece.MaxPayload(len(original)) {
		return e.out.Payload
	}
	// The method cannot forget what it has seen, and so must begin afresh.
	e.text, e.joinable = e.text[:0], false
	return append(append(e.out.Payload[:len(dst)], byte(verbatimForm)), original...)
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

// writeText has the method code the piece's text, which begins at a place, in slices as large as a piece.
func (e *Encoder) writeText(at int) {
	for ; at < len(e.text); at += piece.MaxSize {
		size := min(len(e.text)-at, piece.MaxSize)
		e.scratch = e.method.Encode(e.scratch[:0], e.text[:e.size], at, at+size)
		e.out.Flat(len(e.scratch)-1, piece.MaxPayload(size))
		e.out.Bytes(e.scratch)
	}
}
