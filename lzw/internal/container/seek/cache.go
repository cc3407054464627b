package seek

import (
	"container/list"

	"github.com/plzw/plzw/lzw/internal/container/block"
)

// minCacheCost is about what the cache's own records take for a block.
const minCacheCost = 256

// cachedBlock is a decoded block, or its start. It never changes.
type cachedBlock struct {
	number int // among the file's blocks
	text   block.Text
	framed []byte // the block's bytes in the file, if more of it remains to be decoded
}

// cost counts what is allocated, which after damage is far more than what is sound.
func (b *cachedBlock) cost() int64 {
	return int64(max(b.text.Memory()+cap(b.framed), minCacheCost))
}

// blockCache holds the blocks used last, up to a number of bytes, and always the latest.
type blockCache struct {
	limit, held int64
	byNumber    map[int]*list.Element
	byUse       list.List // the latest first
}

// peek returns a block, or nil.
func (c *blockCache) peek(number int) *cachedBlock {
	if element := c.byNumber[number]; element != nil {
		return element.Value.(*cachedBlock)
	}
	return nil
}

// use is like peek, and keeps the block for longer.
func (c *blockCache) use(number int) *cachedBlock {
	if element := c.byNumber[number]; element != nil {
		c.byUse.MoveToFront(element)
	}
	return c.peek(number)
}

func (c *blockCache) add(b *cachedBlock) {
	c.remove(b.number)
	c.byNumber[b.number] = c.byUse.PushFront(b)
	for c.held += b.cost(); c.held > c.limit && c.byUse.Len() > 1; {
		c.remove(c.byUse.Back().Value.(*cachedBlock).number)
	}
}

func (c *blockCache) remove(number int) {
	if element := c.byNumber[number]; element != nil {
		c.held -= c.byUse.Remove(element).(*cachedBlock).cost()
		delete(c.byNumber, number)
	}
}
