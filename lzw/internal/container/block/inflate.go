package block

import (
	"math"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/transform"
	"github.com/plzw/plzw/lzw/internal/transform/inflate"
)

// With Plan.Inflate, a block is filled a piece at a time, and ends when its text would fill it once inflated.
// The scanner sees each piece before far copies are taken out. Only a block of one part is inflated, since
// its header must tell whether that has paid.

const (
	// A flush ends a block that has this many deflated bytes. Fewer would not pay for the window that the next needs.
	leastFlushed = 32 << 10
	// Deflate streams that are less than one byte in this many of the payloads could save only about 1 %.
	leastShare = 48
	// Inflating must save one part in this many of the streams, since it makes restoring slow.
	leastGain = 64
)

// deflate is what a Draft knows of the deflate streams in its text.
type deflate struct {
	segments []inflate.Segment
	deflated int // their bytes
	growth   int // of the text, once they are inflated
	scanned  int // how much of the text the scanner has seen
}

// WantsEnd reports whether the block should end with its next part, even at a flush.
func (d *Draft) WantsEnd() bool { return d.deflated >= leastFlushed }

// Fit looks for deflate streams in the bytes since the last piece. It takes from the
// text those for which the block then has no room, and returns them.
func (c *Cutter) Fit(d *Draft) (carried []byte) {
	if !c.Inflate || d.scanned == len(d.Text) {
		return nil
	}
	if c.scanner == nil {
		c.scanner = new(inflate.Scanner)
	}
	room := c.BlockSize - d.scanned - d.growth
	if d.Parts > 0 {
		room = math.MaxInt32 / 2
	}
	if len(d.segments) == 0 {
		c.scanner.Detach()
	}
	c.scanner.SpareRepeats = c.Search == transform.NoSearch
	found, taken := c.scanner.Scan(d.Text[d.scanned:], room)
	c.found, c.foundAt = found, d.scanned
	d.scanned += taken
	d.Text, carried = d.Text[:d.scanned], d.Text[d.scanned:]
	return carried
}

// wholes returns the bytes of the piece that a short copy would spoil.
func (c *Cutter) wholes() []far.Whole {
	wholes := make([]far.Whole, len(c.found))
	for i, s := range c.found {
		wholes[i] = far.Whole{Start: s.Start, End: s.End}
	}
	return wholes
}

// keepSegments gives the block those of its last piece that no copy has touched. The piece's text begins at start.
func (c *Cutter) keepSegments(d *Draft, start int, copies []far.Copy) {
	for i, s := range c.found {
		for len(copies) > 0 && copies[0].End() <= s.Start {
			start -= copies[0].Length
			copies = copies[1:]
		}
		if len(copies) > 0 && copies[0].At < s.End {
			if i == len(c.found)-1 {
				c.scanner.Detach()
			}
			continue
		}
		d.deflated += s.End - s.Start
		if d.Parts == 0 {
			s.Start, s.End = start+s.Start, start+s.End
			d.segments = append(d.segments, s)
			d.growth += s.Growth()
		}
	}
	c.found, d.scanned = nil, len(d.Text)
}

// tryInflated encodes a whole block again, with its streams inflated, and keeps that if it pays. No estimate will
// do: the deflated bytes of a very regular text repeat, and can come to less than the text does.
func (d *Draft) tryInflated(e *Encoder, stop piece.Stop) {
	found := d.deflate
	d.deflate = deflate{segments: found.segments[:0], scanned: found.scanned}
	defer clear(found.segments)
	if !d.Final || len(found.segments) == 0 || found.deflated < d.Part.PayloadSize/leastShare {
		return
	}
	if e.inflate == nil {
		e.inflate = new(inflate.Encoder)
	}
	trial := Draft{Text: d.Text, Sequel: d.Sequel, Final: true, Payloads: e.trial, lists: d.lists}
	trial.beginPart(false)
	d.settings.Flushed = false
	e.inflate.Begin(e.methods.Begin(d.settings), len(d.Text), found.segments)
	limit := d.Part.PayloadSize - min(found.deflated, d.Part.PayloadSize)/leastGain
	for trial.Fresh() && len(trial.Payloads) < limit {
		d.Err = piece.Stopped(stop)
		if d.Err != nil {
			return
		}
		trial.encodePiece(e.inflate)
	}
	e.trial = trial.Payloads
	if len(trial.Payloads) >= limit {
		return
	}
	d.Part, d.Payloads = trial.Part, append(d.Payloads[:0], trial.Payloads...)
	d.Part.PayloadSize, d.Part.Scheme = len(d.Payloads), d.settings.InflatedSchemeByte()
	if d.splits.Count() > 0 {
		d.Part.Scheme += frame.CopiesFlag
	}
}

// withInflate adds what a writer takes to inflate.
func (f Footprint) withInflate(p *Plan) Footprint {
	if p.Inflate {
		f.Block += inflate.SegmentsMemory(p.BlockSize)
		f.Coder += inflate.EncoderMemory(p.BlockSize) + memory.Rounded(int64(payloadRoom(p.BlockSize)), 1)
		f.Shared += inflate.ScannerMemory
	}
	return f
}

// beginInflated returns the decoder of a block with inflated streams, whose text the method decodes.
func (t *Text) beginInflated(d *Decoder, method piece.Decoder) piece.Decoder {
	if d.inflate == nil {
		d.inflate = new(inflate.Decoder)
	}
	d.inflate.Method, d.inflate.BlockLimit = method, t.sizeLimit
	return d.inflate
}

// methodLimit returns what is left of the growing memory for the method's lists. The
// size of an inflated text is not in the header that Admit has seen, but in a payload.
func (t *Text) methodLimit(payload []byte) (memory.Limit, error) {
	if !t.scheme.Inflate || t.growingMemory == 0 {
		return t.growingMemory, nil
	}
	t.inflatedRoom = max(t.inflatedRoom, min(inflate.Room(payload), t.sizeLimit))
	needed := inflatedMemory(t.scheme, t.inflatedRoom)
	return t.growingMemory - memory.Limit(needed), t.growingMemory.Check(needed + 1)
}

// inflatedWorst returns the memory of a block with inflated streams, as far as its header tells: all is still to grow.
func (t *Text) inflatedWorst() method.Memory {
	lists := t.scheme.DecoderMemory(t.sizeLimit, 2).Growing
	return method.Memory{Growing: inflatedMemory(t.scheme, t.sizeLimit) + lists}
}

// inflatedMemory returns the fixed memory for decoding an inflated text with so much room.
func inflatedMemory(s method.Scheme, room int) int64 {
	return inflate.DecoderMemory(room) + s.DecoderMemory(room, 2).Fixed
}
