package block

import (
	"cmp"
	"errors"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/transform/inflate"
)

// Decoder is what a thread needs to decode a block. The zero value is ready.
type Decoder struct {
	methods  method.Decoders
	current  piece.Decoder
	unmasked []byte
	list     far.List
	last     method.ID        // of the last block that was compressed
	inflate  *inflate.Decoder // made for the first block with inflated streams
}

// Text is a block's bytes, as far as they are decoded and checked.
type Text struct {
	Bytes  []byte // see IsOriginal
	Offset int64  // over all joined streams
	lists
	config    *Config
	position  int64 // of its first payload
	scheme    method.Scheme
	version   byte
	checksum  uint32 // of Bytes
	sizeLimit int
	// With a limit on memory, Admit divides it:
	fixedMemory   int64
	growingMemory memory.Limit
	enoughMemory  int64 // for the block, whatever its payloads hold
	inflatedRoom  int   // the most that a payload has asked for
}

// Begin starts on the block that has this first part, in the memory of buffer. The config must outlast the text.
func (t *Text) Begin(first *frame.Part, offset int64, buffer []byte, config *Config) error {
	scheme, err := config.scheme(first)
	*t = Text{
		Bytes: buffer[:0], Offset: offset, config: config,
		lists:  lists{splits: t.splits, hasCopies: first.HasCopies(), stream: first.Stream, streamOffset: first.Offset},
		scheme: scheme, version: first.Version, sizeLimit: cmp.Or(first.Stream.BlockLimit, frame.MaxBlockSize),
	}
	t.splits.Reset()
	return err
}

// Rewind goes back to the block's start.
func (t *Text) Rewind() {
	t.Bytes, t.checksum = t.Bytes[:0], 0
	t.splits.Reset()
}

// Decode adds the block's next pieces to the text, which must have room for them, and returns how
// many. It stops at an error, or where payloads, which their At counts from, runs out. After an
// error the text is sound, but the dictionary is not: only Begin or Rewind may follow.
func (t *Text) Decode(d *Decoder, pieces []frame.Piece, payloads []byte) (int, error) {
	for i := range pieces {
		p := &pieces[i]
		if p.End() > len(payloads) {
			return i, nil
		}
		if err := piece.Stopped(t.config.Stop); err != nil {
			return i, err
		}
		err := t.decodePiece(d, p, payloads[p.At:p.End()])
		if excess, ok := errors.AsType[memory.LimitError](err); ok {
			return i, t.needs(t.fixedMemory + int64(t.growingMemory) + int64(excess))
		} else if err != nil {
			return i, frame.Place{Offset: t.Offset + int64(t.Size()), Position: p.Position}.Damage(err)
		}
	}
	return len(pieces), nil
}

func (t *Text) decodePiece(d *Decoder, p *frame.Piece, masked []byte) error {
	start := len(t.Bytes)
	var payload []byte
	if t.Size() == 0 {
		t.position = p.Position
		// An inflated text leaves tables of a size that only its own block has been charged for.
		if t.growingMemory != 0 && t.scheme.Method.Compresses() && (d.last != t.scheme.Method || d.inflate != nil) {
			*d = Decoder{} // The limit has no room for another method's tables.
		}
	}
	if t.scheme.Method.Compresses() {
		// The copy leaves the input as it is, and stays in the cache from piece to piece.
		d.unmasked, d.last = piece.Resize(d.unmasked, len(masked)), t.scheme.Method
		payload = d.unmasked
	} else {
		payload = t.Bytes[start : start+p.Size]
	}
	frame.Mask(payload, masked, p.Checksum)
	length, size, err := t.parseList(&d.list, p, payload)
	if err != nil {
		return err
	}
	list, payload := payload[:length], payload[length:]
	text := t.Bytes[:start+size]
	if err := t.expand(d, text, payload); err != nil {
		return err
	}
	if extendChecksum(t.checksum, list, text[start:]) != p.Checksum {
		return fault.ErrChecksum
	}
	t.Bytes, t.checksum = text, p.Checksum
	t.addList(list, p.Size, size)
	return nil
}

// expand has the method fill what text has beyond t.Bytes.
func (t *Text) expand(d *Decoder, text, payload []byte) error {
	start := len(t.Bytes)
	switch {
	case !t.scheme.Method.Compresses() || start == len(text):
		return nil
	case t.version == 1:
		return d.methods.DecodeVersion1(t.scheme, text, payload)
	case start == 0:
		d.current = d.methods.Begin(t.scheme)
		if t.scheme.Inflate {
			d.current = t.beginInflated(d, d.current)
		}
	}
	limit, err := t.methodLimit(payload)
	if err != nil {
		return err
	}
	d.methods.Limit(limit)
	return d.current.Decode(text, start, payload)
}

// extendChecksum takes a block's checksum on over one piece.
func extendChecksum(checksum uint32, list, text []byte) uint32 {
	if len(list) > 0 {
		checksum = piece.ExtendChecksum(checksum, list)
	}
	return piece.ExtendChecksum(checksum, text)
}
