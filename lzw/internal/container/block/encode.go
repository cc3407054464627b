package block

import (
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/noise"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/method"
)

// Encoder is what a thread needs to encode a block. The zero value is ready.
type Encoder struct {
	methods method.Encoders
	current piece.Encoder
	sieve   noise.Sieve
}

// Draft is a block on its way out. Each Run turns the text that has come since the last into a part.
type Draft struct {
	Text   []byte // the block so far, with piece.Slack: in buffer, or a caller's slice
	Splits        // has all the pieces if the block has far copies, and otherwise none
	Sequel frame.Sequel
	Final  bool // no part will follow the next one

	// Run sets these:
	Part     frame.Part
	Payloads []byte // of Part, masked
	Encoded  int    // how much of Text is in parts
	Parts    int

	settings method.Settings
	buffer   []byte
	pieces   int // in the earlier parts
}

// Begin starts an empty block.
func (d *Draft) Begin(settings method.Settings) {
	d.settings, d.Text, d.Encoded, d.Parts, d.Part.Checksum = settings, d.buffer[:0], 0, 0, 0
	d.Splits, d.pieces = d.emptied(), 0
}

// Fresh reports whether the block has bytes that are in no part yet.
func (d *Draft) Fresh() bool { return len(d.Text) > d.Encoded || d.Count() > d.pieces }

// nextPiece returns the piece whose text starts at start.
func (d *Draft) nextPiece(start int) (list []byte, size, end int) {
	d.pieces++
	if d.Count() == 0 {
		size = min(len(d.Text)-start, piece.MaxSize)
		return nil, size, start + size
	}
	before, last := d.before(d.pieces-1), d.ends[d.pieces-1]
	return d.list(d.pieces - 1), int(last.size - before.size), int(last.kept)
}

// Grow moves the text to a buffer for size bytes.
func (d *Draft) Grow(size int) {
	d.buffer = memory.Frugal([]byte(nil), size+piece.Slack)[:size]
	d.Text = d.buffer[:copy(d.buffer, d.Text)]
}

// Run encodes the next part.
func (d *Draft) Run(e *Encoder) {
	hasCopies := d.Count() > 0
	if d.Parts > 0 && !hasCopies && e.methods.WantsNewBlock(d.settings, d.Text, d.Encoded) {
		d.Text, d.Encoded, d.Parts, d.Part.Checksum = d.Text[:copy(d.Text, d.Text[d.Encoded:])], 0, 0, 0
	}
	p, size := &d.Part, len(d.Text)-d.Encoded
	// A block that may go on keeps its method, for the dictionary can still pay off.
	// So does one with a preset dictionary, which a stored block could not name.
	dictionary := d.settings.Dictionary
	mayStore := d.Parts == 0 && d.Final && dictionary == nil && !hasCopies
	*p = frame.Part{
		Continues: d.Parts > 0, Stored: !d.settings.Method.Compresses() || mayStore && e.sieve.Passes(d.Text),
		Sequel: d.Sequel, Checksum: p.Checksum, Pieces: p.Pieces[:0],
	}
	d.Payloads = d.Payloads[:0]
	if d.Final || p.Stored {
		// Room for payloads of any length spares a copy, and costs memory only as far as it is used.
		d.Payloads = memory.Reserve(d.Payloads, PayloadRoom(size)+len(d.Lists), size/3)[:0]
	}
	if !p.Stored && !p.Continues {
		d.settings.Flushed, d.settings.AfterList = !d.Final, hasCopies
		e.current = e.methods.Begin(d.settings)
	}
	for d.Fresh() {
		start, at := d.Encoded, len(d.Payloads)
		list, size, end := d.nextPiece(start)
		p.Checksum, p.Size, d.Encoded = extendChecksum(p.Checksum, list, d.Text[start:end]), p.Size+size, end
		p.Pieces = append(p.Pieces, frame.Piece{Size: size, Checksum: p.Checksum})
		if p.Stored {
			continue
		}
		d.Payloads = append(d.Payloads, list...)
		if end > start {
			d.Payloads = e.current.Encode(d.Payloads, d.Text, start, end)
		}
		seal(&p.Pieces[len(p.Pieces)-1], d.Payloads[at:], d.Payloads[at:])
	}
	p.PayloadSize = len(d.Payloads)
	if p.Stored || mayStore && !p.Saves() {
		d.store()
	} else if !p.Continues {
		p.Scheme = e.methods.SchemeByte(d.settings)
		if hasCopies {
			p.Scheme += frame.CopiesFlag
		}
		if dictionary != nil {
			p.Dictionary = dictionary.ID
		}
	}
	d.Parts++
}

// PayloadRoom returns the capacity in which an encoder can work on the payloads of size bytes.
func PayloadRoom(size int) int { return piece.MaxPayload(size) + size/8 + piece.Slack }

// store makes the part's original bytes its payloads.
func (d *Draft) store() {
	p := &d.Part
	p.Stored, p.PayloadSize, d.Payloads = true, p.Size, d.Payloads[:p.Size]
	for i := range p.Pieces {
		at, size := i*piece.MaxSize, p.Pieces[i].Size
		seal(&p.Pieces[i], d.Payloads[at:at+size], d.Text[d.Encoded-p.Size+at:][:size])
	}
}

// seal masks a piece's payload into dst, and describes it while it is in the cache.
func seal(p *frame.Piece, dst, payload []byte) {
	frame.Mask(dst, payload, p.Checksum)
	p.PayloadSize, p.Locator = len(dst), frame.Locator(dst)
}
