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
	// For the classic method:
	code block.Code
	bits int
	// For the prefix and context methods:
	tableLog, lookahead int
}{
	0: {block.Stored, 1 << 20, block.Flat, 16, 16, 0},
	1: {block.Classic, 1 << 20, block.Flat, 16, 16, 0},
	2: {block.Classic, 1 << 20, block.Flat, 17, 16, 0},
	3: {block.Classic, 4 << 20, block.Flat, 19, 16, 0},
	4: {block.Prefix, 1 << 20, block.Auto, 20, 17, 0},
	5: {block.Prefix, 2 << 20, block.Auto, 20, 18, 0},
	6: {block.Prefix, 4 << 20, block.Auto, 20, 19, 0},
	7: {block.Prefix, 4 << 20, block.Auto, 20, 20, 3},
	8: {block.Context, 4 << 20, block.Auto, 21, 20, 4},
	9: {block.Context, 4 << 20, block.Auto, 22, 21, 8},
}

// plan is everything that decides a Writer's output.
type plan struct {
	blockSize int
	// options holds the level's own, and then those of the levels below it, down
	// to the default.
	options [BestCompression - defaultLevel + 1]block.Options
	count   int
}

// smallBlock is the largest block on which a plan tries all its options. Which
// parse wins on so little data is partly luck, and four tries take no longer
// than one on a full block.
const smallBlock = 1 << 20

func planFor(level int, method Method) plan {
	if level == DefaultCompression {
		level = defaultLevel
	}
	p := plan{blockSize: levels[level].blockSize}
	for {
		settings, options := levels[level], &p.options[p.count]
		options.Method = cmp.Or(block.Method(method), settings.method)
		if p.count++; options.Method == block.Classic {
			options.Code, options.Bits = settings.code, settings.bits
			return p
		}
		options.TableLog, options.Lookahead = settings.tableLog, settings.lookahead
		if level--; level < defaultLevel {
			return p
		}
	}
}

func (p *plan) own() *block.Options { return &p.options[0] }

func (p *plan) optionsFor(blockSize int) []block.Options {
	if blockSize > smallBlock {
		return p.options[:1]
	}
	return p.options[:p.count]
}

// memoryPerThread is the most that a thread of a Writer needs: its share of the
// blocks and payloads under way, a number for each phrase, and its tables.
func (p *plan) memoryPerThread() int64 {
	tables := int64(8) << p.own().TableLog
	if p.own().Method == block.Classic {
		tables = 16 * min(int64(1)<<p.own().Bits, 2*int64(p.blockSize))
	}
	return 10*int64(p.blockSize) + tables + 8<<20
}

// decoderMemory is the same for a Reader, whose tables take up to 16 bytes for
// each byte of a block.
func decoderMemory(blockLimit int) int64 { return 20*int64(blockLimit) + 8<<20 }
