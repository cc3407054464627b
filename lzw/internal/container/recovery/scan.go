package recovery

import (
	"errors"
	"io"

	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// Scan finds the blocks of a file without its index. It decodes only those next to damage.
func Scan(r io.ReaderAt, size int64, config *block.Config) (frame.Index, error) {
	s := scan{mender: mender{config: config}}
	streams := layer.NewStripper(io.NewSectionReader(r, 0, max(size, 0)), config.MaxMemory)
	err := salvageInto(&s, streams, config)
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
	first  frame.Part // of the block that was tried last
}

func (s *scan) Try(b *frame.Block, framed []byte, linked bool, held int64) (int, error) {
	s.first = b.Parts[0]
	if linked {
		return len(b.Pieces), nil // Each read checks what it decodes.
	}
	s.mender.Offset = s.Size
	return s.mender.decode(&b.Parts[0], b.Pieces, framed, held)
}

func (s *scan) Keep(position int64, size, length int) error {
	if size > 0 {
		s.AddScanned(&s.first, position, size, length)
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

func (s *scan) Note(note frame.Note, position int64, _ []byte) {
	s.Notes = append(s.Notes, frame.PlacedNote{Note: note, Place: frame.Place{Offset: s.Size, Position: position}})
}

func (*scan) Repaired(...repair) {}
func (*scan) Damaged(int64)      {}
