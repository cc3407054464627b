package lzw

import "github.com/plzw/plzw/lzw/internal/block"

// The levels with names. They have the values of compress/gzip's.
const (
	NoCompression      = 0
	BestSpeed          = 1
	BestCompression    = 9
	DefaultCompression = -1 // level 6
)

// plan is everything that decides a Writer's output.
type plan struct {
	block.Options
	blockSize int
}

func planFor(level int, method Method) plan {
	p := plan{blockSize: 4 << 20}
	p.Scheme = block.Scheme{Method: block.Classic, Code: block.Auto, Bits: 20}
	if level == BestSpeed {
		p.Bits, p.blockSize = 16, 1<<20
	}
	if method == MethodStored || level == NoCompression && method == 0 {
		p.Scheme = block.Scheme{Method: block.Stored}
	}
	return p
}

func (p plan) memoryPerThread() int64 { return 20 * int64(p.blockSize) }

func decoderMemory(blockLimit int) int64 { return 8 * int64(blockLimit) }
