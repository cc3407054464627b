package lzw

import (
	"errors"
	"io"

	"github.com/plzw/plzw/lzw/internal/frame"
)

// ScanReaderAt is like [ReaderConfig.NewReaderAt] for a file whose index is
// damaged or cut off. It reads all of r to find the blocks, as [Recover] does,
// but repairs none, and decodes only those next to damage.
//
// A read of bytes that are lost fails with [ErrCorrupt]. If a loss has an unknown
// length, later offsets are unknown too: Size stops there, and a read beyond it
// fails with ErrCorrupt instead of io.EOF.
func (c ReaderConfig) ScanReaderAt(r io.ReaderAt, size int64) (*ReaderAt, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	var s scan
	err := frame.Salvage(io.NewSectionReader(r, 0, max(size, 0)), &s)
	if err != nil && !errors.Is(err, errOffsetsLost) {
		return nil, err
	}
	z, limitErr := c.newReaderAt(r, s.extents, s.size)
	if limitErr == nil && err != nil {
		z.atEnd = lostAt(s.size)
	}
	return z, limitErr
}

var errOffsetsLost = errors.New("a loss has an unknown length")

// scan is the frame.Salvager behind ScanReaderAt.
type scan struct {
	extents []frame.Extent
	size    int64
	mender  mender
}

func (s *scan) Try(b *frame.Block, framed []byte, linked bool) (int, error) {
	if linked {
		return len(b.Pieces), nil // Each read checks what it decodes.
	}
	return s.mender.decode(&b.Parts[0], b.Pieces, framed)
}

func (s *scan) Keep(position int64, size, length int) error {
	if size > 0 {
		s.extents = append(s.extents, frame.ScannedExtent(s.size, position, size, length))
		s.size += int64(size)
	}
	return nil
}

func (s *scan) Lose(length int64) error {
	if length == frame.UnknownLength {
		return errOffsetsLost
	}
	s.size += length
	return nil
}

func (*scan) Repaired(int64) {}
func (*scan) Damaged(int64)  {}
