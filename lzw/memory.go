package lzw

import (
	"runtime"

	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/piece"
)

const (
	memoryBudget = 1 << 30 // for AllCores
	maxThreads   = 1024
)

// Memory returns the most bytes that a [Writer] with these settings needs at
// the given level, on any input. The error is the one that NewWriterLevel gives.
func (c WriterConfig) Memory(level int) (int64, error) {
	p, err := c.plan(level)
	if err != nil {
		return 0, err
	}
	need := p.need()
	return need.total(need.threads(c.Threads)), nil
}

// Memory returns the most bytes that a [Reader] with these settings needs for
// a stream whose blocks hold up to blockSize original bytes.
func (c ReaderConfig) Memory(blockSize int) int64 {
	need := readerNeed(min(max(blockSize, MinBlockSize), MaxBlockSize))
	return need.total(need.threads(c.Threads))
}

// need is the memory of a pipeline's parts.
type need struct {
	job   int64 // a block's original bytes and payloads
	coder int64 // a thread's tables
}

func needFor(blockSize int, tables int64) need {
	return need{job: rounded(int64(blockSize+piece.MaxPayload(blockSize)), 2), coder: rounded(tables, 4)}
}

// rounded allows for the huge pages or size classes that a number of large buffers are rounded up to.
func rounded(size, buffers int64) int64 { return size + min(size, buffers*2<<20) + 64<<10 }

func (p *plan) need() need { return needFor(p.blockSize, p.EncoderMemory(p.blockSize)) }

func readerNeed(blockLimit int) need {
	// A decoder also holds a payload without its mask, which in version 1 is a whole block's.
	return needFor(blockLimit, method.DecoderMemory(blockLimit)+int64(blockLimit))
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
