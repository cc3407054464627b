// Package safefile writes files that appear whole or not at all, and removes
// their sources only when that loses nothing.
package safefile

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
)

// File is an output being written under a temporary name beside its target.
// Its errors name the target.
type File struct {
	file   *os.File
	target string
}

// Create starts a file that Commit will name target.
func Create(target string, perm fs.FileMode) (*File, error) {
	// The name owes nothing to the target's, which may be as long as names get.
	// Split, unlike Dir, leaves "link/.." for the system to resolve.
	dir, _ := filepath.Split(target)
	temporary := dir + ".plzw-" + strconv.FormatUint(rand.Uint64(), 36) + ".tmp"
	f := &File{target: target}
	err := unfinished.add(f, func() (err error) {
		f.file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL|noWait, perm)
		return err
	})
	if err != nil {
		return nil, f.named(err)
	}
	return f, nil
}

func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, f.named(err)
}

// CopyAttributes gives the file the mode, the modification time and, where
// allowed, the owner of source. It must follow the last Write.
func (f *File) CopyAttributes(source fs.FileInfo) error {
	timeErr := setModTime(f.file, source.ModTime())
	// The owner goes first, so that the mode never admits the wrong group.
	if err := f.file.Chmod(copyOwner(f.file, source)); err != nil {
		return f.named(err)
	}
	return f.named(timeErr)
}

// Sync waits until the contents are on disk.
func (f *File) Sync() error { return f.named(f.file.Sync()) }

// Commit closes the file and gives it its name. Unless replace is set, it
// fails with fs.ErrExist if the name is taken, however recently.
func (f *File) Commit(replace bool) error {
	if err := f.file.Close(); err != nil {
		return f.named(err)
	}
	return f.named(unfinished.drop(f, func() error {
		return rename(f.file.Name(), f.target, replace)
	}))
}

// Discard removes the file, unless it was committed.
func (f *File) Discard() {
	_ = unfinished.drop(f, f.remove) // the caller has an error to report already
}

func (f *File) remove() error {
	_ = f.file.Close() // Windows removes no open file
	return os.Remove(f.file.Name())
}

func (f *File) named(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "write", Path: f.target, Err: err}
}
