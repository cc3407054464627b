// Package block turns a block's original bytes into the payloads of its pieces, and back. It has the
// one loop for each way, which keeps the checksums and the mask, and calls the block's method.
//
// A [Draft] or a [Text] holds one block's bytes. An [Encoder] or a [Decoder] holds a thread's tables,
// and so a block's dictionary, from its first piece to its last.
//
// A block's text need not be its original bytes, nor decode without help. Only this package knows why.
// A writer leaves it to a [Cutter] to fill its blocks. A reader passes on what it is [Given], and gets
// the original bytes from an [InOrder] or an [AtRandom].
package block

import (
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// Config is what decoding takes from its caller.
type Config struct {
	Limits
	Given
	Stop piece.Stop // may be nil
}

// Limits bound what decoding may cost. Zero means no limit.
type Limits struct{ MaxOutput, MaxMemory int64 }

// CheckOutput refuses to add more bytes to an output that has no room for them.
func (l Limits) CheckOutput(have, more int64) error {
	if l.MaxOutput > 0 && more > l.MaxOutput-have {
		return fault.MaxOutput(l.MaxOutput)
	}
	return nil
}
