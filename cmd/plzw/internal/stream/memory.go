package stream

import (
	"io"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

// unixZMemory covers a Writer or Reader of package unixz, whatever the input.
const unixZMemory = 8 << 20

// oneBlock is a size that fits in a block of any level. Such a file leaves its window empty.
const oneBlock = 1 << 20

// usualPercent is a guess at the parity of a file that has not been opened yet.
const usualPercent = 5

// Memory returns the most that a Converter with that many threads needs.
func Memory(opts *options.Options, threads int, d Demand) int64 {
	size := int(min(max(d.BlockSize, lzw.MinBlockSize), lzw.MaxBlockSize))
	reading := opts.ReaderConfig(threads, 0).Memory(size) + d.Window + opts.BaseMemory()
	switch {
	case opts.UsesParity():
		return reading + parity.Memory(usualPercent) + opts.NewParityMemory()
	case opts.Mode != options.Compress:
		return max(reading, unixZMemory)
	case opts.UnixZ:
		return unixZMemory
	}
	// Blocks are no larger than the settings make them, nor than the file.
	// The options were checked, so there is no error.
	config := opts.WriterConfig(threads)
	bySettings, _ := config.Memory(opts.Level)
	config.BlockSize = size
	if size <= oneBlock && !config.Inflate {
		config.Window = 0
	}
	bySize, _ := config.Memory(opts.Level)
	return min(bySettings, bySize) + opts.NewParityMemory() + opts.BaseMemory()
}

// Demand is what decides the memory that some files take.
type Demand struct {
	BlockSize int64 // the most original bytes in a block
	Window    int64 // the most that a reader's window holds
}

// Max returns what d and other take in turn.
func (d Demand) Max(other Demand) Demand {
	return Demand{max(d.BlockSize, other.BlockSize), max(d.Window, other.Window)}
}

// DemandOf reads a plzw file's headers.
// It stops where decoding would: at damage, or at once in another format.
func DemandOf(file io.ReadSeeker) (d Demand) {
	var current int64
	for block, err := range lzw.Blocks(file) {
		if err != nil {
			break
		}
		if !block.Continues {
			current = 0
		}
		current += int64(block.Size)
		d = d.Max(Demand{current, min(block.Window, block.Offset+int64(block.Size))})
	}
	return d
}
