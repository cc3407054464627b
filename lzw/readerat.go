package lzw

import (
	"cmp"
	"context"
	"io"
	"sync"
	"sync/atomic"

	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
	"github.com/plzw/plzw/lzw/internal/container/recovery"
	"github.com/plzw/plzw/lzw/internal/container/seek"
)

// ReaderAt reads any part of a file's original bytes, decoding and checking only
// the blocks that hold it, and those only as far as it must. It fetches
// neighbouring blocks with one call.
//
// It is safe for concurrent use. However many reads are under way, their blocks
// take no more memory than the cache may, or 8 MiB, or one block, and they share
// one decoder for each core. The others wait.
type ReaderAt struct {
	blocks  *blockSource
	file    io.ReaderAt
	checked io.ReaderAt // mends file, or is nil
	index   *frame.Index
	ctx     context.Context
}

// NewReaderAt reads the index of r, which holds one stream or several joined
// ones in size bytes. For one stream of up to 1,024 blocks that takes two calls, and a long
// note or a parity layer adds one. If the index is damaged, [ReaderConfig.ScanReaderAt] can
// still open the file. If r is a parity.ReaderAt, damage is mended as it is met.
func NewReaderAt(r io.ReaderAt, size int64) (*ReaderAt, error) {
	return ReaderConfig{}.NewReaderAt(r, size)
}

// NewReaderAt is like the function [NewReaderAt], with these settings. It refuses
// a file whose original bytes exceed MaxOutput. Threads has no effect.
func (c ReaderConfig) NewReaderAt(r io.ReaderAt, size int64) (*ReaderAt, error) {
	if file := layer.Unchecked(r); file != nil {
		if z, err := c.newReaderAt(file, size, frame.ReadIndex); err == nil {
			z.checked = r
			z.blocks.checked = sync.OnceValues(func() (*seek.ReaderAt, error) {
				return seek.New(r, *z.index, c.forBlocks(), c.CacheSize)
			})
			return z, nil
		}
	}
	return c.newReaderAt(r, size, frame.ReadIndex)
}

// ScanReaderAt is like [ReaderConfig.NewReaderAt] for a file whose index is
// damaged or cut off. It reads all of r to find the blocks, as [Recover] does,
// but repairs none, and decodes only those next to damage.
//
// A read of bytes that are lost fails with [ErrCorrupt]. If a loss has an unknown
// length, later offsets are unknown too: Size stops there, and a read beyond it
// fails with ErrCorrupt instead of io.EOF.
func (c ReaderConfig) ScanReaderAt(r io.ReaderAt, size int64) (*ReaderAt, error) {
	return c.newReaderAt(r, size, func(file io.ReaderAt, size int64) (frame.Index, error) {
		return recovery.Scan(file, size, new(c.forBlocks()))
	})
}

// indexer finds the blocks of a file.
type indexer func(file io.ReaderAt, size int64) (frame.Index, error)

func (c ReaderConfig) newReaderAt(r io.ReaderAt, size int64, find indexer) (*ReaderAt, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	index, err := find(r, size)
	if err != nil {
		return nil, err
	}
	z, err := seek.New(r, index, c.forBlocks(), c.CacheSize)
	if err != nil {
		return nil, err
	}
	blocks := new(blockSource)
	blocks.current.Store(z)
	return &ReaderAt{blocks: blocks, file: r, index: &index, ctx: cmp.Or(c.Context, context.Background())}, nil
}

// WithContext returns a ReaderAt whose reads ctx cancels, in the place of [ReaderConfig.Context].
// It shares the index, the cache and the limits with z, so it costs next to nothing: make one for each request.
func (z *ReaderAt) WithContext(ctx context.Context) *ReaderAt {
	view := *z
	view.ctx = cmp.Or(ctx, context.Background())
	return &view
}

// Size returns the number of original bytes.
func (z *ReaderAt) Size() int64 { return z.index.Size }

// ReadAt implements io.ReaderAt on the original bytes. Damage fails only the
// reads that touch the rest of its block, or the 256 KiB before it.
//
// A sound block from another version of the file shows only once all the blocks under
// its trailer, up to 1,024, have been read. From then on, reads of them are an [ErrCorrupt].
func (z *ReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	return z.blocks.readAt(z.ctx, p, offset)
}

// A parity.ReaderAt checks what it reads, which costs it more calls to its file. Blocks have
// checksums of their own. So they are read straight from that file, until the first failure.

// blockSource is the seek.ReaderAt in use, and the way to a checked one.
type blockSource struct {
	current atomic.Pointer[seek.ReaderAt]
	// checked is nil unless the first one reads past a parity.ReaderAt. It has a new cache, since
	// the first may hold damaged bytes that it has not decoded yet.
	checked func() (*seek.ReaderAt, error)
}

func (s *blockSource) readAt(ctx context.Context, p []byte, offset int64) (int, error) {
	first := s.current.Load()
	n, err := first.ReadAt(ctx, p, offset)
	//nolint:errorlint // ReadAt returns io.EOF itself.
	if err == nil || err == io.EOF || s.checked == nil || offset < 0 || ctx.Err() != nil {
		return n, err
	}
	checked, openErr := s.checked()
	if openErr != nil || checked == first {
		return n, err
	}
	s.current.Store(checked)
	more, err := checked.ReadAt(ctx, p[n:], offset+int64(n))
	return n + more, err
}
