package fault

import (
	"errors"
	"io"
	"io/fs"
	"reflect"
)

// maxIdleReads is how often a reader may return nothing before it counts as stuck.
const maxIdleReads = 100

// ErrNoReader is what reading gives after a Reset with nil.
var ErrNoReader = errors.New("lzw: the reader is nil")

var (
	errBadCount = errors.New("lzw: the reader returned an impossible count")
	errBadSeek  = errors.New("lzw: the reader did not seek to where it was asked to")
)

// CheckedReader reads from an io.Reader that may misbehave in any way short of
// returning wrong bytes. Its first error sticks, and is held back while there
// is data that came with it.
type CheckedReader struct {
	from io.Reader
	err  error
}

// NewCheckedReader returns a CheckedReader that reads from r.
func NewCheckedReader(r io.Reader) CheckedReader {
	if r == nil {
		return CheckedReader{err: ErrNoReader}
	}
	return CheckedReader{from: r}
}

// Is reports whether s reads from r, or may: some readers cannot be compared.
func (s *CheckedReader) Is(r io.Reader) bool {
	return reflect.TypeOf(r) == reflect.TypeOf(s.from) && (!reflect.ValueOf(r).Comparable() || r == s.from)
}

// Read returns at least one byte, or else an error.
func (s *CheckedReader) Read(p []byte) (int, error) {
	for idle := 0; s.err == nil; idle++ {
		if idle == maxIdleReads {
			s.err = io.ErrNoProgress
			break
		}
		var n int
		n, s.err = s.from.Read(p)
		if n < 0 || n > len(p) {
			s.err = errBadCount
		} else if n > 0 {
			return n, nil
		}
	}
	return 0, s.err
}

// Ended reports whether the reader has come to its end, and has not failed.
func (s *CheckedReader) Ended() bool {
	return s.err == io.EOF //nolint:errorlint // Read returns io.EOF itself.
}

// Skip moves on by n bytes without reading them, if the reader can.
func (s *CheckedReader) Skip(n int64) bool {
	seeker, ok := s.from.(io.Seeker)
	if !ok || s.err != nil {
		return false
	}
	before, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil || n == 0 {
		return err == nil
	}
	if isCharacterDevice(s.from) {
		return false
	}
	after, err := seeker.Seek(n, io.SeekCurrent)
	if err != nil || after == before {
		return false
	}
	if after != before+n {
		s.err = errBadSeek
	}
	return s.err == nil
}

// isCharacterDevice recognises a tape, which accepts a seek, and may even give the new position, but does not move.
func isCharacterDevice(r io.Reader) bool {
	file, ok := r.(interface{ Stat() (fs.FileInfo, error) })
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&fs.ModeCharDevice != 0
}
