//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"os/signal"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

const (
	// noWait means nothing to a regular file, but spares package os the four
	// system calls with which it would set the flag and clear it again.
	noWait   = syscall.O_NONBLOCK
	noFollow = syscall.O_NOFOLLOW
)

var fatalSignals = []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE}

// raise dies of the signal itself, since only that stops a shell's loop.
func raise(sig os.Signal) {
	number := sig.(syscall.Signal)
	if number != syscall.SIGPIPE { // which Go ignores when it comes from kill
		signal.Reset(sig)
		_ = syscall.Kill(os.Getpid(), number)
		time.Sleep(time.Second)
	}
	os.Exit(128 + int(number))
}

// IsClosedPipe reports whether a write failed because its reader has gone.
func IsClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

func rename(from, to string, replace bool) error {
	if replace {
		return syscall.Rename(from, to)
	}
	// Kernels and file systems refuse the flag with all manner of errors.
	if err := renameExclusive(from, to); err == nil || errors.Is(err, fs.ErrExist) {
		return err
	}
	return renameByLink(from, to)
}

func renameByLink(from, to string) error {
	switch err := os.Link(from, to); {
	case err == nil:
		return os.Remove(from)
	case errors.Is(err, fs.ErrExist):
		return err
	}
	return renameOverClaim(from, to)
}

// renameOverClaim serves file systems without hard links, such as FAT. It
// claims the name with an empty file, so that it replaces only its own.
func renameOverClaim(from, to string) error {
	claim, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	_ = claim.Close() // nothing was written
	if err = os.Rename(from, to); err != nil {
		_ = os.Remove(to)
	}
	return err
}

// copyOwner gives file as much of source's ownership as is allowed, and returns
// as much of source's mode as is then safe.
func copyOwner(file *os.File, source fs.FileInfo) fs.FileMode {
	owner := source.Sys().(*syscall.Stat_t)
	if file.Chown(int(owner.Uid), int(owner.Gid)) == nil {
		return source.Mode()
	}
	perm := source.Mode().Perm()
	if file.Chown(-1, int(owner.Gid)) == nil {
		return perm
	}
	// In another group, people change sides between "group" and "others".
	both := perm & (perm >> 3) & 0o007
	return perm&0o700 | both<<3 | both
}

// setModTime avoids os.Chtimes, which cannot express years after 2262, and
// follows no link that was put in the file's place.
func setModTime(file *os.File, modified time.Time) error {
	spec, err := unix.TimeToTimespec(modified)
	if err != nil {
		return err
	}
	now := unix.NsecToTimespec(time.Now().UnixNano())
	return unix.UtimesNanoAt(unix.AT_FDCWD, file.Name(), []unix.Timespec{now, spec}, unix.AT_SYMLINK_NOFOLLOW)
}

func statusOf(file *os.File) (status, error) {
	var stat unix.Stat_t
	err := unix.Fstat(int(file.Fd()), &stat)
	return status{links: uint64(stat.Nlink), changed: stat.Ctim.Nano()}, err //nolint:unconvert // Nlink is narrower on some systems
}

func syncDir(name string) error {
	dir, err := os.Open(name)
	if err != nil {
		return err
	}
	defer func() { _ = dir.Close() }()
	// EINVAL comes from file systems that have no such thing.
	if err := dir.Sync(); err != nil && !errors.Is(err, syscall.EINVAL) {
		return err
	}
	return nil
}
