package recovery

import (
	"errors"
	"io"

	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/layer"
)

// Scan finds the blocks of a file without its index. It decodes only those next to damage.
func Scan(r io.ReaderAt, size, maxMemory int64) (frame.Index, error) {
	s := scan{mender: mender{maxMemory: maxMemory}}
	streams := layer.NewStripper(io.NewSectionReader(r, 0, max(size, 0)), maxMemory)
	err := salvageInto(&s, streams, maxMemory)
	s.Layers = &streams.Map
	if errors.Is(err, errOffsetsLost) {
		s.Incomplete, err = true, nil
	}
	return s.Index, err
}

var errOffsetsLost = errors.New("a loss has an unknown length")

// scan is the receiver behind Scan.
type scan struct {
	frame.Index
	mender mender
}

func (s *scan) Try(b *frame.Block, framed []byte, linked bool, held int64) (int, error) {
	if linked {
		return len(b.Pieces), nil // Each read checks what it decodes.
	}
	s.mender.Offset = s.Size
	return s.mender.decode(&b.Parts[0], b.Pieces, framed, held)
}

func (s *scan) Keep(position int64, size, length int) error {
	if size > 0 {
		s.Extents = append(s.Extents, frame.ScannedExtent(s.Size, position, size, length))
		s.Size += int64(size)
	}
	return nil
}

func (s *scan) Lose(length int64) error {
	if length == UnknownLength {
		return errOffsetsLost
	}
	s.Size += length
	return nil
}

func (*scan) Repaired(int64, byte) {}
func (*scan) Damaged(int64)        {}
