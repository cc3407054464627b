package block

import (
	"cmp"
	"errors"

	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/piece"
	"github.com/plzw/plzw/lzw/internal/preset"
)

// Decoder is what a thread needs to decode a block. The zero value is ready.
type Decoder struct {
	methods  method.Decoders
	current  piece.Decoder
	unmasked []byte
	last     method.ID // of the last block that was compressed
}

// Text is a block's original bytes, as far as they are decoded and checked.
type Text struct {
	Bytes      []byte
	Offset     int64 // over all joined streams
	scheme     method.Scheme
	version    byte
	checksum   uint32 // of Bytes
	sizeLimit  int
	dictionary *preset.Dictionary
	// With a limit on memory, Admit divides it:
	fixedMemory   int64
	growingMemory memory.Limit
}

// Begin starts on the block that has this first part, in the memory of buffer.
func (t *Text) Begin(first *frame.Part, offset int64, buffer []byte, dictionary *preset.Dictionary) error {
	scheme, err := method.ParseScheme(first.Scheme)
	*t = Text{
		Bytes: buffer[:0], Offset: offset, scheme: scheme, version: first.Version,
		sizeLimit: cmp.Or(first.BlockLimit, frame.MaxBlockSize), dictionary: dictionary,
	}
	switch wanted := first.Dictionary; {
	case err != nil || wanted == 0:
	case dictionary == nil:
		err = fault.DictionaryError{Wanted: wanted}
	case dictionary.ID != wanted:
		err = fault.DictionaryError{Wanted: wanted, Given: dictionary.ID}
	}
	return err
}

// Rewind goes back to the block's start.
func (t *Text) Rewind() { t.Bytes, t.checksum = t.Bytes[:0], 0 }

// Decode adds the block's next pieces to the text, which must have room for them, and returns how
// many. It stops at an error, or where payloads, which their At counts from, runs out. After an
// error the text is sound, but the dictionary is not: only Begin or Rewind may follow.
func (t *Text) Decode(d *Decoder, pieces []frame.Piece, payloads []byte) (int, error) {
	for i := range pieces {
		p, start := &pieces[i], len(t.Bytes)
		if p.End() > len(payloads) {
			return i, nil
		}
		text := t.Bytes[:start+p.Size]
		err := t.expand(d, text, p, payloads[p.At:p.End()])
		if err == nil && frame.ExtendChecksum(t.checksum, text[start:]) != p.Checksum {
			err = fault.ErrChecksum
		}
		if excess, ok := errors.AsType[memory.LimitError](err); ok {
			return i, t.needs(t.fixedMemory + int64(t.growingMemory) + int64(excess))
		} else if err != nil {
			return i, frame.Place{Offset: t.Offset + int64(start), Position: p.Position}.Damage(err)
		}
		t.Bytes, t.checksum = text, p.Checksum
	}
	return len(pieces), nil
}

// expand fills what text has beyond t.Bytes.
func (t *Text) expand(d *Decoder, text []byte, p *frame.Piece, masked []byte) error {
	start := len(t.Bytes)
	if !t.scheme.Method.Compresses() {
		frame.Mask(text[start:], masked, p.Checksum)
		return nil
	}
	if start == 0 && t.growingMemory != 0 && d.last != t.scheme.Method {
		*d = Decoder{} // The limit has no room for another method's tables.
	}
	d.last = t.scheme.Method
	// The copy leaves the input as it is, and stays in the cache from piece to piece.
	d.unmasked = piece.Resize(d.unmasked, len(masked))
	frame.Mask(d.unmasked, masked, p.Checksum)
	if t.version == 1 {
		return d.methods.DecodeVersion1(t.scheme, text, d.unmasked)
	}
	if start == 0 {
		d.current = d.methods.Begin(t.scheme, t.dictionary)
	}
	d.methods.Limit(t.growingMemory)
	return d.current.Decode(text, start, d.unmasked)
}
