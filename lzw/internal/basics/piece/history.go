package piece

import "github.com/plzw/plzw/lzw/internal/basics/bitio"

// A method that takes transforms does not see a block's original bytes. It codes
// the block's history: the pieces so far, each as its transform left it. Package
// transform makes an Encoder and a Decoder of such a method.

// History is a block's history, up to the end of the piece that is to be encoded.
type History struct {
	// Padded is a zero byte and then the history, with Slack zeros after its end.
	// So every byte has one before it, and no hash depends on later pieces.
	Padded []byte
	Start  int // of the piece, not counting the zero byte
	// BlockSize is the block's size as far as it is known. It sizes the tables.
	BlockSize int
}

// End returns the length of the history.
func (h *History) End() int { return len(h.Padded) - 1 }

// HistoryEncoder compresses the pieces of a history, in order.
type HistoryEncoder interface {
	// Restart empties the dictionary. It comes before a block's first piece.
	Restart()
	// Encode writes the rest of the payload that out has opened. It ends by the bit offset
	// limit if that leaves room for the piece and 8 bytes. Past it, the caller drops the payload and restarts.
	Encode(out *bitio.Writer, h History, limit int)
}

// HistoryDecoder decompresses the pieces of a history, in order.
type HistoryDecoder interface {
	// Restart empties the dictionary. It comes before a block's first piece.
	Restart()
	// Decode is like [Decoder.Decode], for the rest of a payload that in has opened.
	Decode(history []byte, start int, in bitio.Reader) error
}
