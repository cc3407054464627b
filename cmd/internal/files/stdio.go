package files

import (
	"io"
	"os"

	"golang.org/x/term"
)

// Stream is standard input or output. Its errors carry a readable name, and a
// pipe behind it grows once it has proved busy. It is not safe for concurrent use.
type Stream struct {
	File   *os.File
	Label  string // what messages call it
	passed int64  // bytes read or written
}

// The two streams.
var (
	Stdin  = &Stream{File: os.Stdin, Label: "standard input"}
	Stdout = &Stream{File: os.Stdout, Label: "standard output"}
)

// A larger pipe saves context switches. But Linux gives a user 64 MiB for all
// pipes together, and beyond that every new pipe gets 8 KiB. So only a pipe that
// has carried much grows, and not by much.
const (
	busyPipeTraffic = 16 << 20
	busyPipeSize    = 256 << 10
)

func (s *Stream) Read(p []byte) (int, error) {
	n, err := s.File.Read(p)
	s.count(n)
	if err == io.EOF {
		return n, err
	}
	return n, Error(s.Label, err)
}

func (s *Stream) Write(p []byte) (int, error) {
	n, err := s.File.Write(p)
	s.count(n)
	return n, Error(s.Label, err)
}

// Close is where some file systems first report a failed write.
func (s *Stream) Close() error { return Error(s.Label, s.File.Close()) }

func (s *Stream) count(n int) {
	if s.passed < busyPipeTraffic && s.passed+int64(n) >= busyPipeTraffic {
		growPipe(s.File, busyPipeSize)
	}
	s.passed += int64(n)
}

// IsTerminal reports whether file is a terminal.
func IsTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
