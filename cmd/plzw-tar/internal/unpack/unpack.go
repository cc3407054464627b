// Package unpack makes files of a tar's members. Everything goes through an os.Root, so no name
// or link leads outside the target.
package unpack

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/messages"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/internal/members"
)

// Unpacker extracts members, one after another.
type Unpacker struct {
	*options.Options
	log    *messages.Log
	root   *os.Root
	owners owners
	umask  fs.FileMode

	current *dir    // that of the last member
	dirs    []entry // They get their modes and times last, when nothing more is written into them.
	queue   queue
	buffer  []byte
}

// entry is a member whose header has been read, and its path below the target.
type entry struct {
	header *tar.Header
	path   string
}

// New returns an Unpacker into root. The caller must call Finish.
func New(root *os.Root, opts *options.Options, log *messages.Log) *Unpacker {
	u := &Unpacker{Options: opts, log: log, root: root, umask: umask(), buffer: make([]byte, maxQueuedFile)}
	u.queue.start(u)
	return u
}

var errOutside = errors.New("has .. in its name, so it is left out")

// Path returns where a member belongs below the target, or "" if --strip-components leaves nothing of its name.
func Path(name string, strip int) (string, error) {
	parts := strings.FieldsFunc(name, func(r rune) bool { return r == '/' })
	if slices.Contains(parts, "..") {
		return "", errOutside
	} else if strip > 0 && strip >= len(parts) {
		return "", nil
	}
	return path.Clean(strings.Join(parts[strip:], "/")), nil
}

// Extract extracts a member whose header has been read. Some errors are reported later, to the log.
func (u *Unpacker) Extract(m *members.Member, target string) error {
	e, memberType := entry{m.Header, target}, members.TypeOf(&m.Row)
	if memberType == members.TypeLabel {
		return nil
	} else if memberType == tar.TypeLink || u.queue.holds(target) {
		u.queue.drain()
	}
	if err := u.enter(path.Dir(target)); err != nil {
		return err
	}
	parent, name := u.current, path.Base(target)
	switch memberType {
	case tar.TypeDir:
		return u.makeDir(parent, e)
	case tar.TypeReg:
		contents := io.NewSectionReader(m.Data(), 0, m.Size)
		if m.Size <= maxQueuedFile {
			return u.queue.add(parent, e, contents)
		}
		return u.makeFile(parent, e, func(w io.Writer) error {
			_, err := io.CopyBuffer(w, contents, u.buffer)
			return err
		})
	case tar.TypeLink:
		return u.makeHardLink(e)
	}
	create := func() error { return makeSpecial(parent, name, e.header) }
	if memberType == tar.TypeSymlink {
		create = func() error { return parent.Symlink(m.Link, name) }
	}
	if err := u.replace(e, create); err != nil {
		return err
	}
	return u.restore(parent, name, nil, e.header)
}

// enter makes a directory the current one. It creates it if the tar has not.
func (u *Unpacker) enter(name string) (err error) {
	if u.current != nil && u.current.path == name {
		return nil
	}
	u.leave()
	u.current, err = openDir(u.root, name)
	if errors.Is(err, fs.ErrNotExist) {
		u.queue.drain() // A file that waits there may have the name of a part of it.
		if err = u.root.MkdirAll(name, 0o777); err == nil {
			u.current, err = openDir(u.root, name)
		}
	}
	if err != nil {
		return fmt.Errorf("cannot use its directory: %w", messages.Cause(err))
	}
	return nil
}

func (u *Unpacker) leave() {
	u.queue.submit()
	if u.current != nil {
		u.current.close()
		u.current = nil
	}
}

var errKept = errors.New("already exists, and is kept")

// replace calls create, which fails if something has the name. That is then removed, unless it is a directory with files.
func (u *Unpacker) replace(e entry, create func() error) error {
	if err := create(); !errors.Is(err, fs.ErrExist) {
		return err
	} else if u.KeepOld {
		return errKept
	}
	u.queue.drain()
	if err := u.current.Remove(path.Base(e.path)); err != nil {
		return err
	}
	return create()
}

// makeDir creates a directory that only its owner can use for now, or takes over the one that is there.
func (u *Unpacker) makeDir(parent *dir, e entry) error {
	const private = 0o700
	name := path.Base(e.path)
	old, err := parent.Lstat(name)
	switch {
	case err != nil || !old.IsDir():
		err = u.replace(e, func() error { return parent.Mkdir(name, private) })
	case u.KeepOld:
		return nil
	case old.Mode()&private != private:
		err = parent.Chmod(name, old.Mode()|private)
	}
	if err == nil {
		u.dirs = append(u.dirs, e)
	}
	return err
}

// makeFile writes a file under a temporary name, and renames it once it is whole. It is safe for concurrent use.
func (u *Unpacker) makeFile(parent *dir, e entry, fill func(io.Writer) error) error {
	name := path.Base(e.path)
	if u.KeepOld {
		if _, err := parent.Lstat(name); err == nil {
			return errKept
		}
	}
	file, err := safefile.CreateIn(parent.Root, name, !u.NoSparse)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := fill(file); err != nil {
		return err
	}
	if err := file.Flush(); err != nil {
		return err
	}
	open, temporary := file.Temporary()
	u.log.Fail(e.header.Name, u.restore(parent, temporary, open, e.header)) // The contents are still worth having.
	return file.Commit(true)
}

func (u *Unpacker) makeHardLink(e entry) error {
	target, err := Path(e.header.Linkname, u.Strip)
	if err != nil || target == "" {
		return fmt.Errorf("is a hard link to %s, which is outside the target", e.header.Linkname)
	}
	info, err := u.root.Lstat(target)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("is a hard link to %s, which must be extracted too", e.header.Linkname)
	} else if err != nil {
		return err
	}
	if old, err := u.root.Lstat(e.path); err == nil && os.SameFile(old, info) {
		return nil
	}
	return u.replace(e, func() error { return u.root.Link(target, e.path) })
}

// Finish waits for the files, and then gives the directories their attributes.
func (u *Unpacker) Finish() {
	u.queue.stop()
	// A directory's mode may shut its owner out, so those below it come first. Of two with one name, the later counts.
	slices.SortStableFunc(u.dirs, func(a, b entry) int { return depth(b.path) - depth(a.path) })
	for _, e := range u.dirs {
		u.log.Fail(e.header.Name, u.finishDir(e))
	}
	u.leave()
}

func depth(name string) int {
	if name == "." {
		return 0
	}
	return strings.Count(name, "/") + 1
}

func (u *Unpacker) finishDir(e entry) error {
	if err := u.enter(path.Dir(e.path)); err != nil {
		return err
	}
	name := path.Base(e.path)
	if info, err := u.current.Lstat(name); err != nil || !info.IsDir() {
		return nil //nolint:nilerr // A later member has replaced it.
	}
	open, err := u.current.Open(name)
	if err != nil {
		return err
	}
	defer open.Close() //nolint:errcheck // Nothing is written to it.
	return u.restore(u.current, name, open, e.header)
}

// dir is an open directory below the target.
type dir struct {
	*os.Root
	file *os.File // for the system calls that a Root lacks
	path string
}

func openDir(from *os.Root, name string) (*dir, error) {
	root, err := from.OpenRoot(name)
	if err != nil {
		return nil, err
	}
	file, err := root.Open(".")
	if err != nil {
		_ = root.Close()
		return nil, err
	}
	return &dir{root, file, name}, nil
}

func (d *dir) close() {
	_ = d.file.Close() // Nothing was written to either.
	_ = d.Close()
}
