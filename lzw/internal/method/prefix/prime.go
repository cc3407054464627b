package prefix

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// A primed block follows a prelude, such as a preset dictionary's text. The lists begin as if the
// prelude had been a piece of literals, so every byte of it is an entry.

var errPrimedSize = fault.Corrupt("the block is too large to follow its dictionary")

// prelude keeps a block's history behind its prelude.
type prelude struct {
	joined []byte // a zero byte, the prelude, and the history
	size   int
}

func (p *prelude) begin(parts ...[]byte) {
	size := 1
	for _, part := range parts {
		size += len(part)
	}
	*p = prelude{joined: append(memory.Frugal(p.joined, size+piece.Slack)[:0], 0), size: size - 1}
	for _, part := range parts {
		p.joined = append(p.joined, part...)
	}
}

// extend makes room for a history of end bytes, in a block of about blockSize.
func (p *prelude) extend(end, blockSize int) {
	if room := 1 + p.size + max(end, blockSize) + piece.Slack; room > cap(p.joined) {
		p.joined = append(memory.Frugal([]byte(nil), room)[:0], p.joined...)
	}
	p.joined = p.joined[:1+p.size+end]
}

// PrimedEncoder is the [piece.HistoryEncoder] of a primed block.
type PrimedEncoder struct {
	*Encoder
	prelude prelude
}

// Begin starts a block of a configured Encoder, whose prelude is the parts joined.
func (p *PrimedEncoder) Begin(e *Encoder, parts ...[]byte) {
	p.Encoder = e
	p.prelude.begin(parts...)
}

// Encode writes the steps of the history's last piece.
func (p *PrimedEncoder) Encode(out *bitio.Writer, h piece.History, limit int) {
	// A restart rewrites the piece that was tried, so after one that piece is copied again.
	known := h.Start
	if p.restarted {
		known = max(min(h.Start, len(p.prelude.joined)-1-p.prelude.size)-piece.MaxSize, 0)
	}
	p.prelude.extend(h.End(), h.BlockSize)
	joined, size := p.prelude.joined, p.prelude.size
	copy(joined[1+size+known:cap(joined)], h.Padded[1+known:len(h.Padded)+piece.Slack])
	if h.Start == 0 { // The first piece may be tried in several ways, and each is primed.
		p.toPrime = uint32(size)
	}
	h = piece.History{Padded: joined, Start: size + h.Start, BlockSize: size + h.BlockSize}
	p.Encoder.Encode(out, h, limit)
}

// PrimedDecoder is the [piece.HistoryDecoder] of a primed block.
type PrimedDecoder struct {
	*Decoder
	prelude prelude
	begun   bool
}

// Begin starts a block of a configured Decoder, whose prelude is the parts joined.
func (p *PrimedDecoder) Begin(d *Decoder, parts ...[]byte) {
	p.Decoder, p.begun = d, false
	p.prelude.begin(parts...)
}

// Decode fills history[start:] from the rest of a payload.
func (p *PrimedDecoder) Decode(history []byte, start int, in bitio.Reader) error {
	size := p.prelude.size
	if size+len(history) > piece.MaxBlockSize {
		return errPrimedSize
	}
	known, blockSize := len(p.prelude.joined)-1-size, min(piece.ExpectedBlockSize(history), piece.MaxBlockSize-size)
	p.prelude.extend(len(history), blockSize)
	primes := !p.begun && start == 0 // A block that began with a restart never is primed.
	p.begun = true
	text := p.prelude.joined[1 : 1+size+len(history) : 1+size+blockSize+piece.Slack]
	copy(text[size+known:], history[known:start]) // the pieces of any restarts
	if primes {
		if err := p.prime(text, size); err != nil {
			return err
		}
	}
	if err := p.Decoder.Decode(text, size+start, in); err != nil {
		return err
	}
	copy(history[start:], text[size+start:])
	return nil
}

// prime enters the first size bytes of a text into the empty lists.
func (d *Decoder) prime(text []byte, size int) error {
	if d.contexts {
		if err := d.context.reserve(size, piece.ExpectedBlockSize(text)); err != nil {
			return err
		}
		d.context.addRun(text, 0, 0, text[:size])
		return nil
	}
	if err := d.plain.reserve(size, 0, piece.ExpectedBlockSize(text)); err != nil {
		return err
	}
	for at := range d.plain.table[firstEntry:][:size] {
		d.plain.table[firstEntry+at] = uint32(at)
	}
	d.plain.resolved.entries = uint32(size)
	d.plain.measured = d.plain.resolved
	return nil
}
