package codec

import (
	"errors"
	"fmt"

	"github.com/plzw/plzw/cmd/internal/bytesize"
	"github.com/plzw/plzw/lzw"
)

// The powers of two that --long takes as a bare number are those that zstd takes.
const minWindowLog, maxWindowLog = 10, 31

func setWindow(s *Settings, value string) error {
	size, ok := bytesize.Parse(value)
	switch {
	case value == "":
		size = lzw.DefaultWindow
	case ok && size >= minWindowLog && size <= maxWindowLog:
		size = 1 << size
	case !ok || size < 1<<minWindowLog || size > lzw.MaxWindow:
		return fmt.Errorf("want a size up to 2GiB, or its power of two from %d to %d", minWindowLog, maxWindowLog)
	}
	s.Window, s.noLong = size, false
	return nil
}

// The windows that the levels have unless a flag says otherwise. On tars of source trees, the
// smaller one makes most of the larger one's gain, in half of the memory.
const (
	smallWindowFrom, smallWindow = 3, 32 << 20
	largeWindowFrom              = 8
)

// chooseWindow sets the window for a command line that names none.
func (s *Settings) chooseWindow() {
	switch {
	case s.Window > 0 || s.Mode != Compress:
	case s.BaseName != "" && s.noLong:
		s.ownWindow = 1 // The library rounds that up. A patch cannot do without.
	case s.BaseName != "":
		s.ownWindow = lzw.DefaultWindow
	case s.noLong || s.BlockSize > 0 || s.NoTransform: // These ask for independent blocks, or an old reader.
	case s.Level >= largeWindowFrom:
		s.ownWindow = lzw.DefaultWindow
	case s.Level >= smallWindowFrom || s.Level == lzw.DefaultCompression:
		s.ownWindow = smallWindow
	case s.inflateChoice == yes: // Its blocks hold less of the input, and so miss more repeats.
		s.ownWindow = smallWindow
	}
	if _, err := s.WriterConfig(1).Memory(s.Level); err != nil {
		s.ownWindow = 0 // It does not go with the method, --rsyncable or -D.
	}
	if s.MaxMemory > 0 {
		s.FitWindow(s.MaxMemory)
	}
}

// FitWindow shrinks a window that no flag has named, until one thread's work fits in a limit on memory.
func (s *Settings) FitWindow(limit int64) {
	const leastUseful = 4 << 20 // A block sees about as much by itself.
	for s.ownWindow > 0 && s.leastMemory() > limit {
		switch {
		case s.ownWindow > leastUseful:
			s.ownWindow /= 2
		case s.BaseName != "":
			return
		default:
			s.ownWindow = 0
		}
	}
}

// checkFar refuses the settings that do not go with far copies.
func (s *Settings) checkFar() error {
	flag := "--long"
	if s.BaseName != "" {
		flag = "--patch-from"
	} else if s.Window == 0 {
		return nil
	}
	switch {
	case s.dictionaries.names != nil && s.Mode == Compress:
		return fmt.Errorf("%s and -D cannot be combined: a dictionary is for small blocks, not far repeats", flag)
	case s.Rsyncable:
		return fmt.Errorf("%s and --rsyncable cannot be combined: one change would alter all later copies", flag)
	case s.refuses(lzw.WriterConfig{Window: lzw.DefaultWindow}):
		return fmt.Errorf("%s needs the prefix or context method, which levels 2 and up have", flag)
	case s.Mode == Compress && s.refuses(lzw.WriterConfig{Window: s.Window}):
		return errors.New("--long: a 32-bit plzw has room for a window of 1GiB at most")
	}
	return nil
}
