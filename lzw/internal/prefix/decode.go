package prefix

import (
	"github.com/plzw/plzw/lzw/internal/bitio"
	"github.com/plzw/plzw/lzw/internal/filter"
	"github.com/plzw/plzw/lzw/internal/piece"
)

// Decoder is a [piece.Decoder]. The zero value is ready for Configure.
type Decoder struct {
	contexts bool
	payload  payloadReader
	plain    batchDecoder
	context  contextDecoder
	// filtered is the block as the encoder's filters left it, which is what phrases
	// are copied from. It is empty for as long as that is the block itself.
	filtered []byte
}

// Configure sets the method for the next block.
func (d *Decoder) Configure(contexts bool) { d.contexts = contexts }

// DecoderMemory returns the most bytes that a Decoder of one method holds for
// blocks of blockSize. At worst, every byte is a phrase that joins both lists.
func DecoderMemory(blockSize int) int64 {
	const (
		// The prefix method's items take 4 and 8 bytes, in a table that follows the
		// text's buffer. The context method's take 8 each, in a store that grows by half.
		listsPerByte = 24
		// The copy is as large as the text's buffer, which may have doubled.
		filteredPerByte = 2
		// This covers a piece's sequences, and the rounding of every table to huge pages.
		perPieceByte = 64
	)
	return (listsPerByte+filteredPerByte)*int64(blockSize) + perPieceByte*int64(min(blockSize, piece.MaxSize)) + 2<<20
}

// Decode fills text[start:] from a piece's payload.
func (d *Decoder) Decode(text []byte, start int, payload []byte) error {
	if start == 0 {
		d.filtered = d.filtered[:0]
		d.emptyDictionary()
	}
	in := bitio.Reader{Payload: payload}
	how := opening(in.Unary(int(restart)))
	if how == restart {
		return d.restart(text, start, &in)
	}
	chosen := readFilter(&in, how)
	if err := d.payload.read(&in, len(text)-start); err != nil {
		return err
	}
	if chosen == filter.None && len(d.filtered) == 0 {
		return d.expand(text, start, payload)
	}
	d.extendFiltered(text, start)
	if err := d.expand(d.filtered, start, payload); err != nil {
		return err
	}
	copy(text[start:], d.filtered[start:])
	chosen.Undo(text[start:], start)
	return nil
}

func (d *Decoder) emptyDictionary() {
	d.payload.beginBlock()
	if d.contexts {
		d.context.reset()
	} else {
		d.plain.reset()
	}
}

func (d *Decoder) expand(text []byte, start int, payload []byte) error {
	if d.contexts {
		return d.context.expand(text, start, &d.payload, payload)
	}
	return d.plain.expand(text, start, &d.payload, payload)
}

// restart takes a piece of plain bytes.
func (d *Decoder) restart(text []byte, start int, in *bitio.Reader) error {
	if !in.Align() || len(in.Payload)-1 != len(text)-start {
		return errLength
	}
	copy(text[start:], in.Payload[1:])
	if len(d.filtered) > 0 {
		d.extendFiltered(text, start)
		copy(d.filtered[start:], text[start:])
	}
	d.emptyDictionary()
	return nil
}

// extendFiltered makes room in d.filtered for the piece text[start:].
func (d *Decoder) extendFiltered(text []byte, start int) {
	earlier := d.filtered
	if len(earlier) == 0 {
		earlier = text[:start]
	} else if len(text)+piece.Slack <= cap(earlier) {
		d.filtered = earlier[:len(text)]
		return
	}
	if size := expectedSize(text); size+piece.Slack > cap(d.filtered) {
		d.filtered = piece.Resize(nil, size)
	}
	d.filtered = d.filtered[:len(text)]
	copy(d.filtered, earlier)
}

// expectedSize returns the likely size of the block that text begins.
func expectedSize(text []byte) int { return min(cap(text)-piece.Slack, maxBlockSize) }
