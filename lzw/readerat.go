package lzw

import (
	"cmp"
	"container/list"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sort"
	"sync"

	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/frame"
)

const defaultCacheSize = 32 << 20

// ReaderAt reads any part of a file's original bytes, decoding and checking only
// the blocks that hold it, and those only as far as it must. It fetches
// neighbouring blocks with one call.
//
// It is safe for concurrent use. However many reads are under way, their blocks
// take no more memory than the cache may, or 8 MiB, or one block, and they share
// one decoder for each core. The others wait.
type ReaderAt struct {
	file    io.ReaderAt
	extents []frame.Extent
	size    int64
	atEnd   error

	decoders sync.Pool
	turns    chan struct{} // holds a token for each decoder in use

	mutex   sync.Mutex
	changed sync.Cond // a load has ended
	cache   blockCache
	loading map[int]bool // by the blocks' numbers
	held    int64        // by the loads under way
}

// NewReaderAt reads the index of r, which holds one stream or several joined
// ones in size bytes. If the index is damaged, [ReaderConfig.ScanReaderAt] can
// still open the file.
func NewReaderAt(r io.ReaderAt, size int64) (*ReaderAt, error) {
	return ReaderConfig{}.NewReaderAt(r, size)
}

// NewReaderAt is like the function [NewReaderAt], with these settings. It refuses
// a file whose original bytes exceed MaxOutput. Threads has no effect.
func (c ReaderConfig) NewReaderAt(r io.ReaderAt, size int64) (*ReaderAt, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	extents, err := frame.ReadIndex(r, size)
	if err != nil {
		return nil, err
	}
	var originalSize int64
	if len(extents) > 0 {
		originalSize = extents[len(extents)-1].End()
	}
	return c.newReaderAt(r, extents, originalSize)
}

func (c ReaderConfig) newReaderAt(r io.ReaderAt, extents []frame.Extent, size int64) (*ReaderAt, error) {
	if err := c.checkOutput(0, size); err != nil {
		return nil, err
	}
	z := &ReaderAt{
		file: r, extents: extents, size: size, atEnd: io.EOF,
		turns:   make(chan struct{}, runtime.GOMAXPROCS(0)),
		cache:   blockCache{limit: cmp.Or(c.CacheSize, defaultCacheSize), byNumber: map[int]*list.Element{}},
		loading: map[int]bool{},
	}
	z.decoders.New = func() any { return new(extentDecoder) }
	z.changed.L = &z.mutex
	return z, nil
}

// Size returns the number of original bytes.
func (z *ReaderAt) Size() int64 { return z.size }

// ReadAt implements io.ReaderAt on the original bytes. Damage fails only the
// reads that touch the rest of its block, or the 256 KiB before it.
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
		err = z.serve(&r)
	}
	n := int(r.offset - offset)
	if err == nil && n < len(p) {
		err = z.atEnd
	}
	return n, err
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
		return lostAt(r.offset)
	}
	cached, l := z.claim(number, r)
	if cached != nil {
		r.fill(&z.extents[number], cached.text)
		return nil
	}
	defer z.release(l)
	return z.load(l, r)
}

func lostAt(offset int64) error {
	return fault.Corrupt(fmt.Sprintf("the bytes at offset %d are lost", offset))
}
