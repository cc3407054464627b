// Package block turns a block's original bytes into the payloads of its pieces, and back. It has the
// one loop for each way, which keeps the checksums and the mask, and calls the block's method.
//
// A [Draft] or a [Text] holds one block's bytes. An [Encoder] or a [Decoder] holds a thread's tables,
// and so a block's dictionary, from its first piece to its last. Nothing here does I/O.
package block

import (
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/method/preset"
)

// Limits bound what decoding may cost, and give what it needs. Zero means no limit.
type Limits struct {
	MaxOutput  int64
	MaxMemory  int64
	Dictionary *preset.Dictionary // for the blocks that need one
	Base       io.ReaderAt        // for a patch
}

// CheckOutput refuses to add more bytes to an output that has no room for them.
func (l Limits) CheckOutput(have, more int64) error {
	if l.MaxOutput > 0 && more > l.MaxOutput-have {
		return fault.MaxOutput(l.MaxOutput)
	}
	return nil
}
