package lzw

import (
	"cmp"

	"github.com/plzw/plzw/lzw/internal/block"
)

// The levels with names. They have the values of compress/gzip's.
const (
	NoCompression      = 0
	BestSpeed          = 1
	BestCompression    = 9
	DefaultCompression = -1 // level 6
)

const defaultLevel = 6

// levels gives each level's own method, and its settings for any method.
var levels = [...]struct {
	method    block.Method
	blockSize int
	lookahead int
}{
	0: {block.Stored, 1 << 20, 0},
	1: {block.Classic, 1 << 20, 0},
	2: {block.Prefix, 256 << 10, 0},
	3: {block.Prefix, 512 << 10, 0},
	4: {block.Prefix, 1 << 20, 0},
	5: {block.Prefix, 2 << 20, 0},
	6: {block.Prefix, 4 << 20, 0},
	7: {block.Prefix, 4 << 20, 4},
	8: {block.Context, 4 << 20, 2},
	9: {block.Context, 8 << 20, 8},
}

// plan is everything that decides a Writer's output.
type plan struct {
	block.Options
	blockSize int
}

func planFor(level int, method Method) plan {
	if level == DefaultCompression {
		level = defaultLevel
	}
	settings := levels[level]
	p := plan{blockSize: settings.blockSize}
	p.Method, p.Lookahead = cmp.Or(block.Method(method), settings.method), settings.lookahead
	if p.Method == block.Classic {
		if p.Code, p.Bits = block.Auto, 20; level <= BestSpeed {
			p.Code, p.Bits = block.Flat, 16
		}
	}
	return p
}

func (p plan) memoryPerThread() int64 { return 20 * int64(p.blockSize) }

func decoderMemory(blockLimit int) int64 { return 8 * int64(blockLimit) }
