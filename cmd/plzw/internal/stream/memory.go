package stream

import (
	"io"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

// unixZMemory covers a Writer or Reader of package unixz, whatever the input.
const unixZMemory = 8 << 20

// usualPercent is a guess at the parity of a file that has not been opened yet.
const usualPercent = 5

// Memory returns the most that a Converter with that many threads needs, if no
// block holds more than blockSize original bytes.
func Memory(opts *options.Options, threads int, blockSize int64) int64 {
	size := int(min(max(blockSize, lzw.MinBlockSize), lzw.MaxBlockSize))
	switch {
	case opts.UsesParity():
		return opts.ReaderConfig(threads, 0).Memory(size) + parity.Memory(usualPercent) + opts.NewParityMemory()
	case opts.Mode != options.Compress:
		return max(opts.ReaderConfig(threads, 0).Memory(size), unixZMemory)
	case opts.UnixZ:
		return unixZMemory
	}
	// Blocks are no larger than the settings make them, nor than blockSize.
	// The options were checked, so there is no error.
	config := opts.WriterConfig(threads)
	bySettings, _ := config.Memory(opts.Level)
	config.BlockSize = size
	bySize, _ := config.Memory(opts.Level)
	return min(bySettings, bySize) + opts.NewParityMemory()
}

// LargestBlock returns the original size of the largest block in a plzw file.
// It stops where decoding would: at damage, or at once in another format.
func LargestBlock(file io.ReadSeeker) (size int64) {
	var current int64
	for block, err := range lzw.Blocks(file) {
		if err != nil {
			break
		}
		if !block.Continues {
			current = 0
		}
		current += int64(block.Size)
		size = max(size, current)
	}
	return size
}
