package transform

import (
	"github.com/plzw/plzw/lzw/internal/bitio"
	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/lzw/internal/piece"
	"github.com/plzw/plzw/lzw/internal/transform/filter"
)

// Encoder is the [piece.Encoder] of a method that takes transforms.
type Encoder struct {
	Method piece.HistoryEncoder
	padded []byte       // see [piece.History]
	out    bitio.Writer // a local one would escape to the heap
}

// Encode appends the payload of the piece text[start:end] to dst.
func (e *Encoder) Encode(dst, text []byte, start, end int) []byte {
	if start == 0 {
		e.Method.Restart()
	}
	original, rewritten := text[start:end], e.extendHistory(start, end, len(text))
	copy(rewritten, original)
	chosen := filter.Choose(rewritten, start)
	chosen.Apply(rewritten, start)

	limit := len(dst) + piece.MaxPayload(len(original))
	writeFilter(e.open(dst), chosen)
	e.Method.Encode(&e.out, piece.History{Padded: e.padded, Start: start, BlockSize: len(text)}, 8*limit)
	if len(e.out.Payload) > limit {
		restart.write(e.open(e.out.Payload[:len(dst)]))
		e.out.Bytes(original)
		copy(rewritten, original)
		e.Method.Restart()
	}
	return e.out.Payload
}

// open starts a payload after the bytes of dst.
func (e *Encoder) open(dst []byte) *bitio.Writer {
	e.out = bitio.Writer{Payload: dst, Offset: 8 * uint64(len(dst))}
	return &e.out
}

// extendHistory returns the room for a piece, in a block of at least blockSize bytes.
func (e *Encoder) extendHistory(start, end, blockSize int) []byte {
	kept := e.padded[:min(1+start, len(e.padded))]
	if size := 1 + blockSize + piece.Slack; size > cap(e.padded) {
		e.padded = memory.Frugal(e.padded, size)
		copy(e.padded, kept)
	}
	e.padded = e.padded[:1+end]
	e.padded[0] = 0
	clear(e.padded[1+end:][:piece.Slack])
	return e.padded[1+start:]
}
