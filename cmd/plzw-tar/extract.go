package main

import (
	"archive/tar"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/internal/members"
)

// extraction makes files of the members. Everything goes through an os.Root, so nothing leads outside the target.
type extraction struct {
	*reading
	umask         fs.FileMode
	users, groups numbers

	current *dir     // that of the last member
	dirs    []*entry // They get their modes and times last, when nothing more is written into them.
	queue   *queue
}

func (r *reading) extract() error {
	x := &extraction{reading: r, umask: umask(), users: numbers{}, groups: numbers{}}
	x.queue = newQueue(min(r.Threads, maxWorkers))
	err := r.eachVerified(x.extract)
	x.queue.drain()
	// A directory's mode may shut its owner out, so those below it come first. Of two with one name, the later counts.
	sortKey := func(e *entry) string { return strings.TrimSuffix("/"+e.path+"/", "/./") }
	slices.SortStableFunc(x.dirs, func(a, b *entry) int { return strings.Compare(sortKey(b), sortKey(a)) })
	for _, e := range x.dirs {
		x.fail(e.name, x.finishDir(e))
	}
	return err
}

func (x *extraction) extract(m *members.Member, target string) error {
	if m.Type == tar.TypeLink || x.queue.holds(target) {
		x.queue.drain()
	}
	if err := x.enter(path.Dir(target)); err != nil {
		return err
	}
	if other, isQueued := x.queue.dirs[x.current.id]; isQueued && other != x.current.path {
		x.queue.drain() // A link has given the directory two paths, so holds may have missed the name.
	}
	e, name := x.newEntry(m, target), path.Base(target)
	create := func() error { return makeSpecial(x.current, name, &m.Row) }
	switch m.Kind() {
	case tar.TypeDir:
		return x.makeDir(e)
	case tar.TypeReg:
		if m.Size <= maxQueuedFile {
			return x.enqueue(e, m.Contents())
		}
		return x.makeFile(x.current, e, m.Contents())
	case tar.TypeLink:
		return x.makeHardLink(m.Link, target)
	case tar.TypeSymlink:
		create = func() error { return x.current.Symlink(m.Link, name) }
	}
	if err := x.replace(name, create); err != nil {
		return err
	}
	return cmp.Or(x.restore(x.current, name, nil, e), setModTime(x.current, name, e))
}

// dir is an open directory below the target.
type dir struct {
	*os.Root
	file    *os.File // for the system calls that a Root lacks
	path    string
	id      files.ID
	batches atomic.Int32 // in the queue; it is -1 when the last of those, and the extraction, have released it
}

func (d *dir) release() {
	if d.batches.Add(-1) < 0 {
		_ = d.file.Close() // Nothing was written to either.
		_ = d.Close()
	}
}

// enter makes a directory the current one. It creates it if the tar has not.
func (x *extraction) enter(name string) error {
	if last := x.current; last != nil && last.path == name {
		return nil
	} else if last != nil {
		x.current = nil
		x.queue.submit()
		last.release()
	}
	root, err := x.root.OpenRoot(name)
	if errors.Is(err, fs.ErrNotExist) {
		if err = x.root.MkdirAll(name, 0o777); err == nil {
			root, err = x.root.OpenRoot(name)
		}
	}
	var file *os.File
	if err == nil {
		file, err = root.Open(".")
	}
	if err != nil {
		return fmt.Errorf("cannot use its directory: %w", cause(err))
	}
	x.current = &dir{Root: root, file: file, path: name}
	x.current.id, _, _ = files.IdentifyOpen(file) // Those that cannot be told apart count as one.
	return nil
}

var errKept = errors.New("already exists, and is kept")

// replace calls create, which fails if something has the name. That is then removed, if it holds no files.
func (x *extraction) replace(name string, create func() error) error {
	if err := create(); !errors.Is(err, fs.ErrExist) {
		return err
	} else if x.KeepOld {
		return errKept
	}
	x.queue.drain()
	if err := x.current.Remove(name); err != nil {
		return err
	}
	return create()
}

// makeDir creates a directory that only its owner can use for now, or takes over the one that is there.
func (x *extraction) makeDir(e *entry) error {
	const private = 0o700
	name := path.Base(e.path)
	old, err := x.current.Lstat(name)
	switch {
	case err != nil || !old.IsDir():
		err = x.replace(name, func() error { return x.current.Mkdir(name, private) })
	case x.KeepOld:
		return nil
	case old.Mode()&private != private:
		err = x.current.Chmod(name, old.Mode()|private)
	}
	if err == nil {
		x.dirs = append(x.dirs, e)
	}
	return err
}

func (x *extraction) finishDir(e *entry) error {
	if err := x.enter(path.Dir(e.path)); err != nil {
		return err
	}
	name := path.Base(e.path)
	if info, err := x.current.Lstat(name); err != nil || !info.IsDir() {
		return nil //nolint:nilerr // A later member has replaced it.
	}
	open, err := x.current.Open(name)
	if err != nil {
		return err
	}
	defer open.Close() //nolint:errcheck // Nothing is written to it.
	return cmp.Or(x.restore(x.current, name, open, e), setModTime(x.current, name, e))
}

// makeFile writes a file, and gives it its name once it is whole.
// It is safe for concurrent use with contents that are an io.WriterTo, and so need no buffer.
func (x *extraction) makeFile(parent *dir, e *entry, contents io.Reader) error {
	name := path.Base(e.path)
	if x.KeepOld {
		if _, err := parent.Lstat(name); err == nil {
			return errKept
		}
	}
	file, err := safefile.CreateIn(parent.Root, parent.file, name)
	if err != nil {
		return err
	}
	defer file.Discard()
	if _, err := io.CopyBuffer(file, contents, x.buffer); err != nil {
		return err
	}
	if err := file.Flush(); err != nil {
		return err
	}
	open, temporary := file.Temporary()
	x.fail(e.name, x.restore(parent, temporary, open, e)) // The contents are still worth having.
	err = file.Commit(true)
	if errors.Is(err, fs.ErrExist) && parent.Remove(name) == nil { // It was an empty directory.
		err = file.Commit(true)
	}
	if err != nil {
		return err
	}
	return setModTime(parent, name, e)
}

func (x *extraction) makeHardLink(link, target string) error {
	first, _ := x.targetOf(link)
	info, err := x.root.Lstat(first)
	switch old, _ := x.root.Lstat(target); {
	case first == "":
		return fmt.Errorf("is a hard link to %s, which is outside the target", link)
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("is a hard link to %s, which must be extracted too", link)
	case err != nil || os.SameFile(old, info):
		return err
	}
	return x.replace(path.Base(target), func() error { return x.root.Link(first, target) })
}
