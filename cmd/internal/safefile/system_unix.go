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
	// nonBlocking has no effect on a regular file. Without it, package os would
	// spend four system calls on setting the flag and clearing it again.
	nonBlocking = syscall.O_NONBLOCK
	noFollow    = syscall.O_NOFOLLOW
)

var fatalSignals = []os.Signal{
	syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP,
	syscall.SIGPIPE, syscall.SIGQUIT, syscall.SIGABRT, syscall.SIGXCPU,
}

// raise ends the process by the signal itself, since only that stops a shell's
// loop. Go allows that for three signals. It would ignore the others or print a
// stack dump, so for them raise exits with the status that a shell would report.
func raise(sig os.Signal) {
	number := sig.(syscall.Signal)
	if number == syscall.SIGINT || number == syscall.SIGTERM || number == syscall.SIGHUP {
		signal.Reset(sig)
		_ = syscall.Kill(os.Getpid(), number)
		time.Sleep(time.Second)
	}
	os.Exit(128 + int(number))
}

// IsBrokenPipe reports whether a write failed because its reader has gone.
func IsBrokenPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

// isUnsupported recognises the errors of a file system that cannot sync.
func isUnsupported(err error) bool {
	return errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported)
}

func createNew(name string, perm fs.FileMode) (*os.File, error) {
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL|nonBlocking, perm)
}

func extendWithHole(file *os.File, size int64) error { return file.Truncate(size) }

func rename(from, to string, replace bool) error {
	if replace {
		return syscall.Rename(from, to)
	}
	// Where an exclusive rename is not supported, the error varies by system.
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
// first creates the target as an empty file, so the rename replaces only that.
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
func copyOwner(file *os.File, source fs.FileInfo) (mode fs.FileMode, sameGroup bool) {
	owner := source.Sys().(*syscall.Stat_t)
	if file.Chown(int(owner.Uid), int(owner.Gid)) == nil {
		return source.Mode(), true
	}
	return copyGroup(file, source)
}

// HasOwnerOf reports whether the file has the owner and group of another.
func (f *File) HasOwnerOf(other fs.FileInfo) bool {
	info, err := f.file.Stat()
	if err != nil {
		return false
	}
	ours, theirs := info.Sys().(*syscall.Stat_t), other.Sys().(*syscall.Stat_t)
	return ours.Uid == theirs.Uid && ours.Gid == theirs.Gid
}

// copyGroup is copyOwner for the group alone.
func copyGroup(file *os.File, source fs.FileInfo) (mode fs.FileMode, sameGroup bool) {
	perm := source.Mode().Perm()
	if file.Chown(-1, int(source.Sys().(*syscall.Stat_t).Gid)) == nil {
		return perm, true
	}
	// The file has another group now, so users move between "group" and "others".
	// Both get only the permissions that both had.
	both := perm & (perm >> 3) & 0o007
	return perm&0o700 | both<<3 | both, false
}

// setModTime avoids os.Chtimes, which cannot express years after 2262 and would
// follow a symbolic link that was put in the file's place.
func setModTime(file *os.File, modified time.Time) error {
	spec, err := unix.TimeToTimespec(modified)
	if err != nil {
		return err
	}
	now := unix.NsecToTimespec(time.Now().UnixNano())
	return unix.UtimesNanoAt(unix.AT_FDCWD, file.Name(), []unix.Timespec{now, spec}, unix.AT_SYMLINK_NOFOLLOW)
}

func statInode(file *os.File) (inodeStatus, error) {
	var stat unix.Stat_t
	err := unix.Fstat(int(file.Fd()), &stat)
	//nolint:unconvert // Nlink is narrower on some systems
	return inodeStatus{links: uint64(stat.Nlink), ctime: stat.Ctim.Nano()}, err
}

// syncDir makes the names in a directory durable. It cannot do that for one that
// may be written but not read, such as a drop box, and lets that pass.
func syncDir(name string) error {
	dir, err := os.Open(name)
	if errors.Is(err, fs.ErrPermission) {
		return nil
	} else if err != nil {
		return err
	}
	defer func() { _ = dir.Close() }()
	return syncIfSupported(dir)
}
