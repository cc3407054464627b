package safefile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/windows"

	"github.com/plzw/plzw/cmd/internal/files"
)

const nonBlocking, noFollow = 0, 0

var fatalSignals = []os.Signal{syscall.SIGINT, syscall.SIGTERM}

func raise(sig os.Signal) { os.Exit(128 + int(sig.(syscall.Signal))) }

// IsBrokenPipe reports whether a write failed because its reader has gone.
func IsBrokenPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA) ||
		errors.Is(err, windows.ERROR_PIPE_NOT_CONNECTED)
}

func isUnsupported(err error) bool {
	return errors.Is(err, windows.ERROR_INVALID_FUNCTION) || errors.Is(err, errors.ErrUnsupported)
}

// createNew shares the file with nobody. Windows has no permission bits, so
// that is what keeps others from reading it while it is written.
func createNew(name string, _ fs.FileMode) (*os.File, error) {
	path, err := files.SystemPath(name)
	if err != nil {
		return nil, err
	}
	const access = windows.GENERIC_WRITE | windows.FILE_READ_ATTRIBUTES
	handle, err := windows.CreateFile(path, access, 0, nil, windows.CREATE_NEW, windows.FILE_ATTRIBUTE_NORMAL, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(handle), name), nil
}

// extendWithHole marks the file as sparse first, or NTFS would store the zeros.
func extendWithHole(file *os.File, size int64) error {
	var returned uint32
	err := windows.DeviceIoControl(windows.Handle(file.Fd()), windows.FSCTL_SET_SPARSE, nil, 0, nil, 0, &returned, nil)
	if err != nil {
		return err
	}
	return file.Truncate(size)
}

func rename(from, to string, replace bool) error {
	fromPath, err := files.SystemPath(from)
	if err != nil {
		return err
	}
	toPath, err := files.SystemPath(to)
	if err != nil {
		return err
	}
	if !replace {
		return windows.MoveFileEx(fromPath, toPath, windows.MOVEFILE_WRITE_THROUGH)
	}
	// Windows does not replace a read-only file.
	attributes, err := windows.GetFileAttributes(toPath)
	readOnly := err == nil && attributes&windows.FILE_ATTRIBUTE_READONLY != 0
	if readOnly {
		_ = windows.SetFileAttributes(toPath, attributes&^windows.FILE_ATTRIBUTE_READONLY) // or the move fails
	}
	err = windows.MoveFileEx(fromPath, toPath, windows.MOVEFILE_WRITE_THROUGH|windows.MOVEFILE_REPLACE_EXISTING)
	if err != nil && readOnly {
		_ = windows.SetFileAttributes(toPath, attributes)
	}
	return err
}

func copyOwner(_ *os.File, source fs.FileInfo) (fs.FileMode, bool) { return source.Mode(), true }

var copyGroup = copyOwner

// setModTime uses the handle that wrote, or closing that might set the time again.
func setModTime(file *os.File, modified time.Time) error {
	written := windows.NsecToFiletime(modified.UnixNano())
	return windows.SetFileTime(windows.Handle(file.Fd()), nil, nil, &written)
}

func statInode(file *os.File) (inodeStatus, error) {
	_, links, err := files.IdentifyOpen(file)
	return inodeStatus{links: links}, errors.Unwrap(err)
}

// syncDir has nothing to do, since rename writes through.
func syncDir(string) error { return nil }

// HasOwnerOf is always true, since KeepAttributes fails if it cannot set the owner.
func (*File) HasOwnerOf(fs.FileInfo) bool { return true }
