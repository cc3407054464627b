package block

import (
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/noise"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/transform"
	"github.com/plzw/plzw/lzw/internal/transform/inflate"
)

// Encoder is what a thread needs to encode a block. The zero value is ready.
type Encoder struct {
	methods method.Encoders
	current piece.Encoder
	sieve   noise.Sieve
	inflate *inflate.Encoder // made for the first block with deflate streams
	trial   []byte           // its payloads
}

// Draft is a block on its way out. Each Run turns the text that has come since the last into a part.
type Draft struct {
	Text   []byte // the block so far, with piece.Slack
	Sequel frame.Sequel
	Final  bool // no part will follow the next one

	// Run sets these:
	Part     frame.Part
	Payloads []byte // of Part, masked
	Parts    int
	Err      error // it was stopped, and the part is unfinished

	lists
	deflate
	settings method.Settings
	encoded  int // how much of Text is in parts
	pieces   int // in those
}

// Begin starts an empty block.
func (d *Draft) Begin(settings method.Settings) {
	d.settings = settings
	d.restart(d.Text[:0])
}

// restart makes a text all of the block, with none of it encoded.
func (d *Draft) restart(text []byte) {
	d.Text = text
	d.encoded, d.pieces = 0, 0
	d.Parts, d.Part.Checksum = 0, 0
	d.splits.Reset()
	d.deflate = deflate{segments: d.segments[:0], scanned: len(text)}
}

// Fresh reports whether the block has bytes that are in no part yet.
func (d *Draft) Fresh() bool { return len(d.Text) > d.encoded || d.splits.Count() > d.pieces }

// Grow moves the text to a buffer for size bytes.
func (d *Draft) Grow(size int) {
	d.Text = append(memory.Frugal([]byte(nil), size+piece.Slack)[:0], d.Text...)
}

// Run encodes the next part.
func (d *Draft) Run(e *Encoder, stop piece.Stop) {
	if d.Parts > 0 && d.splits.Count() == 0 && e.methods.WantsNewBlock(d.settings, d.Text, d.encoded) {
		d.restart(d.Text[:copy(d.Text, d.Text[d.encoded:])])
	}
	// A block that may go on keeps its method, for the dictionary can still pay off.
	isWhole := d.Parts == 0 && d.Final
	mayStore := isWhole && !d.hasNeeds()
	isNoise := isWhole && d.settings.Dictionary == nil && d.settings.Method.Compresses() && e.sieve.Passes(d.Text)
	d.beginPart(!d.settings.Method.Compresses() || mayStore && isNoise)
	p := &d.Part
	if !p.Stored && !p.Continues {
		d.settings.Flushed = !d.Final
		e.current = e.methods.Begin(d.settings)
		if isNoise {
			e.current = transform.Plain{}
		}
	}
	for d.Fresh() {
		d.Err = piece.Stopped(stop)
		if d.Err != nil {
			return
		}
		d.encodePiece(e.current)
	}
	p.PayloadSize = len(d.Payloads)
	if p.Stored || mayStore && !p.Saves() {
		d.store()
	} else if !p.Continues {
		d.setScheme(e)
		if isWhole && d.isSmallerWithoutSpans(e, stop) {
			d.runWithoutSpans(e, stop)
			return
		}
	}
	d.tryInflated(e, stop)
	d.Parts++
}

// beginPart empties the part and its payloads.
func (d *Draft) beginPart(stored bool) {
	p, size := &d.Part, len(d.Text)-d.encoded
	*p = frame.Part{Continues: d.Parts > 0, Stored: stored, Sequel: d.Sequel,
		Checksum: p.Checksum, Pieces: p.Pieces[:0]}
	d.Payloads = d.Payloads[:0]
	if d.Final || stored {
		// Room for payloads of any length spares a copy, and costs memory only as far as it is used.
		d.Payloads = memory.Reserve(d.Payloads, payloadRoom(size)+len(d.splits.Lists), size/3)[:0]
	}
}

// encodePiece adds the next piece to the part, and its payload unless the part is stored.
func (d *Draft) encodePiece(coder piece.Encoder) {
	p, start := &d.Part, d.encoded
	list, size, end := d.nextPiece()
	d.encoded = end
	p.Size += size
	p.Checksum = extendChecksum(p.Checksum, list, d.Text[start:end])
	p.Pieces = append(p.Pieces, frame.Piece{Size: size, Checksum: p.Checksum})
	if p.Stored {
		return
	}
	at := len(d.Payloads)
	d.Payloads = append(d.Payloads, list...)
	if end > start {
		d.Payloads = coder.Encode(d.Payloads, d.Text, start, end)
	}
	seal(&p.Pieces[len(p.Pieces)-1], d.Payloads[at:], d.Payloads[at:])
}

// payloadRoom returns the capacity in which an encoder can work on the payloads of size bytes.
func payloadRoom(size int) int { return piece.MaxPayload(size) + size/8 + piece.Slack }

// store makes the part's original bytes its payloads.
func (d *Draft) store() {
	p := &d.Part
	p.Stored, p.PayloadSize = true, p.Size
	d.Payloads = d.Payloads[:p.Size]
	for i := range p.Pieces {
		at, size := i*piece.MaxSize, p.Pieces[i].Size
		seal(&p.Pieces[i], d.Payloads[at:at+size], d.Text[d.encoded-p.Size+at:][:size])
	}
}

// seal masks a piece's payload into dst, and describes it while it is in the cache.
func seal(p *frame.Piece, dst, payload []byte) {
	frame.Mask(dst, payload, p.Checksum)
	p.PayloadSize, p.Locator = len(dst), frame.Locator(dst)
}
