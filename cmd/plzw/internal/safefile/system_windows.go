package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

const noWait, noFollow = 0, 0

var fatalSignals = []os.Signal{syscall.SIGINT, syscall.SIGTERM}

func raise(sig os.Signal) { os.Exit(128 + int(sig.(syscall.Signal))) }

// IsClosedPipe reports whether a write failed because its reader has gone.
func IsClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}

func rename(from, to string, replace bool) error {
	flags := uint32(windows.MOVEFILE_WRITE_THROUGH)
	if replace {
		flags |= windows.MOVEFILE_REPLACE_EXISTING
	}
	fromPath, err := systemPath(from)
	if err != nil {
		return err
	}
	toPath, err := systemPath(to)
	if err != nil {
		return err
	}
	return windows.MoveFileEx(fromPath, toPath, flags)
}

// systemPath returns name in the form that has no limit of 260 characters.
func systemPath(name string) (*uint16, error) {
	path, err := filepath.Abs(name)
	switch {
	case err != nil:
		return nil, err
	case strings.HasPrefix(path, `\\?\`), strings.HasPrefix(path, `\\.\`):
	case strings.HasPrefix(path, `\\`):
		path = `\\?\UNC` + path[1:]
	default:
		path = `\\?\` + path
	}
	return windows.UTF16PtrFromString(path)
}

func copyOwner(_ *os.File, source fs.FileInfo) fs.FileMode { return source.Mode() }

// setModTime uses the handle that wrote, or closing that might set the time again.
func setModTime(file *os.File, modified time.Time) error {
	written := windows.NsecToFiletime(modified.UnixNano())
	return windows.SetFileTime(windows.Handle(file.Fd()), nil, nil, &written)
}

func statusOf(file *os.File) (status, error) {
	var info windows.ByHandleFileInformation
	err := windows.GetFileInformationByHandle(windows.Handle(file.Fd()), &info)
	return status{links: uint64(info.NumberOfLinks)}, err
}

// syncDir has nothing to do, since rename writes through.
func syncDir(string) error { return nil }
