package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/safefile"
)

var (
	errExists   = errors.New("already exists; use -f to replace it")
	errSameFile = errors.New("is both input and output")
	errTerminal = errors.New("will not write compressed data to a terminal; use -f to force, or -h for help")
)

// output is where a job's bytes go. At most one of file and device is set.
type output struct {
	writer io.Writer
	count  int64

	file     *safefile.File // a new file, still under its temporary name
	replaces bool           // an older file has its name
	device   *os.File       // something that is written into
}

func (out *output) Write(p []byte) (int, error) {
	n, err := out.writer.Write(p)
	out.count += int64(n)
	return n, err
}

// discard undoes what can be undone of an output that was not finished.
func (out *output) discard() {
	if out.file != nil {
		out.file.Discard()
	}
	if out.device != nil {
		_ = out.device.Close() // the job has its error already
	}
}

func (c *command) openOutput(j *job, in *input, stdout io.Writer) (*output, error) {
	switch {
	case c.Mode == options.Test:
		return &output{writer: io.Discard}, nil
	case j.target == "":
		return nil, errors.New("unknown suffix, so the output has no name; use -c, -o or -S")
	case j.target != options.Standard:
		return c.openTarget(j.target, in)
	case c.stdout != nil && in.isRegular() && os.SameFile(c.stdout, in.info):
		return nil, errSameFile
	case c.stdout != nil && c.stdout.Mode()&fs.ModeCharDevice != 0 && c.refusesTerminal(os.Stdout):
		return nil, about(standardOutputLabel, errTerminal)
	}
	return &output{writer: stdout}, nil
}

func (c *command) refusesTerminal(file *os.File) bool {
	return c.Mode == options.Compress && !c.Force && isTerminal(file)
}

// openTarget decides by what has the name now. That only saves wasted work and
// words the refusal: it is Commit that never replaces a file unless forced.
func (c *command) openTarget(target string, in *input) (*output, error) {
	// A copy of a file stays private until it gets that file's mode.
	perm := fs.FileMode(0o666)
	if in.isRegular() {
		perm = 0o600
	}
	old, err := os.Lstat(target)
	if errors.Is(err, fs.ErrNotExist) {
		return createFile(target, perm, false)
	} else if err != nil {
		if errors.Is(err, syscall.ENAMETOOLONG) && c.Output == "" {
			err = about(target, fmt.Errorf("%w; use -o or -S for a shorter one", syscall.ENAMETOOLONG))
		}
		return nil, err
	}
	isLink := old.Mode()&fs.ModeSymlink != 0
	if isLink {
		if old, err = os.Stat(target); err != nil && c.Force && !namesDescriptor(target) {
			return createFile(target, perm, true)
		} else if err != nil {
			return nil, about(target, errExists)
		}
	}

	mode := old.Mode()
	holdsData := mode.IsRegular() || mode.Type() == fs.ModeDevice
	switch {
	case os.SameFile(old, in.info) && mode&fs.ModeCharDevice == 0:
		return nil, about(target, errSameFile)
	case mode.IsDir(), !mode.IsRegular() && c.Output == "":
		return nil, about(target, errors.New("is "+kind(mode)))
	case !holdsData, namesDescriptor(target):
		return c.openDevice(target, os.O_APPEND)
	case !c.Force:
		return nil, about(target, errExists)
	case !mode.IsRegular():
		return c.openDevice(target, 0)
	}
	return createFile(target, perm&(mode.Perm()|0o600), true)
}

// namesDescriptor reports whether name stands for a file that is already open.
// It may look like a link to a regular file, but it must not be replaced.
func namesDescriptor(name string) bool {
	for _, pattern := range []string{"/dev/stdin", "/dev/stdout", "/dev/stderr", "/dev/fd/*", "/proc/*/fd/*"} {
		if matched, _ := filepath.Match(pattern, filepath.Clean(name)); matched {
			return true
		}
	}
	return false
}

func createFile(target string, perm fs.FileMode, replaces bool) (*output, error) {
	file, err := safefile.Create(target, perm)
	if err != nil {
		return nil, err
	}
	return &output{writer: file, file: file, replaces: replaces}, nil
}

func (c *command) openDevice(name string, flags int) (*output, error) {
	device, err := os.OpenFile(name, os.O_WRONLY|flags, 0)
	if err != nil {
		return nil, err
	}
	if c.refusesTerminal(device) {
		_ = device.Close() // nothing was written
		return nil, about(name, errTerminal)
	}
	return &output{writer: device, device: device}, nil
}

// finishOutput completes the output. Syncing is slow, so it is done only when
// other data is about to go: the file that is replaced, or the source.
func (c *command) finishOutput(j *job, in *input, out *output, sourceWillGo bool) error {
	if out.device != nil {
		return out.device.Close()
	}
	if out.file == nil {
		return nil
	}
	if in.isRegular() {
		if err := out.file.CopyAttributes(in.info); err != nil {
			j.say(options.Normal, fmt.Sprintf("its mode or time did not carry over: %v", errors.Unwrap(err)))
		}
	}
	if out.replaces || sourceWillGo {
		if err := out.file.Sync(); err != nil {
			return err
		}
	}
	err := out.file.Commit(out.replaces)
	if errors.Is(err, fs.ErrExist) {
		return about(j.target, errors.New("was created by something else meanwhile, and is not replaced"))
	}
	return err
}

const standardOutputLabel = "standard output"

// standardOutput is os.Stdout, under the name that messages give it.
type standardOutput struct{}

func (standardOutput) Write(p []byte) (int, error) {
	n, err := os.Stdout.Write(p)
	return n, about(standardOutputLabel, err)
}

// close is where some file systems first report a failed write.
func (standardOutput) close() error { return about(standardOutputLabel, os.Stdout.Close()) }
