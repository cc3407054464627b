package parity

import (
	"io"

	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// Strip returns a reader of r's streams as they were before a [Writer] added parity
// to them. It mends and checks nothing, so give it a [Repairer] if r may be damaged.
func Strip(r io.Reader) io.Reader { return layer.NewStripper(r, 0) }
