// Package seek reads a file's original bytes at any offset. For each block that a read touches:
//
//  1. The index says where it is.
//  2. If the cache has enough of it, that is all.
//  3. Otherwise the read claims a load: that block, and the neighbours that it needs too.
//  4. The load fetches them with one call, decodes each as far as it must, and caches them.
//  5. If the block needs the text of earlier ones, the read gets those in the same way.
package seek

import (
	"cmp"
	"container/list"
	"context"
	"errors"
	"io"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

const defaultCacheSize = 32 << 20

// ReaderAt is safe for concurrent use. Package lzw wraps it, and documents what it promises.
type ReaderAt struct {
	file    io.ReaderAt // by the positions of the extents
	layers  *layer.Map
	extents []frame.Extent
	size    int64
	atEnd   error
	config  block.Config

	originals   block.AtRandom
	reachesBack atomic.Bool // some block is known to need earlier ones

	decoders   decoderPool
	loadBudget int64

	mutex   sync.Mutex
	changed sync.Cond // a load has ended
	cache   blockCache
	loading map[int]bool // by the blocks' numbers
	held    int64        // by the loads under way
}

// New returns a ReaderAt for the blocks of r that an index lists.
func New(r io.ReaderAt, index frame.Index, config block.Config, cacheSize int64) (*ReaderAt, error) {
	if err := config.CheckOutput(0, index.Size); err != nil {
		return nil, err
	}
	config.Stop = nil // Each read has its own.
	var reach int64
	for i := range index.Extents {
		h := index.Extents[i].Stream()
		if err := config.Enter(h); err != nil {
			return nil, err
		}
		reach = max(reach, h.Window)
	}
	z := &ReaderAt{
		file: index.Layers.View(r), layers: index.Layers,
		extents: index.Extents, size: index.Size, atEnd: io.EOF, config: config,
		cache:   blockCache{limit: cmp.Or(cacheSize, defaultCacheSize+reach), byNumber: map[int]*list.Element{}},
		loading: map[int]bool{},
	}
	if index.Incomplete {
		z.atEnd = z.inFile(z.lostAt(z.size, len(z.extents)))
	}
	z.reachesBack.Store(reach > 0)
	z.divideMemory(config.MaxMemory)
	z.changed.L = &z.mutex
	return z, nil
}

// Size returns the number of original bytes.
func (z *ReaderAt) Size() int64 { return z.size }

// ReadAt is that of an io.ReaderAt on the original bytes, until ctx is done.
func (z *ReaderAt) ReadAt(ctx context.Context, p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, errors.New("lzw: negative offset")
	}
	if offset >= z.size {
		return 0, z.atEnd
	}
	r := request{ctx: ctx, rest: p[:min(int64(len(p)), z.size-offset)], offset: offset}
	var err error
	for len(r.rest) > 0 && err == nil {
		err = z.inFile(z.serve(&r))
	}
	n := int(r.offset - offset)
	if err == nil && n < len(p) {
		err = z.atEnd
	}
	return n, err
}

// inFile returns an error with the position of its damage counted in the file, parity and all.
func (z *ReaderAt) inFile(err error) error {
	damage, ok := err.(*fault.DamageError) //nolint:errorlint // One that the file's own reader wraps is not ours.
	if !ok {
		return err
	}
	return &fault.DamageError{Position: z.layers.FilePosition(damage.Position), Offset: damage.Offset, Err: damage.Err}
}

// request is what remains of a ReadAt.
type request struct {
	ctx        context.Context
	rest       []byte
	offset     int64
	textLength int // if rest is empty: it wants so much of the text of the block at offset
}

func (r *request) end() int64 { return r.offset + int64(len(r.rest)) }

// isServedBy reports whether a block has enough for the request to go on.
func (r *request) isServedBy(text *block.Text) bool {
	if r.textLength > 0 {
		return len(text.Bytes) >= r.textLength
	}
	return r.offset < text.Offset+int64(text.Size())
}

// fill takes what it can from a text that starts at or before r.offset.
func (r *request) fill(offset int64, text []byte) {
	r.advance(copy(r.rest, text[min(r.offset-offset, int64(len(text))):]))
}

func (r *request) advance(n int) { r.rest, r.offset = r.rest[n:], r.offset+int64(n) }

// serve fills some of a request, from the cache or by a load.
func (z *ReaderAt) serve(r *request) error {
	number, found := z.find(r.offset)
	if !found {
		return z.lostAt(r.offset, number)
	}
	cached, err := z.get(number, r)
	if cached == nil {
		return err
	}
	texts := func(offset int64, length int) ([]byte, error) { return z.text(r.ctx, offset, length) }
	n, err := z.originals.Read(r.rest, &cached.text, int(r.offset-cached.text.Offset), texts)
	r.advance(n)
	return err
}

// text is the file's [block.Texts].
func (z *ReaderAt) text(ctx context.Context, offset int64, length int) ([]byte, error) {
	number, found := z.find(offset)
	if !found || z.extents[number].Offset != offset {
		return nil, nil
	}
	cached, err := z.get(number, &request{ctx: ctx, offset: offset, textLength: length})
	if cached == nil {
		return nil, err
	}
	return cached.text.Bytes, nil
}

// find returns the number of the block that has an offset, or else of the next.
func (z *ReaderAt) find(offset int64) (number int, found bool) {
	number = sort.Search(len(z.extents), func(i int) bool { return z.extents[i].End() > offset })
	return number, number < len(z.extents) && z.extents[number].Offset <= offset
}

// get returns a block that serves the request. Without one or an error, a load has filled some of it.
func (z *ReaderAt) get(number int, r *request) (*cachedBlock, error) {
	if err := z.extents[number].Refuted(); err != nil {
		return nil, err
	}
	cached, l, err := z.claim(number, r)
	if cached != nil || err != nil {
		return cached, err
	}
	defer z.release(l)
	return z.load(l, r)
}

// lostAt returns the error for an offset in the loss before a block, which may be past the last.
func (z *ReaderAt) lostAt(offset int64, number int) error {
	damage := &fault.DamageError{Offset: offset, Err: fault.ErrLost}
	if number > 0 {
		damage.Position = z.extents[number-1].Position + int64(z.extents[number-1].Length())
	}
	return damage
}
