package stream

import (
	"cmp"
	"math"
	"runtime"

	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/pipeline"
)

// AllCores asks for a thread for each core, within memoryBudget.
const AllCores = -1

const (
	memoryBudget = 1 << 30 // for AllCores
	maxThreads   = 1024
)

// WriterMemory returns the most bytes that a Writer holds.
func WriterMemory(p block.Plan, threads int) int64 {
	f := p.Footprint()
	return totalMemory(f, fitThreads(f, threads, 0))
}

// Memory returns the most bytes that a Reader holds.
func (c *ReaderConfig) Memory(blockLimit int) int64 {
	f := c.Footprint(frame.Header{BlockLimit: blockLimit})
	return min(totalMemory(f, fitThreads(f, c.Threads, c.MaxMemory)), cmp.Or(c.MaxMemory, math.MaxInt64))
}

func totalMemory(f block.Footprint, threads int) int64 {
	return f.Shared + int64(pipeline.QueueLength(threads))*f.Block + int64(threads)*f.Coder
}

// fitThreads resolves a Threads field, within a limit on memory if that is not zero.
func fitThreads(f block.Footprint, asked int, limit int64) int {
	limit = cmp.Or(limit, math.MaxInt64)
	if asked == AllCores {
		asked, limit = runtime.GOMAXPROCS(0), min(limit, memoryBudget+f.Shared)
	}
	threads := min(max(asked, 1), maxThreads)
	for threads > 1 && totalMemory(f, threads) > limit {
		threads--
	}
	return threads
}
