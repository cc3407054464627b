// Package seek reads a file's original bytes at any offset. For each block that a read touches:
//
//  1. The index says where it is.
//  2. If the cache has enough of it, that is all.
//  3. Otherwise the read claims a load: that block, and the neighbours that it needs too.
//  4. The load fetches them with one call, decodes each as far as it must, and caches them.
package seek

import (
	"cmp"
	"container/list"
	"errors"
	"io"
	"sort"
	"sync"

	"github.com/plzw/plzw/lzw/internal/block"
	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/layer"
	"github.com/plzw/plzw/lzw/internal/preset"
)

const defaultCacheSize = 32 << 20

// ReaderAt is safe for concurrent use. Package lzw wraps it, and documents what it promises.
type ReaderAt struct {
	file       io.ReaderAt // by the positions of the extents
	layers     *layer.Map
	extents    []frame.Extent
	size       int64
	atEnd      error
	dictionary *preset.Dictionary

	decoders   decoderPool
	loadBudget int64

	mutex   sync.Mutex
	changed sync.Cond // a load has ended
	cache   blockCache
	loading map[int]bool // by the blocks' numbers
	held    int64        // by the loads under way
}

// New returns a ReaderAt for the blocks of r that an index lists.
func New(r io.ReaderAt, index frame.Index, limits block.Limits, cacheSize int64) (*ReaderAt, error) {
	if err := limits.CheckOutput(0, index.Size); err != nil {
		return nil, err
	}
	z := &ReaderAt{
		file: index.Layers.View(r), layers: index.Layers,
		extents: index.Extents, size: index.Size, atEnd: io.EOF, dictionary: limits.Dictionary,
		cache:   blockCache{limit: cmp.Or(cacheSize, defaultCacheSize), byNumber: map[int]*list.Element{}},
		loading: map[int]bool{},
	}
	if index.Incomplete {
		z.atEnd = z.inFile(z.lostAt(z.size, len(z.extents)))
	}
	z.divideMemory(limits.MaxMemory)
	z.changed.L = &z.mutex
	return z, nil
}

// Size returns the number of original bytes.
func (z *ReaderAt) Size() int64 { return z.size }

// ReadAt implements io.ReaderAt on the original bytes.
func (z *ReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, errors.New("lzw: negative offset")
	}
	if offset >= z.size {
		return 0, z.atEnd
	}
	r := request{rest: p[:min(int64(len(p)), z.size-offset)], offset: offset}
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
	rest   []byte
	offset int64
}

func (r *request) end() int64 { return r.offset + int64(len(r.rest)) }

// fill takes what it can from the text of a block that starts at or before r.offset.
func (r *request) fill(e *frame.Extent, text []byte) {
	n := copy(r.rest, text[min(r.offset-e.Offset, int64(len(text))):])
	r.rest, r.offset = r.rest[n:], r.offset+int64(n)
}

// serve fills some of a request, from the cache or by a load.
func (z *ReaderAt) serve(r *request) error {
	number := sort.Search(len(z.extents), func(i int) bool { return z.extents[i].End() > r.offset })
	if number == len(z.extents) || z.extents[number].Offset > r.offset {
		return z.lostAt(r.offset, number)
	}
	if err := z.extents[number].Refuted(); err != nil {
		return err
	}
	cached, l := z.claim(number, r)
	if cached != nil {
		r.fill(&z.extents[number], cached.text)
		return nil
	}
	defer z.release(l)
	return z.load(l, r)
}

// lostAt returns the error for an offset in the loss before a block, which may be past the last.
func (z *ReaderAt) lostAt(offset int64, number int) error {
	damage := &fault.DamageError{Offset: offset, Err: fault.Corrupt("the bytes are lost")}
	if number > 0 {
		damage.Position = z.extents[number-1].Position + int64(z.extents[number-1].Length())
	}
	return damage
}
