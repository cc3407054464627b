package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// ErrChanged says that a source was not removed because it had changed.
var ErrChanged = errors.New("changed while it was read, so it was not removed")

// OpenRegular opens a name that was seen to be a regular file. If something
// else has taken its place it does not wait, nor follow a link unless told to.
func OpenRegular(name string, followLink bool) (*os.File, error) {
	flags := os.O_RDONLY | noWait
	if !followLink {
		flags |= noFollow
	}
	return os.OpenFile(name, flags, 0)
}

// Source is an input file, as it was before it was read.
type Source struct {
	file   *os.File
	info   fs.FileInfo
	status status
}

// status is what fs.FileInfo does not tell on every system.
type status struct {
	links   uint64
	changed int64 // when the inode last changed, which no writer can set back
}

// Watch notes the state of file, whose info was taken before any of it was read.
func Watch(file *os.File, info fs.FileInfo) (*Source, error) {
	status, err := statusOf(file)
	return &Source{file, info, status}, err
}

// HasOtherNames reports whether the file has more than one hard link.
func (s *Source) HasOtherNames() bool { return s.status.links > 1 }

// Remove closes and removes the source, after syncing the directory of output,
// which the caller has synced and committed.
func (s *Source) Remove(output string) error {
	dir, _ := filepath.Split(output)
	if err := syncDir(dir + "."); err != nil {
		return err
	}
	status, err := statusOf(s.file)
	if err != nil {
		return err
	}
	now, err := os.Stat(s.file.Name())
	if err != nil {
		return err
	}
	// Removing another of its names touches the inode too, and is no harm.
	touched := status.changed != s.status.changed && !s.HasOtherNames()
	if touched || !os.SameFile(now, s.info) || now.Size() != s.info.Size() || !now.ModTime().Equal(s.info.ModTime()) {
		return ErrChanged
	}
	_ = s.file.Close() // Windows removes no open file
	return os.Remove(s.file.Name())
}
