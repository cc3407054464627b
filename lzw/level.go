package lzw

import (
	"cmp"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/stream"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/method/classic"
	"github.com/plzw/plzw/lzw/internal/method/level"
	"github.com/plzw/plzw/lzw/internal/transform"
)

// The levels with names. They have the values of compress/gzip's.
// BestSpeed is classic LZW; level 2 is faster, and smaller.
const (
	NoCompression      = 0
	BestSpeed          = 1
	BestCompression    = 9
	DefaultCompression = -1 // level 6
)

// fill fills the gaps of a config from a valid level.
func (c WriterConfig) fill(number int) stream.Plan {
	if number == DefaultCompression {
		number = level.Default
	}
	blockSize := level.Table[number].BlockSize
	if c.Rsyncable {
		blockSize = min(blockSize, stream.RsyncableBlockSize)
	}
	chosen := method.Scheme{Method: method.ID(c.Method), Code: classic.Code(c.Code), Bits: c.Bits}
	settings := level.Settings(number, chosen)
	if c.NoTransform {
		settings.Search = transform.NoSearch
	}
	return stream.Plan{
		Settings: settings, BlockSize: cmp.Or(c.BlockSize, blockSize), Rsyncable: c.Rsyncable,
		Window: c.window(), Base: c.Base,
	}
}

func (c WriterConfig) window() int64 {
	switch {
	case c.Window > 0:
		return 1 << bits.Len64(uint64(max(c.Window, far.MinWindow)-1))
	case c.Base != nil:
		return DefaultWindow
	}
	return 0
}
