//go:build unix

package unpack

import (
	"archive/tar"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

func umask() fs.FileMode {
	mask := unix.Umask(0o077)
	unix.Umask(mask)
	return fs.FileMode(mask)
}

func chmod(_ *dir, _ string, open *os.File, mode fs.FileMode) error { return open.Chmod(mode) }

// setModTime avoids Root.Chtimes, which follows a link, and cannot express years after 2262.
func setModTime(parent *dir, name string, header *tar.Header) error {
	modified, err := unix.TimeToTimespec(header.ModTime)
	if err != nil {
		return err
	}
	times := []unix.Timespec{modified, modified}
	return unix.UtimesNanoAt(int(parent.file.Fd()), name, times, unix.AT_SYMLINK_NOFOLLOW)
}
