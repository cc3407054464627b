package classic

import "github.com/plzw/plzw/lzw/internal/basics/piece"

var codeNames = [...]string{Auto: "auto", Fixed: "fixed", Flat: "flat", Tree: "tree", Tiered: "tiered"}

func withSlack(data []byte) []byte { return append(piece.Resize(nil, len(data))[:0], data...) }

// block is all that a decoder is given.
type block struct {
	code     Code
	bits     int
	version1 bool  // It has one payload, in version 1's layout.
	ends     []int // of the pieces
	payloads [][]byte
}

// evenPieces returns the ends of pieces of pieceSize that hold size bytes.
func evenPieces(size, pieceSize int) (ends []int) {
	for end := pieceSize; end < size; end += pieceSize {
		ends = append(ends, end)
	}
	return append(ends, size)
}

func fullPieces(size int) []int { return evenPieces(size, piece.MaxSize) }

// encode shows e all of text from the first piece on.
func encode(e *Encoder, code Code, bits int, text []byte, ends []int) block {
	return encodeShowing(e, code, bits, ends, func(int) []byte { return text })
}

// encodeFlushed shows e nothing after each piece.
func encodeFlushed(e *Encoder, code Code, bits int, text []byte, ends []int) block {
	return encodeShowing(e, code, bits, ends, func(end int) []byte { return text[:end] })
}

func encodeShowing(e *Encoder, code Code, bits int, ends []int, known func(end int) []byte) block {
	const header = 0xA5 // Encode must append.
	e.Configure(code, bits)
	b, start := block{bits: bits, ends: ends}, 0
	for _, end := range ends {
		b.payloads, start = append(b.payloads, withSlack(e.Encode([]byte{header}, known(end), start, end)[1:])), end
	}
	b.code = e.Code()
	return b
}

func (b block) size() (size int) {
	for _, payload := range b.payloads {
		size += len(payload)
	}
	return size
}

// decode returns the block's text, in buffer's memory.
func (b block) decode(d *Decoder, buffer []byte) ([]byte, error) {
	text, start := piece.Resize(buffer, b.ends[len(b.ends)-1]), 0
	d.Configure(b.code, b.bits)
	if b.version1 {
		return text, d.DecodeVersion1(text, b.payloads[0])
	}
	for i, end := range b.ends {
		if err := d.Decode(text[:end], start, b.payloads[i]); err != nil {
			return nil, err
		}
		start = end
	}
	return text, nil
}
