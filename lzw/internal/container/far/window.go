package far

import (
	"cmp"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// ErrNoSource means that a copy's source is not among the kept bytes that there are.
var ErrNoSource = fault.Corrupt("a copy points outside the blocks before it")

const (
	pageSize = MinWindow
	// The slabs after the smallSlabs ask for huge pages, which adds up to hugePageRounding to each.
	smallSlabs, hugePageRounding = 512 << 10, 5 << 19
)

// slabAt returns the size of the slab from which a window cuts its pages, from a place on.
// The first double, for short streams. The others are few, since huge pages round each up.
func slabAt(place, window int64) int64 {
	const medium, large = 8 << 20, 32 << 20
	size := large - place%large
	if place < smallSlabs {
		size = max(place, pageSize)
	} else if place < medium {
		size = medium - place
	}
	return min(size, window-place)
}

// Window holds a stream's latest kept bytes, and takes memory only as they fill it.
// A place is a count of the stream's kept bytes.
type Window struct {
	size   int64
	pages  [][]byte // a ring
	end    int64    // the place after the last byte
	blocks []keptBlock
	offset int64 // of the block that is being added
}

// keptBlock is a block that has kept bytes.
type keptBlock struct{ offset, start int64 }

// WindowMemory returns the most bytes that a Window of some size holds.
func WindowMemory(size int64) int64 { return windowMemory(size, size, maxBlocks) }

// MemoryAfter returns the most bytes that w holds, once it has a size and a further block of so many kept bytes.
func (w *Window) MemoryAfter(size, kept int64) int64 {
	filled := max(w.filled(), min(w.end, w.size)+kept)
	return windowMemory(max(size, w.size), filled, len(w.blocks)+1)
}

func windowMemory(size, filled int64, blocks int) int64 {
	const perBlock, perPage = 3 * 16, 3 * 24 // in lists that may be growing
	total := int64(perBlock*blocks) + perPage*filled/pageSize
	for place := int64(0); place < min(filled, size); place += slabAt(place, size) {
		total += slabAt(place, size)
		if place >= smallSlabs {
			total += hugePageRounding
		}
	}
	return total
}

// Reset empties the window and sets its size, a power of two. It keeps as much memory as that can use.
func (w *Window) Reset(size int64) {
	if int64(len(w.pages))*pageSize > size {
		w.pages = nil
	}
	w.size = size
	w.end, w.blocks = 0, w.blocks[:0]
}

// Size returns what Reset has set.
func (w *Window) Size() int64 { return w.size }

// filled returns how many bytes the window has room for without more memory.
func (w *Window) filled() int64 { return int64(len(w.pages)) * pageSize }

// Add appends kept bytes of the block at the given offset.
func (w *Window) Add(blockOffset int64, kept []byte) {
	if len(kept) > 0 && (len(w.blocks) == 0 || w.offset != blockOffset) {
		w.blocks, w.offset = append(w.blocks, keptBlock{blockOffset, w.end}), blockOffset
		// So many may stand after a source, the very block that copies among them.
		for len(w.blocks) > maxBlocks+1 || len(w.blocks) > 1 && w.blocks[1].start <= w.end-w.size {
			w.blocks = w.blocks[1:]
		}
	}
	for len(kept) > 0 {
		if w.end == w.filled() && w.end < w.size {
			w.grow()
		}
		page, at := w.page(w.end)
		n := copy(page[at:], kept)
		kept, w.end = kept[n:], w.end+int64(n)
	}
}

func (w *Window) grow() {
	for slab := memory.Sized([]byte(nil), int(slabAt(w.end, w.size))); len(slab) > 0; slab = slab[pageSize:] {
		w.pages = append(w.pages, slab[:pageSize])
	}
}

func (w *Window) page(place int64) (page []byte, at int) {
	return w.pages[place&(w.size-1)/pageSize], int(place % pageSize)
}

// blockEnd returns the place after the kept bytes of one of w.blocks.
func (w *Window) blockEnd(i int) int64 {
	if i+1 < len(w.blocks) {
		return w.blocks[i+1].start
	}
	return w.end
}

// ReadKept is that of [Blocks].
func (w *Window) ReadKept(p []byte, s *Source, from int) error {
	i, found := slices.BinarySearchFunc(w.blocks, s.Offset, func(b keptBlock, offset int64) int {
		return cmp.Compare(b.offset, offset)
	})
	if !found || w.blocks[i].start+int64(s.Extent) > w.blockEnd(i) {
		return ErrNoSource
	}
	place := w.blocks[i].start + int64(from)
	if place < w.end-w.size {
		return ErrNoSource
	}
	read(w, p, place)
	return nil
}

// sourceAt returns the block that holds a place, or an empty source.
func (w *Window) sourceAt(place int64) placedSource {
	i, found := slices.BinarySearchFunc(w.blocks, place, func(b keptBlock, place int64) int {
		return cmp.Compare(b.start, place)
	})
	if !found {
		i--
	}
	if i < max(len(w.blocks)-maxBlocks, 0) || place >= w.end {
		return placedSource{}
	}
	return placedSource{w, Name{Offset: w.blocks[i].offset}, w.blocks[i].start, w.blocks[i].start, w.blockEnd(i)}
}
