// Package safefile writes files that appear whole or not at all, and removes
// their sources only when that loses nothing.
package safefile

import (
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	"github.com/plzw/plzw/cmd/internal/files"
)

// File is an output being written under a temporary name beside its target.
// Its errors name the target.
type File struct {
	file      *os.File
	dir       *os.Root // in which the names count; nil for the working directory
	unnamedIn *os.File // dir, while the file has no name
	temporary string
	target    string
	closed    bool
	sparse    *sparseWriter // nil if every byte is written

	willSync bool
	unsynced int // bytes since the disk was last told to start
}

// Create starts a file that Commit will rename to target. If sparse is set,
// runs of zeros become holes.
func Create(target string, perm fs.FileMode, sparse bool) (*File, error) {
	return create(&File{target: target}, sparse, func(name string) (*os.File, error) { return createNew(name, perm) })
}

// CreateIn is [Create] for a private, sparse file in dir, which is also open as handle.
// Its Commit always replaces the target. Until then it may have no name at all.
func CreateIn(dir *os.Root, handle *os.File, target string) (*File, error) {
	if file := createUnnamed(handle); file != nil {
		return &File{file: file, dir: dir, unnamedIn: handle, target: target, sparse: &sparseWriter{file: file}}, nil
	}
	return create(&File{dir: dir, target: target}, true, func(name string) (*os.File, error) {
		return dir.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL|nonBlocking, 0o600)
	})
}

func (f *File) chooseTemporary() {
	// The name does not include the target's, which may already be as long as
	// a name can be. It has no leading dot, because Samba would mark the file
	// hidden, and the mark would survive the rename.
	dir, _ := filepath.Split(f.target)
	f.temporary = dir + "plzw-" + strconv.FormatUint(rand.Uint64(), 36) + ".tmp"
}

func create(f *File, sparse bool, open func(name string) (*os.File, error)) (*File, error) {
	f.chooseTemporary()
	err := unfinished.add(f, func() (err error) {
		f.file, err = open(f.temporary)
		return err
	})
	if err != nil {
		return nil, f.failure("create", err)
	}
	if sparse {
		f.sparse = &sparseWriter{file: f.file}
	}
	return f, nil
}

func (f *File) Write(p []byte) (int, error) {
	var w io.Writer = f.file
	if f.sparse != nil {
		w = f.sparse
	}
	n, err := w.Write(p)
	f.unsynced += n
	if f.willSync && f.unsynced >= writebackStep {
		f.unsynced = 0
		startWriteback(f.file)
	}
	return n, f.failure("write", err)
}

// Temporary returns the open file, and the name that it has until Commit.
func (f *File) Temporary() (*os.File, string) { return f.file, f.temporary }

const writebackStep = 1 << 20

// ExpectSync lets the disk work while the file is written, so that Sync waits less.
func (f *File) ExpectSync() { f.willSync = true }

// Flush gives a file that ends in zeros its full size. It must be called after
// the last Write, and before CopyAttributes, Sync and Commit.
func (f *File) Flush() error {
	if f.sparse == nil {
		return nil
	}
	return f.failure("write", f.sparse.flush())
}

// Sync waits until the contents are on disk, where the file system can tell.
func (f *File) Sync() error { return f.failure("sync", syncIfSupported(f.file)) }

// SyncName waits until the name that Commit gave the file is on disk.
func (f *File) SyncName() error { return f.failure("sync", syncDir(files.Parent(f.target))) }

// Commit closes the file and renames it to its target. Unless replace is set,
// it fails with fs.ErrExist if the target exists at that moment.
func (f *File) Commit(replace bool) error {
	if dir := f.unnamedIn; dir != nil {
		f.unnamedIn = nil
		err := link(f.file, dir, f.target)
		if errors.Is(err, fs.ErrExist) { // Only a rename replaces a file in one step.
			f.chooseTemporary()
			err = unfinished.add(f, func() error { return link(f.file, dir, f.temporary) })
		}
		if err != nil {
			return f.failure("link", err)
		}
	}
	if err := f.close(); err != nil {
		return err
	}
	return f.rename(replace)
}

// Retarget gives a file whose Commit failed another target in the same directory.
func (f *File) Retarget(target string) { f.target = target }

func (f *File) close() error {
	if f.closed { // by an earlier Commit
		return nil
	}
	err := f.file.Close()
	f.closed = err == nil
	return f.failure("close", err)
}

func (f *File) rename(replace bool) error {
	return f.failure("rename", unfinished.drop(f, func() error {
		if f.dir != nil {
			return f.dir.Rename(f.temporary, f.target)
		}
		return rename(f.temporary, f.target, replace)
	}))
}

// Discard removes the file, unless it was committed.
func (f *File) Discard() {
	_ = f.close()                    // which is the end of a file without a name
	_ = unfinished.drop(f, f.remove) // the caller has an error to report already
}

func (f *File) remove() error {
	_ = f.file.Close() // Windows cannot remove an open file
	if f.dir != nil {
		return f.dir.Remove(f.temporary)
	}
	return os.Remove(f.temporary)
}

// failure returns err with the target's name in place of the temporary one.
func (f *File) failure(operation string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: operation, Path: f.target, Err: err}
}

func syncIfSupported(file *os.File) error {
	if err := file.Sync(); !isUnsupported(err) {
		return err
	}
	return nil
}
