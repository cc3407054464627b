package lzw

import (
	"cmp"

	"github.com/plzw/plzw/lzw/internal/classic"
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

const defaultLevel = 6

// levels gives each level's settings. The level itself is the encoder's effort.
var levels = [...]struct {
	method method.ID
	// tunedMethod takes its place if a config sets Code or Bits.
	tunedMethod method.ID
	blockSize   int
	// For a method that takes them:
	code classic.Code
	bits int
}{
	0: {method.Stored, method.Stored, 1 << 20, classic.Flat, 16},
	1: {method.Classic, method.Classic, 4 << 20, classic.Tree, 18},
	2: {method.Prefix, method.Classic, 2 << 20, classic.Tree, 19},
	3: {method.Prefix, method.Classic, 2 << 20, classic.Tree, 20},
	4: {method.Prefix, method.Prefix, 4 << 20, classic.Auto, 20},
	5: {method.Prefix, method.Prefix, 4 << 20, classic.Auto, 20},
	6: {method.Prefix, method.Prefix, 4 << 20, classic.Auto, 20},
	7: {method.Prefix, method.Prefix, 4 << 20, classic.Auto, 20},
	8: {method.Prefix, method.Prefix, 8 << 20, classic.Auto, 21},
	9: {method.Context, method.Context, 16 << 20, classic.Auto, 22},
}

// plan is everything that decides a Writer's output.
type plan struct {
	method.Settings
	blockSize int
	rsyncable bool
}

// planFor fills the gaps of a config from a valid level.
func planFor(level int, c WriterConfig) plan {
	if level == DefaultCompression {
		level = defaultLevel
	}
	own := levels[level]
	if c.tuned() {
		own.method = own.tunedMethod
	}
	if c.Rsyncable {
		own.blockSize = min(own.blockSize, rsyncableBlockSize)
	}
	p := plan{blockSize: cmp.Or(c.BlockSize, own.blockSize), rsyncable: c.Rsyncable}
	p.Method, p.Effort = cmp.Or(method.ID(c.Method), own.method), level
	if p.Method.Tunable() {
		p.Code, p.Bits = cmp.Or(classic.Code(c.Code), own.code), cmp.Or(c.Bits, own.bits)
	}
	return p
}
