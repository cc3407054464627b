package stream

import (
	"runtime"

	"github.com/plzw/plzw/lzw/internal/block"
	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/pipeline"
)

// AllCores asks for a thread for each core, within memoryBudget.
const AllCores = -1

const (
	memoryBudget = 1 << 30 // for AllCores
	maxThreads   = 1024
)

// Memory returns the most bytes that a Writer holds.
func (p *Plan) Memory(threads int) int64 { return p.footprint().total(p.footprint().threads(threads)) }

// ReaderMemory returns the most bytes that a Reader holds.
func ReaderMemory(blockLimit, threads int) int64 {
	f := readerFootprint(blockLimit)
	return f.total(f.threads(threads))
}

// footprint is the memory of a pipeline's parts.
type footprint struct {
	job   int64 // a block's original bytes and payloads
	coder int64 // a thread's tables
}

// rounded allows for the size classes that buffers are rounded up to, and for huge
// pages: those add up to 3 MiB to each of a number of buffers of 1 MiB or more.
func rounded(size, buffers int64) int64 { return size + min(2*size, buffers*3<<20) + 64<<10 }

func (p *Plan) footprint() footprint {
	return footprint{
		job:   rounded(int64(p.BlockSize+block.PayloadRoom(p.BlockSize)), 2),
		coder: rounded(p.EncoderMemory(p.BlockSize), 3),
	}
}

// readerFootprint allows for flushed blocks, whose buffers double as their parts arrive.
func readerFootprint(blockLimit int) footprint {
	const perPiece = 64 // a frame.Piece, in a list with spare capacity
	text := min(2*blockLimit, frame.MaxBlockSize)
	payloads := min(2*maxPayloads(blockLimit), maxPayloads(frame.MaxBlockSize))
	return footprint{
		job:   rounded(int64(text+payloads+perPiece*maxPieces(blockLimit)), 2),
		coder: method.DecoderMemory(blockLimit),
	}
}

func (f footprint) total(threads int) int64 {
	return int64(pipeline.QueueLength(threads))*f.job + int64(threads)*f.coder
}

// threads resolves a Threads field.
func (f footprint) threads(asked int) int {
	if asked != AllCores {
		return min(max(asked, 1), maxThreads)
	}
	threads := min(runtime.GOMAXPROCS(0), maxThreads)
	for threads > 1 && f.total(threads) > memoryBudget {
		threads--
	}
	return threads
}
