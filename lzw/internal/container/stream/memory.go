package stream

import (
	"cmp"
	"math"
	"runtime"

	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/pipeline"
	"github.com/plzw/plzw/lzw/internal/method"
)

// AllCores asks for a thread for each core, within memoryBudget.
const AllCores = -1

const (
	memoryBudget = 1 << 30 // for AllCores
	maxThreads   = 1024
)

// Memory returns the most bytes that a Writer holds.
func (p *Plan) Memory(threads int) int64 {
	return p.footprint().total(p.footprint().threads(threads, 0))
}

// ReaderMemory returns the most bytes that a Reader holds.
func ReaderMemory(blockLimit, threads int, limits block.Limits) int64 {
	f, maxMemory := readerFootprint(blockLimit, limits), limits.MaxMemory
	return min(f.total(f.threads(threads, maxMemory)), cmp.Or(maxMemory, math.MaxInt64))
}

// footprint is the memory of a pipeline's parts.
type footprint struct {
	job    int64 // a block's original bytes and payloads
	coder  int64 // a thread's tables
	shared int64 // for far copies
}

func (p *Plan) footprint() footprint {
	f := footprint{
		job:   memory.Rounded(int64(p.BlockSize+block.PayloadRoom(p.BlockSize)), 2),
		coder: memory.Rounded(p.EncoderMemory(p.BlockSize), 3),
	}
	if p.Window > 0 {
		// A block's lists, which are in its payloads too, have a few bytes for each copy of ten or more.
		f.job, f.shared = f.job+frame.MaxBlockSize, far.FinderMemory(p.Window, p.Base != nil)
	}
	return f
}

// readerFootprint allows for flushed blocks, whose buffers double as their parts arrive.
func readerFootprint(blockLimit int, limits block.Limits) footprint {
	const perPiece = 64 // a frame.Piece, in a list with spare capacity
	text := min(2*blockLimit, frame.MaxBlockSize)
	payloads := min(2*maxPayloads(blockLimit), maxPayloads(frame.MaxBlockSize))
	return footprint{
		job:   memory.Rounded(int64(text+payloads+perPiece*maxPieces(blockLimit)), 2),
		coder: method.DecoderMemory(blockLimit, limits.Dictionary),
	}
}

// withWindow adds what far copies take. At worst, a block's payloads are 16 MiB of lists.
func (f footprint) withWindow(window int64) footprint {
	if window > 0 {
		f.job, f.coder = f.job+3*frame.MaxBlockSize, f.coder+far.AssemblerMemory
		f.shared = far.WindowMemory(window) + far.AssemblerMemory
	}
	return f
}

func (f footprint) total(threads int) int64 {
	return f.shared + int64(pipeline.QueueLength(threads))*f.job + int64(threads)*f.coder
}

// threads resolves a Threads field, within a limit on memory if that is not zero.
func (f footprint) threads(asked int, limit int64) int {
	limit = cmp.Or(limit, math.MaxInt64)
	if asked == AllCores {
		asked, limit = runtime.GOMAXPROCS(0), min(limit, memoryBudget+f.shared)
	}
	threads := min(max(asked, 1), maxThreads)
	for threads > 1 && f.total(threads) > limit {
		threads--
	}
	return threads
}
