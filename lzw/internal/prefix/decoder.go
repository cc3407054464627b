package prefix

import (
	"github.com/plzw/plzw/lzw/internal/bitio"
	"github.com/plzw/plzw/lzw/internal/piece"
)

// Decoder is a [piece.HistoryDecoder]. The zero value is ready for Configure.
type Decoder struct {
	contexts bool
	payload  payloadReader
	plain    batchDecoder
	context  contextDecoder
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
		// This covers a piece's sequences, and the rounding of every table to huge pages.
		perPieceByte = 64
	)
	return listsPerByte*int64(blockSize) + perPieceByte*int64(min(blockSize, piece.MaxSize)) + 2<<20
}

// Restart empties the dictionary.
func (d *Decoder) Restart() {
	d.payload.beginBlock()
	if d.contexts {
		d.context.reset()
	} else {
		d.plain.reset()
	}
}

// Decode fills history[start:] from the rest of a payload.
func (d *Decoder) Decode(history []byte, start int, in bitio.Reader) error {
	if err := d.payload.read(&in, len(history)-start); err != nil {
		return err
	}
	if d.contexts {
		return d.context.expand(history, start, &d.payload, in.Payload)
	}
	return d.plain.expand(history, start, &d.payload, in.Payload)
}
