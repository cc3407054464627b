package lzw

import (
	"cmp"

	"github.com/plzw/plzw/lzw/internal/classic"
	"github.com/plzw/plzw/lzw/internal/level"
	"github.com/plzw/plzw/lzw/internal/method"
)

// The levels with names. They have the values of compress/gzip's.
// BestSpeed is classic LZW; level 2 is about as fast, and much smaller.
const (
	NoCompression      = 0
	BestSpeed          = 1
	BestCompression    = 9
	DefaultCompression = -1 // level 6
)

// plan is everything that decides a Writer's output.
type plan struct {
	method.Settings
	blockSize int
	rsyncable bool
}

// planFor fills the gaps of a config from a valid level.
func planFor(number int, c WriterConfig) plan {
	if number == DefaultCompression {
		number = level.Default
	}
	blockSize := level.Table[number].BlockSize
	if c.Rsyncable {
		blockSize = min(blockSize, rsyncableBlockSize)
	}
	chosen := method.Scheme{Method: method.ID(c.Method), Code: classic.Code(c.Code), Bits: c.Bits}
	return plan{level.Settings(number, chosen), cmp.Or(c.BlockSize, blockSize), c.Rsyncable}
}
