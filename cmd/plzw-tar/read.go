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
	"path"
	"slices"
	"strings"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/internal/members"
	"github.com/plzw/plzw/lzw"
)

// reading is a run of -t, -x or -d.
type reading struct {
	*command
	source *source
	root   *os.Root // the target of -x or -d, which no name or link leads out of
	out    *bufio.Writer
	buffer []byte
	total  int64 // the sizes of the members so far
}

// firstCollection is more than listing or one small member mostly needs. Early collections would free little.
const firstCollection = 64 << 20

func (c *command) read() (err error) {
	codec.PostponeCollection(firstCollection)
	r := &reading{command: c, out: bufio.NewWriterSize(files.Stdout, 64<<10), buffer: make([]byte, 2*bufferSize)}
	if r.source, err = c.openSource(); err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, r.out.Flush()) }()
	switch {
	case r.Mode == options.List:
		return r.list()
	case r.ToStdout:
		return r.eachVerified(r.writeContents)
	}
	if r.root, err = os.OpenRoot(cmp.Or(r.Dir, ".")); err != nil {
		return err
	} else if r.Mode == options.Compare {
		return r.eachVerified(r.compare)
	}
	return r.extract()
}

// each calls use for the members that were asked for, and reports what fails.
func (r *reading) each(use func(*members.Member) error) error {
	ended := false // by an error in the archive
	for member, err := range r.source.All() {
		ended = err != nil
		name := r.label()
		if err == nil && r.Wants(member.Name) {
			name, err = member.Name, use(member)
		}
		if err == nil {
			continue
		}
		_ = r.out.Flush() // The lines before an error come first. Its own error sticks.
		switch pathErr, _ := errors.AsType[*fs.PathError](err); {
		case codec.WantsFlag(err) || pathErr != nil && pathErr.Path == files.Stdout.Label:
			return err
		case errors.Is(err, members.ErrRefuted):
			r.noteOnce(r.label() + ": " + err.Error() + ", so those are read instead")
		case !ended && members.MayBeDamage(err):
			r.fail(name, fmt.Errorf("is lost: %w", err))
		default:
			r.fail(name, err)
		}
	}
	_ = r.out.Flush()
	if !ended {
		r.fail(r.label(), r.source.finish())
	}
	if mended, _ := r.source.parityFindings(); mended > 0 {
		r.note(r.label() + ": the parity mended damage; plzw --repair mends the file itself")
	}
	for name, err := range r.Missing {
		r.fail(name, err)
	}
	return nil
}

// eachVerified is each for members whose real headers have been read, with their paths below the target.
func (r *reading) eachVerified(use func(m *members.Member, target string) error) error {
	return r.each(func(m *members.Member) error {
		if err := m.Verify(); err != nil || m.Type == catalog.TypeLabel {
			return err
		}
		target, err := r.targetOf(m.Name)
		if target == "" && !r.ToStdout {
			return err
		} else if strings.HasPrefix(m.Name, "/") && !r.ToStdout {
			r.noteOnce("removing the leading '/' from names")
		}
		if m.Type == catalog.TypeContinued {
			return errors.New("is only the rest of a file from an earlier volume; use GNU tar -M")
		}
		r.total += m.Size
		if r.MaxOutput > 0 && r.total > r.MaxOutput { // The holes of sparse files are no part of the tar.
			return fmt.Errorf("%w: its members hold more than %d bytes", lzw.ErrMaxOutput, r.MaxOutput)
		}
		r.announce(m.Name)
		return use(m, target)
	})
}

// targetOf returns where a member belongs below the target, or "" if --strip-components leaves nothing of its name.
func (r *reading) targetOf(name string) (string, error) {
	parts := strings.FieldsFunc(name, func(r rune) bool { return r == '/' })
	if slices.Contains(parts, "..") {
		return "", errors.New("has .. in its name, so it is left out")
	} else if r.Strip > 0 && r.Strip >= len(parts) {
		return "", nil
	}
	return path.Clean(strings.Join(parts[r.Strip:], "/")), nil
}

func (r *reading) writeContents(m *members.Member, _ string) (err error) {
	if m.Type == tar.TypeLink && !r.Wants(m.Link) {
		return fmt.Errorf("is a hard link to %s, so ask for that", m.Link)
	} else if m.Kind() == tar.TypeReg {
		// Only Write is passed on, since an error of ReadFrom's source would stick in the buffer.
		_, err = io.CopyBuffer(struct{ io.Writer }{r.out}, m.Contents(), r.buffer)
	}
	return err
}
