package lzw

import (
	"fmt"

	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/piece"
)

// blockDecoder is what a thread needs to decode a block.
type blockDecoder struct {
	methods  method.Decoders
	current  piece.Decoder
	unmasked []byte
}

// blockText is a block's original bytes, as far as they are decoded and checked.
// Every way of reading a file decodes through it.
type blockText struct {
	scheme   method.Scheme
	version  byte
	offset   int64 // over all joined streams, for messages
	text     []byte
	checksum uint32 // of text
}

// begin starts on the block that has this first part, in the memory of text.
func (b *blockText) begin(first *frame.Part, offset int64, text []byte) error {
	scheme, err := method.ParseScheme(first.Scheme)
	*b = blockText{scheme: scheme, version: first.Version, offset: offset, text: text[:0]}
	return err
}

// reserve makes room for a text of size bytes.
func (b *blockText) reserve(size int) {
	if size+piece.Slack > cap(b.text) {
		// Doubling keeps the copying linear in a block of many parts.
		grown := piece.Resize(nil, max(size, min(2*len(b.text), MaxBlockSize)))
		b.text = grown[:copy(grown, b.text)]
	}
}

// decode adds the next piece to the text, which must have room for it. payloads
// is what the piece's At counts from. After an error the text is as it was.
func (b *blockText) decode(d *blockDecoder, p *frame.Piece, payloads []byte) error {
	start := len(b.text)
	text := b.text[:start+p.Size]
	err := b.expand(d, text, p, payloads[p.At:][:p.PayloadSize])
	if err == nil && frame.ExtendChecksum(b.checksum, text[start:]) != p.Checksum {
		err = ErrChecksum
	}
	if err != nil {
		return fmt.Errorf("%w, in the block for offset %d", err, b.offset)
	}
	b.text, b.checksum = text, p.Checksum
	return nil
}

func (b *blockText) expand(d *blockDecoder, text []byte, p *frame.Piece, masked []byte) error {
	start := len(b.text)
	if !b.scheme.Method.Compresses() {
		frame.Mask(text[start:], masked, p.Checksum)
		return nil
	}
	// The copy leaves the input as it is, and stays in the cache from piece to piece.
	d.unmasked = piece.Resize(d.unmasked, len(masked))
	frame.Mask(d.unmasked, masked, p.Checksum)
	if b.version == 1 {
		return d.methods.DecodeVersion1(b.scheme, text, d.unmasked)
	}
	if start == 0 {
		d.current = d.methods.Begin(b.scheme)
	}
	return d.current.Decode(text, start, d.unmasked)
}
