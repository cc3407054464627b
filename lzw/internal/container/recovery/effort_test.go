package recovery

import (
	"bytes"
	"errors"
	"testing"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// workCounter is a receiver for which no piece is sound.
type workCounter struct{ tried int64 }

func (c *workCounter) Try(_ *frame.Block, framed []byte, _ bool, _ int64) (int, error) {
	c.tried += int64(len(framed))
	return 0, nil
}

func (*workCounter) Keep(int64, int, int) error     { return nil }
func (*workCounter) Lose(int64) error               { return nil }
func (*workCounter) Repaired(...repair)             {}
func (*workCounter) Damaged(int64)                  {}
func (*workCounter) Note(frame.Note, int64, []byte) {}

// storedHeader returns the header of a stream's first part, of one piece.
func storedHeader(size int, sequel frame.Sequel, checksum uint32) []byte {
	p := frame.Part{Stored: true, Sequel: sequel, Size: size, Pieces: []frame.Piece{{Checksum: checksum}}}
	return p.AppendTo(nil)
}

func TestSalvageOfOverlappingBlocksIsLinear(t *testing.T) {
	var file []byte
	for i := uint32(0); len(file) < 2*piece.MaxSize; i++ {
		file = append(file, storedHeader(piece.MaxSize, frame.End, i)...)
	}
	var work workCounter
	streams := layer.NewStripper(bytes.NewReader(file), 0)
	if err := salvageInto(&work, streams, new(block.Config)); !errors.Is(err, fault.ErrHeader) ||
		work.tried > 5*int64(len(file)+frame.MaxBlockLength) {
		t.Errorf("%d bytes tried for a file of %d, and error %v", work.tried, len(file), err)
	}
}

// Each header here leads to one long chain of parts, and that to a place where a repair fails.
func TestSurveyOfForgedChainsIsLinear(t *testing.T) {
	const headers, headerSize, parts, briefLength = 1000, 16, 20000, 7
	var file []byte
	for i := range headers {
		file = append(file, storedHeader(1<<14+(headers-1-i)*headerSize, frame.Pause, 0)...)
	}
	file = append(file, make([]byte, 1<<14)...)
	file = append(file, bytes.Repeat([]byte{1, 1, 0, 0, 0, 0, 0}, parts)...)
	var s survey
	s.source = fault.NewCheckedReader(bytes.NewReader(append(file, make([]byte, frame.MaxPartHeaderSize)...)))
	var passed int64
	for m, ok := s.first(); ok; m, ok = s.first() {
		passed += (m.end - int64(len(file)-parts*briefLength)) / briefLength
		s.marks = s.marks[1:]
	}
	if passed < parts || passed > headers*parts/10 {
		t.Errorf("%d parts passed, in a file that has %d", passed, parts)
	}
}

func TestSurveyHoldsFewMarks(t *testing.T) {
	var s survey
	s.source = fault.NewCheckedReader(bytes.NewReader(bytes.Repeat(frame.Header{Version: frame.Version,
		BlockLimit: frame.MinBlockSize}.AppendTo(nil), 3*maxMarks)))
	if _, ok := s.first(); !ok || len(s.later()) != maxMarks-1 {
		t.Errorf("%d marks held", len(s.marks))
	}
}
