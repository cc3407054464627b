package lzw

import (
	"runtime"

	"github.com/plzw/plzw/lzw/internal/method"
)

const (
	memoryBudget = 1 << 30 // for AllCores
	maxThreads   = 1024
)

// Memory returns the most bytes that a [Writer] with these settings holds at
// the given level, on any input. One that is flushed grows its tables in steps,
// and may hold twice as much. The error is the one that NewWriterLevel gives.
func (c WriterConfig) Memory(level int) (int64, error) {
	p, err := c.plan(level)
	if err != nil {
		return 0, err
	}
	need := p.need()
	return need.total(need.threads(c.Threads)), nil
}

// Memory returns the most bytes that a [Reader] with these settings holds for
// a stream of one method, whose blocks have up to blockSize original bytes. A
// Reader keeps tables for each method that it meets.
func (c ReaderConfig) Memory(blockSize int) int64 {
	need := readerNeed(min(max(blockSize, MinBlockSize), MaxBlockSize))
	return need.total(need.threads(c.Threads))
}

// need is the memory of a pipeline's parts.
type need struct {
	job   int64 // a block's original bytes and payloads
	coder int64 // a thread's tables
}

// rounded allows for the size classes that buffers are rounded up to, and for huge
// pages: those add up to 3 MiB to each of a number of buffers of 1 MiB or more.
func rounded(size, buffers int64) int64 { return size + min(2*size, buffers*3<<20) + 64<<10 }

func (p *plan) need() need {
	return need{
		job:   rounded(int64(p.blockSize+payloadRoom(p.blockSize)), 2),
		coder: rounded(p.EncoderMemory(p.blockSize), 3),
	}
}

// readerNeed allows for flushed blocks, whose buffers double as their parts arrive.
func readerNeed(blockLimit int) need {
	const perPiece = 64 // a frame.Piece, in a list with spare capacity
	text := min(2*blockLimit, MaxBlockSize)
	payloads := min(2*maxPayloads(blockLimit), maxPayloads(MaxBlockSize))
	return need{
		job:   rounded(int64(text+payloads+perPiece*maxPieces(blockLimit)), 2),
		coder: method.DecoderMemory(blockLimit),
	}
}

func (n need) total(threads int) int64 {
	return int64(queueLength(threads))*n.job + int64(threads)*n.coder
}

// threads resolves a Threads field.
func (n need) threads(asked int) int {
	if asked != AllCores {
		return min(max(asked, 1), maxThreads)
	}
	threads := min(runtime.GOMAXPROCS(0), maxThreads)
	for threads > 1 && n.total(threads) > memoryBudget {
		threads--
	}
	return threads
}

// usage tells a Writer or Reader that is used again and again when to let go of
// the memory that one large stream made it take.
type usage struct {
	largest  int64 // the most bytes of one stream that the memory had to hold
	smallRun int   // how many streams in a row were far smaller
}

const (
	// A stream is far smaller if it is below 1/shrinkRatio of the largest.
	shrinkRatio = 8
	// Memory is kept through this many of them, as it is costly to fault in again.
	shrinkAfter = 16
	// No stream this small makes a memory that is worth shrinking.
	shrinkAbove = 256 << 10
)

// shouldShrink is told the size of a finished stream.
func (u *usage) shouldShrink(size int64, blockSize int) bool {
	// Any stream of a few blocks counts as large.
	size = min(size, 2*int64(blockSize))
	if size == 0 {
		return false // A pool's user may call Reset twice for each stream.
	}
	if u.smallRun++; size >= u.largest/shrinkRatio {
		u.largest, u.smallRun = max(u.largest, size), 0
	}
	if u.smallRun < shrinkAfter || u.largest <= shrinkAbove {
		return false
	}
	*u = usage{}
	return true
}
