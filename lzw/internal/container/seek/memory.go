package seek

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// minLoadBudget lets a ReaderAt with a small cache still join its reads.
const minLoadBudget = 8 << 20

// To decode an ordinary block takes no more than usualMemory, and usualRatio for each of its bytes.
const usualMemory, usualRatio = 32 << 20, 16

// textSize returns the most bytes that a block decodes to.
func textSize(e *frame.Extent) int {
	return min(e.Size(), cmp.Or(e.Stream().BlockLimit, frame.MaxBlockSize))
}

// divideMemory sets what the cache, the loads under way and the decoders may hold.
func (z *ReaderAt) divideMemory(maxMemory int64) {
	z.loadBudget = max(z.cache.limit, minLoadBudget)
	count := int64(runtime.GOMAXPROCS(0))
	if maxMemory > 0 {
		// A block that was inflated may take as much to decode as a full one.
		var largest, full int64
		for i := range z.extents {
			largest = max(largest, int64(textSize(&z.extents[i])))
			full = max(full, largest, int64(z.extents[i].Stream().BlockLimit))
		}
		spare := max(maxMemory-usualRatio*full-usualMemory, 0)
		z.loadBudget = min(z.loadBudget, maxMemory/8, spare)
		if z.reachesBack.Load() {
			z.loadBudget = 0 // One block at a time leaves more for those that it needs in the cache.
		}
		z.cache.limit = min(z.cache.limit, max(maxMemory/8, spare-z.loadBudget))
		// The cache always has the latest block.
		rest := maxMemory - max(z.cache.limit, min(2*largest, maxMemory/4)) - z.loadBudget
		coder := z.config.Footprint(frame.Header{BlockLimit: int(full)}).Coder
		count = max(min(count, rest/(coder+memory.Rounded(2*largest, 2))), 1)
		z.decoders.maxMemory, z.decoders.share = maxMemory, rest/count
	}
	z.decoders.turns = make(chan *extentDecoder, count)
	for range count {
		z.decoders.turns <- nil
	}
}

// extentDecoder is the memory that decoding a block needs, but for its text.
type extentDecoder struct {
	block.Decoder
	headers frame.Block
}

// decoderPool lends a bounded number of decoders.
type decoderPool struct {
	// turns has an element for each that is not in use. That is nil if the decoder is in idle, from
	// which the garbage collector may take it. A sync.Pool may grow past a limit on memory, though.
	turns            chan *extentDecoder
	idle             sync.Pool
	maxMemory, share int64 // of the ReaderAt, and of each decoder
}

func (p *decoderPool) get(ctx context.Context) (*extentDecoder, error) {
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case d := <-p.turns:
		if d != nil {
			return d, nil
		}
	}
	if d, ok := p.idle.Get().(*extentDecoder); ok {
		return d, nil
	}
	return new(extentDecoder), nil
}

func (p *decoderPool) put(d *extentDecoder) {
	if p.maxMemory == 0 {
		p.idle.Put(d)
		d = nil
	}
	p.turns <- d
}

// admit refuses a block that is too long even to fetch.
func (p *decoderPool) admit(e *frame.Extent) error {
	if excess := int64(e.Length()) - p.share; p.maxMemory > 0 && excess > 0 {
		return fault.MaxMemory(fmt.Sprintf("the block for offset %d", e.Offset), p.maxMemory+excess)
	}
	return nil
}
