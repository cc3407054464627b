package frame

import (
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

// What one call fetches while an index is read.
const (
	// frontReach holds a stream's header, after that of a layer and the note on a base.
	frontReach = 512
	// backReach holds the longest trailer, and the foot of a short note after it.
	backReach = MaxTrailerSize + 512
)

// ends serves the many small reads of a backward walk with few calls, since on an object store each is
// a round trip. It keeps the front of the file, and the bytes before the place that was read last.
type ends struct {
	file        io.ReaderAt
	front, back stretch
}

// stretch is some bytes of a file.
type stretch struct {
	position int64
	bytes    []byte
}

func (s *stretch) holds(position int64, n int) bool {
	return position >= s.position && position+int64(n) <= s.position+int64(len(s.bytes))
}

// fetch keeps as much as the file gives from start to end. What is missing shows when it is asked for.
func (s *stretch) fetch(file io.ReaderAt, start, end int64) {
	s.position = start
	s.bytes, _ = fault.CheckedReadAt(file, memory.Sized(s.bytes, int(end-start)), start)
}

func newEnds(file io.ReaderAt, size int64) *ends {
	e := &ends{file: file}
	e.front.fetch(file, 0, min(size, frontReach))
	return e
}

func (e *ends) ReadAt(p []byte, position int64) (int, error) {
	if e.front.holds(position, len(p)) {
		return copy(p, e.front.bytes[position:]), nil
	}
	if end := position + int64(len(p)); !e.back.holds(position, len(p)) {
		e.back.fetch(e.file, max(end-backReach, 0), end)
	}
	if e.back.holds(position, len(p)) {
		return copy(p, e.back.bytes[position-e.back.position:]), nil
	}
	// An unreadable sector nearby must not fail a read that does not touch it.
	return e.file.ReadAt(p, position)
}
