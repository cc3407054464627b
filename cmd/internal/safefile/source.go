package safefile

import (
	"errors"
	"io/fs"
	"os"

	"github.com/plzw/plzw/cmd/internal/files"
)

// ErrChanged says that a source was not removed because it had changed.
var ErrChanged = errors.New("changed while it was read, so it was not removed")

// OpenRegular opens a file that was regular when it was last looked at. If a
// named pipe has taken its place, it does not block. If a symbolic link has, it
// fails, unless followLink is set.
func OpenRegular(name string, followLink bool) (*os.File, error) {
	flags := os.O_RDONLY | nonBlocking
	if !followLink {
		flags |= noFollow
	}
	return os.OpenFile(name, flags, 0)
}

// Source is an input that is to be removed or replaced, and its state before it was read.
type Source struct {
	file  *os.File
	info  fs.FileInfo
	inode inodeStatus
}

// inodeStatus holds what fs.FileInfo does not tell on every system.
type inodeStatus struct {
	links uint64
	ctime int64 // unlike the modification time, a writer cannot set it back
}

// Watch notes the state of file, whose info was taken before any of it was read.
func Watch(file *os.File, info fs.FileInfo) (*Source, error) {
	inode, err := statInode(file)
	if err != nil {
		return nil, &fs.PathError{Op: "stat", Path: file.Name(), Err: err}
	}
	return &Source{file, info, inode}, nil
}

// HasOtherNames reports whether the file has more than one hard link.
func (s *Source) HasOtherNames() bool { return s.inode.links > 1 }

// Remove syncs the directory of output, which the caller has synced and
// committed. Then it closes and removes the source, unless that has changed.
func (s *Source) Remove(output string) error {
	if err := syncDir(files.Parent(output)); err != nil {
		return err
	}
	if err := s.closeUnchanged(ErrChanged); err != nil {
		return err
	}
	return os.Remove(s.file.Name())
}

// Replace syncs a file whose target is the source, and puts it in the source's
// place, unless that has changed. Until [File.SyncName], a crash may bring the old file back.
func (s *Source) Replace(f *File) error {
	if err := f.Sync(); err != nil {
		return err
	}
	if err := s.closeUnchanged(errors.New("changed while it was read")); err != nil {
		return err
	}
	return f.Commit(true)
}

func (s *Source) closeUnchanged(changed error) error {
	info, err := os.Stat(s.file.Name())
	if err != nil {
		return err
	}
	now, err := Watch(s.file, info)
	if err != nil {
		return err
	}
	if s.differsFrom(now) {
		return changed
	}
	_ = s.file.Close() // Windows cannot remove an open file
	return nil
}

func (s *Source) differsFrom(now *Source) bool {
	// Removing another hard link changes the ctime too, and does no harm.
	if now.inode.ctime != s.inode.ctime && !s.HasOtherNames() {
		return true
	}
	return !os.SameFile(now.info, s.info) || now.info.Size() != s.info.Size() ||
		!now.info.ModTime().Equal(s.info.ModTime())
}
