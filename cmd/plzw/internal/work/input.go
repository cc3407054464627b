package work

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
)

// input is a job's open file. It counts what is read, for -v and the progress bar.
type input struct {
	file   *os.File
	reader io.Reader // file, or the wrapper of standard input
	label  string
	info   fs.FileInfo // nil where it stands for all the inputs of --train
	// namedFile is set for a regular file that was opened by its own name. Only
	// such a file passes its attributes on: standard input counts as a pipe,
	// whatever is behind it.
	namedFile bool
	rereads   bool        // it may be read more than once
	sectors   *badSectors // nil if a read error ends the job

	// A read may still be under way on another goroutine when a job fails.
	bytesRead atomic.Int64 // by Read and ReadAt
	offset    atomic.Int64 // bytes read by Read alone
	advance   func(int64)
}

func (s *Shared) openInput(j *plan.Job) (in *input, err error) {
	in = &input{label: j.Label(), rereads: s.opts.UsesParity() && j.Regular, advance: s.advance}
	switch {
	case j.Name == options.Standard:
		in.file, in.reader = os.Stdin, files.Stdin
	case j.Regular:
		in.file, err = safefile.OpenRegular(j.Name, !j.Walked)
		in.reader, in.namedFile = in.file, !files.NamesDescriptor(j.Name)
	default:
		in.file, err = os.Open(j.Name)
		in.reader = in.file
	}
	if err != nil {
		return nil, err
	}
	in.info, err = in.file.Stat()
	switch {
	case err != nil:
		err = files.Error(in.label, err)
	case j.Regular && !files.IsRegular(in.info):
		err = errors.New("is no longer a regular file")
	case !j.Regular && s.opts.Mode&(options.Compress|options.Train) == 0 && !s.opts.Force &&
		files.IsTerminal(in.file):
		err = errors.New("will not read compressed data from a terminal; use -f to force, or -h for help")
	default:
		if s.opts.UsesParity() {
			in.sectors = newBadSectors(in.file, in.info)
		}
		return in, nil
	}
	in.close()
	return nil, err
}

func (in *input) Read(p []byte) (n int, err error) {
	if in.sectors != nil {
		n, err = in.sectors.read(in.reader, p)
	} else {
		n, err = in.reader.Read(p)
	}
	in.offset.Add(int64(n))
	in.count(int64(n))
	return n, err
}

func (in *input) count(n int64) {
	excess := in.bytesRead.Add(n) - in.info.Size()
	if in.rereads && excess > 0 { // That is no further progress.
		n = max(n-excess, 0)
	}
	in.advance(n)
}

func (in *input) Offset() (int64, bool) { return in.offset.Load(), files.IsRegular(in.info) }

func (in *input) Section() *io.SectionReader {
	if !files.IsRegular(in.info) {
		return nil
	}
	// Standard input may have been handed over in the middle of a file.
	position, err := in.file.Seek(0, io.SeekCurrent)
	start := position - in.offset.Load()
	if err != nil || start >= in.info.Size() {
		return nil
	}
	return io.NewSectionReader(in, start, in.info.Size()-start)
}

func (in *input) ReadAt(p []byte, offset int64) (int, error) {
	n, err := in.file.ReadAt(p, offset)
	if in.sectors != nil && err != nil && !errors.Is(err, io.EOF) {
		n, err = in.readAtPastErrors(p, offset)
	}
	in.count(int64(n))
	if errors.Is(err, io.EOF) {
		return n, err
	}
	return n, files.Error(in.label, err)
}

func (in *input) close() {
	if in.file != os.Stdin {
		_ = in.file.Close() // it was only read
	}
}
