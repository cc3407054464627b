package main

import (
	"archive/tar"
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/messages"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/selection"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/source"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/unpack"
	"github.com/plzw/plzw/internal/members"
	"github.com/plzw/plzw/lzw"
)

// reading is a run of -t, -x or -d.
type reading struct {
	*options.Options
	log    *messages.Log
	source *source.Source
	names  selection.Names
	out    *bufio.Writer
	total  int64 // the sizes of the members so far
}

func read(opts *options.Options, log *messages.Log) (err error) {
	r := &reading{Options: opts, log: log, out: bufio.NewWriterSize(files.Stdout, 64<<10)}
	r.names.Recursive = !opts.NoRecursion
	for _, name := range opts.Names {
		if err := r.names.Add(name.Name, opts.Wildcards); err != nil {
			return files.Error(name.Name, err)
		}
	}
	file := os.Stdin
	if opts.Archive != options.Standard {
		if file, err = os.Open(opts.Archive); err != nil {
			return err
		}
	} else if files.IsTerminal(file) {
		return errors.New("will not read an archive from a terminal; name a file with -f")
	}
	if r.source, err = source.Open(file, opts, log.Advance); err != nil {
		return files.Error(label(opts), err)
	}
	startProgress(opts, log, r.source.Size)
	return cmp.Or(r.run(), r.out.Flush())
}

func (r *reading) run() error {
	switch {
	case r.Mode == options.List:
		printer := newPrinter(r.out, r.Options)
		defer printer.end()
		return r.each(printer.print)
	case r.ToStdout:
		return r.each(r.verified(r.writeContents))
	}
	root, err := os.OpenRoot(cmp.Or(r.Dir, "."))
	if err != nil {
		return err
	}
	if r.Mode == options.Compare {
		return r.each(r.verified(newComparer(root, r).compare))
	}
	unpacker := unpack.New(root, r.Options, r.log)
	defer unpacker.Finish()
	return r.each(r.verified(unpacker.Extract))
}

// each calls use for the members that were asked for, and reports what fails.
func (r *reading) each(use func(*members.Member) error) error {
	ended := false // by an error in the archive
	for member, err := range r.source.All() {
		ended = err != nil
		if ended {
			r.fail(label(r.Options), err)
			continue
		}
		if r.HasNames && !r.names.Match(member.Name) || r.Excluded.Match(member.Name) {
			continue
		}
		err := use(member)
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == files.Stdout.Label {
			return err
		}
		switch {
		case errors.Is(err, members.ErrRefuted):
			r.log.Once(label(r.Options) + ": " + err.Error() + ", so those are read instead")
		case members.IsDamage(err) || errors.Is(err, io.ErrUnexpectedEOF):
			r.fail(member.Name, fmt.Errorf("is lost: %w", err))
		case codec.WantsFlag(err):
			return files.Error(label(r.Options), err)
		default:
			r.fail(member.Name, err)
		}
	}
	r.finish(ended)
	return nil
}

// fail reports an error, after the lines that came before it.
func (r *reading) fail(name string, err error) {
	if err != nil {
		_ = r.out.Flush() // Its error sticks.
		r.log.Fail(name, err)
	}
}

func (r *reading) finish(ended bool) {
	mended, err := r.source.Finish(!ended)
	if mended {
		r.log.Note(label(r.Options) + ": the parity mended damage; plzw --repair mends the file itself")
	}
	if !ended {
		r.fail(label(r.Options), err)
	}
	for _, name := range r.names.Missing() {
		if !r.Wildcards && selection.HasWildcards(name) {
			r.fail(name, errors.New("not found in the archive; for a pattern, use --wildcards"))
		} else {
			r.fail(name, errors.New("not found in the archive"))
		}
	}
}

// verified lets use have only members whose real header has been read, with their paths below the target.
func (r *reading) verified(use func(m *members.Member, path string) error) func(*members.Member) error {
	return func(m *members.Member) error {
		if err := m.Verify(); err != nil {
			return err
		}
		path, err := unpack.Path(m.Name, r.Strip)
		if path == "" && !r.ToStdout {
			return err
		} else if strings.HasPrefix(m.Name, "/") && !r.ToStdout {
			r.log.Once("removing the leading '/' from names")
		}
		r.total += m.Size
		if r.MaxOutput > 0 && r.total > r.MaxOutput { // The holes of sparse files are no part of the tar.
			return fmt.Errorf("%w: its members hold more than %d bytes", lzw.ErrMaxOutput, r.MaxOutput)
		}
		r.log.Member(m.Name)
		return use(m, path)
	}
}

func (r *reading) writeContents(m *members.Member, _ string) error {
	if members.TypeOf(&m.Row) != tar.TypeReg {
		return nil
	}
	// Only Write is passed on, since an error of ReadFrom's source would stick in the buffer.
	_, err := io.Copy(struct{ io.Writer }{r.out}, io.NewSectionReader(m.Data(), 0, m.Size))
	return err
}
