package work

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
)

var (
	errExists   = errors.New("already exists; use -f to replace it")
	errSameFile = errors.New("is both input and output")
	errTerminal = errors.New("will not write compressed data to a terminal; use -f to force, or -h for help")
)

// output is where a job's bytes go. At most one of file and device is set.
type output struct {
	writer       io.Writer
	bytesWritten int64

	file     *safefile.File // a new file, still under its temporary name
	replaces bool           // the target exists, and file will replace it
	device   *os.File       // a device, pipe or descriptor that -o names
}

func (out *output) Write(p []byte) (int, error) {
	n, err := out.writer.Write(p)
	out.bytesWritten += int64(n)
	return n, err
}

// discard removes a file that was not committed, and closes a device.
func (out *output) discard() {
	if out.file != nil {
		out.file.Discard()
	}
	if out.device != nil {
		_ = out.device.Close() // the job has its error already
	}
}

func (s *Shared) openOutput(j *plan.Job, in *input, stdout io.Writer) (*output, error) {
	switch {
	case s.opts.Mode == options.Test:
		return &output{writer: io.Discard}, nil
	case j.Target == "":
		return nil, errors.New("unknown suffix, so the output has no name; use -c, -o or -S")
	case j.Target != options.Standard:
		return s.openTarget(j, in)
	case os.SameFile(s.stdout, in.info) && files.IsRegular(in.info):
		return nil, errSameFile
	case s.stdout != nil && s.stdout.Mode()&fs.ModeCharDevice != 0 && s.refusesTerminal(os.Stdout):
		return nil, files.Error(files.Stdout.Label, errTerminal)
	}
	return &output{writer: stdout}, nil
}

func (s *Shared) refusesTerminal(file *os.File) bool {
	return s.opts.Mode != options.Decompress && !s.opts.Force && files.IsTerminal(file)
}

// openTarget looks at what is at the target now, to refuse early and with a
// clear message. A file that appears later is safe too: commit checks again.
func (s *Shared) openTarget(j *plan.Job, in *input) (*output, error) {
	if s.tree != nil {
		if err := s.tree.Make(j.Dirs); err != nil {
			return nil, err
		}
	}
	// A copy of a file stays private until it gets that file's mode.
	perm := fs.FileMode(0o666)
	if in.namedFile {
		perm = 0o600
	}
	switch old, err := os.Lstat(j.Target); {
	case err == nil:
		return s.openExisting(j.Target, old, perm, in)
	case errors.Is(err, fs.ErrNotExist):
		return s.createFile(j.Target, perm, false)
	case errors.Is(err, syscall.ENAMETOOLONG) && s.opts.Output == "":
		return nil, files.Error(j.Target, fmt.Errorf("%w; use -o or -S for a shorter one", syscall.ENAMETOOLONG))
	default:
		return nil, err
	}
}

// openExisting replaces the target, writes into it, or refuses. A symbolic link
// is judged by what it points to, but it is the link that gets replaced.
func (s *Shared) openExisting(target string, old fs.FileInfo, perm fs.FileMode, in *input) (*output, error) {
	if files.IsLink(old) {
		var err error
		old, err = os.Stat(target)
		if err != nil && s.opts.Force && !files.NamesDescriptor(target) {
			return s.createFile(target, perm, true)
		} else if err != nil {
			return nil, files.Error(target, errExists)
		}
	}
	regular, blockDevice := files.IsRegular(old), files.Type(old) == fs.ModeDevice
	switch {
	case os.SameFile(old, in.info) && old.Mode()&fs.ModeCharDevice == 0:
		return nil, files.Error(target, errSameFile)
	case old.IsDir(), !regular && s.opts.Output == "":
		return nil, files.Error(target, errors.New("is "+files.Describe(old)))
	case !regular && !blockDevice, files.NamesDescriptor(target):
		return s.openDevice(target, os.O_APPEND)
	case !s.opts.Force && (blockDevice || !s.opts.Recover): // a recovery may end up beside the target
		return nil, files.Error(target, errExists)
	case blockDevice:
		return s.openDevice(target, 0)
	case in.namedFile:
		return s.createFile(target, perm, true)
	}
	file, err := safefile.CreateLike(target, old.Mode(), s.writesSparse())
	if err != nil {
		return nil, err
	}
	return &output{writer: file, file: file, replaces: true}, nil
}

func (s *Shared) writesSparse() bool { return s.opts.Mode == options.Decompress && !s.opts.NoSparse }

func (s *Shared) createFile(target string, perm fs.FileMode, replaces bool) (*output, error) {
	file, err := safefile.Create(target, perm, s.writesSparse())
	if err != nil {
		return nil, err
	}
	return &output{writer: file, file: file, replaces: replaces}, nil
}

func (s *Shared) openDevice(name string, flags int) (*output, error) {
	device, err := os.OpenFile(name, os.O_WRONLY|flags, 0)
	if err != nil {
		return nil, err
	}
	if s.refusesTerminal(device) {
		_ = device.Close() // nothing was written
		return nil, files.Error(name, errTerminal)
	}
	return &output{writer: device, device: device}, nil
}
