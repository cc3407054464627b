package main

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"golang.org/x/term"

	"github.com/plzw/plzw/cmd/plzw/internal/console"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/safefile"
)

// input is a job's open file. It counts what is read, for -v and for the bar.
type input struct {
	file     *os.File
	label    string
	info     fs.FileInfo
	count    int64
	progress *console.Console
}

func (c *command) openInput(j *job) (*input, error) {
	in := &input{file: os.Stdin, label: j.label(), progress: &c.console}
	var err error
	switch {
	case j.name == options.Standard:
		widenPipe(os.Stdin)
	case j.regular:
		in.file, err = safefile.OpenRegular(j.name, !j.walked)
	default:
		in.file, err = os.Open(j.name)
	}
	if err != nil {
		return nil, err
	}
	switch in.info, err = in.file.Stat(); {
	case err != nil:
		err = about(in.label, err)
	case j.regular && !in.isRegular():
		err = errors.New("is no longer a regular file")
	case !j.regular && c.Mode != options.Compress && !c.Force && isTerminal(in.file):
		err = errors.New("will not read compressed data from a terminal; use -f to force, or -h for help")
	default:
		return in, nil
	}
	in.close()
	return nil, err
}

func (in *input) Read(p []byte) (int, error) { return in.counted(in.file.Read(p)) }

func (in *input) ReadAt(p []byte, offset int64) (int, error) {
	return in.counted(in.file.ReadAt(p, offset))
}

func (in *input) counted(n int, err error) (int, error) {
	in.count += int64(n)
	in.progress.Advance(int64(n))
	if errors.Is(err, io.EOF) {
		return n, io.EOF
	}
	return n, about(in.label, err)
}

func (in *input) isRegular() bool { return in.info.Mode().IsRegular() }

// section returns the whole input for random access, or nil if it allows none.
// It must precede the first Read, since standard input may start anywhere.
func (in *input) section() *io.SectionReader {
	if !in.isRegular() {
		return nil
	}
	start, err := in.file.Seek(0, io.SeekCurrent)
	if err != nil || start >= in.info.Size() {
		return nil
	}
	return io.NewSectionReader(in, start, in.info.Size()-start)
}

func (in *input) close() {
	if in.file != os.Stdin {
		_ = in.file.Close() // it was only read
	}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
