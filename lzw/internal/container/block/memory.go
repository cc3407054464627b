package block

import (
	"fmt"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/far"
)

// Admit returns an ErrMaxMemory unless a block of size bytes, its length of payloads and its decoder fit in
// maxMemory, beside what the caller holds. Decode then keeps to that limit. Zero means none.
func (t *Text) Admit(size, length int, maxMemory, held int64) error {
	if maxMemory == 0 {
		return nil
	}
	size = t.Room(size)
	capacity := t.capacityFor(size)
	decoder := t.scheme.MemoryWith(t.dictionary, size, capacity, int(t.version))
	t.fixedMemory = held + memory.Rounded(int64(capacity+piece.MaxPayload(size)), 2) + decoder.Fixed
	if t.hasCopies {
		// At worst the payloads are all lists, which the text keeps too.
		t.fixedMemory += 2*int64(length) + far.AssemblerMemory
	}
	if t.fixedMemory >= maxMemory {
		return t.needs(t.fixedMemory + 1)
	}
	t.growingMemory = memory.Limit(maxMemory - t.fixedMemory)
	return nil
}

func (t *Text) needs(bytes int64) error {
	return fault.MaxMemory(fmt.Sprintf("the block for offset %d", t.Offset), bytes)
}

// Room returns the most bytes that the text of a block has, if that has size original bytes.
func (t *Text) Room(size int) int { return min(size, t.sizeLimit) }

// Reserve makes room for the text of size original bytes.
func (t *Text) Reserve(size int) {
	size = t.Room(size)
	if size+piece.Slack > cap(t.Bytes) {
		t.Bytes = append(piece.Resize(nil, t.capacityFor(size))[:0], t.Bytes...)
	}
}

// capacityFor returns the size of the buffer that Reserve would leave.
func (t *Text) capacityFor(size int) int {
	if cap(t.Bytes) == 0 || size+piece.Slack <= cap(t.Bytes) {
		return max(size, cap(t.Bytes)-piece.Slack)
	}
	// The decoder's tables follow this buffer. Large steps, which end at the stream's limit, keep
	// the copying linear in a block of many parts, and leave little behind.
	capacity := t.sizeLimit
	for capacity/4 >= size {
		capacity /= 4
	}
	return capacity
}
