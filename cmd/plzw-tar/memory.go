package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/lzw"
)

// gcPercent keeps the garbage that each member leaves from doubling the memory. Most of
// the heap is buffers without pointers, so a collection costs little.
const gcPercent = 25

// limitMemory applies the limits on memory, and takes no more threads than fit in them.
func limitMemory(opts *options.Options) {
	opts.ApplyMemoryLimits()
	if opts.Mode == options.Create && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	budget := codec.UsableMemory(codec.MemoryLimit())
	opts.FitWindow(budget)
	if opts.Threads != lzw.AllCores && opts.MaxMemory == 0 {
		return
	}
	if opts.Threads == lzw.AllCores {
		opts.Threads, budget = runtime.GOMAXPROCS(0), min(budget, codec.DefaultBudget)
	}
	for opts.Threads > 1 && memoryNeeded(opts) > budget {
		opts.Threads--
	}
}

func memoryNeeded(opts *options.Options) int64 {
	if opts.Mode != options.Create {
		const usualBlockSize = 4 << 20 // For larger blocks, the library itself keeps to --max-memory.
		return opts.ReaderConfig(opts.Threads, 0).Memory(usualBlockSize) + catalog.Memory
	}
	needed, _ := opts.WriterConfig(opts.Threads).Memory(opts.Level) // The options were checked.
	return needed + opts.NewParityMemory() + catalog.Memory
}
