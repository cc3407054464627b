package lzw

import (
	"context"
	"io"
	"sync/atomic"

	"github.com/plzw/plzw/lzw/internal/container/seek"
)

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
