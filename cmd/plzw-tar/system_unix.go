//go:build unix

package main

import (
	"io/fs"

	"golang.org/x/sys/unix"
)

func umask() fs.FileMode {
	mask := unix.Umask(0o077)
	unix.Umask(mask)
	return fs.FileMode(mask)
}

// setModTime avoids Root.Chtimes, which follows a link, and cannot express years after 2262.
func setModTime(parent *dir, name string, e *entry) error {
	modified, err := unix.TimeToTimespec(e.modified)
	if err == nil {
		times := []unix.Timespec{modified, modified}
		err = unix.UtimesNanoAt(int(parent.file.Fd()), name, times, unix.AT_SYMLINK_NOFOLLOW)
	}
	return cannotSet("time", err)
}
