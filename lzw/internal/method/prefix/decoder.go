package prefix

import (
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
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

// Limit sets the most memory that the lists may take. Decode fails where they would need more.
func (d *Decoder) Limit(limit memory.Limit) { d.plain.limit, d.context.limit = limit, limit }

// ListMemory returns the most bytes that a Decoder's lists take, with those that they replace, for a block of
// blockSize. At worst, every byte is a phrase that joins both lists. Real data needs a small share of that.
func ListMemory(blockSize int) int64 { return 22 * int64(blockSize) }

// DecoderMemory returns the most bytes that a Decoder holds beside its lists: a piece's sequences, of
// 15 bytes for each of its own, as much again that they outgrew, and the rounding of the lists to huge pages.
func DecoderMemory(blockSize int) int64 {
	return 32*int64(memory.PowerOfTwo(min(blockSize, piece.MaxSize))) + 2<<20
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
