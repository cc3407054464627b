package block

import (
	"fmt"

	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/memory"
	"github.com/plzw/plzw/lzw/internal/piece"
)

// Admit returns an ErrMaxMemory unless a text of size bytes, its payloads and its decoder fit in
// maxMemory, beside what the caller holds. Decode then keeps to that limit. Zero means none.
func (t *Text) Admit(size int, maxMemory, held int64) error {
	if maxMemory == 0 {
		return nil
	}
	capacity := t.capacityFor(size)
	decoder := t.scheme.MemoryWith(t.dictionary, size, capacity, int(t.version))
	t.fixedMemory = held + memory.Rounded(int64(capacity+piece.MaxPayload(size)), 2) + decoder.Fixed
	if t.fixedMemory >= maxMemory {
		return t.needs(t.fixedMemory + 1)
	}
	t.growingMemory = memory.Limit(maxMemory - t.fixedMemory)
	return nil
}

func (t *Text) needs(bytes int64) error {
	return fault.MaxMemory(fmt.Sprintf("the block for offset %d", t.Offset), bytes)
}

// Reserve makes room for a text of size bytes.
func (t *Text) Reserve(size int) {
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
