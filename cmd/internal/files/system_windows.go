package files

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/sys/windows"
)

// Type returns the type bits of the file's mode.
//
// Package os marks most reparse points as irregular. A junction is then a
// directory to Windows and not to package os, and counts as a link here. The
// others, such as cloud placeholders, behave as ordinary files and directories.
func Type(info fs.FileInfo) fs.FileMode {
	fileType := info.Mode().Type()
	data, ok := info.Sys().(*syscall.Win32FileAttributeData)
	if ok && fileType == fs.ModeIrregular && data.FileAttributes&windows.FILE_ATTRIBUTE_DIRECTORY != 0 {
		return fs.ModeSymlink
	}
	return fileType &^ fs.ModeIrregular
}

// Identify returns the ID of the named file and its number of hard links. It
// does not follow a symbolic link.
func Identify(name string) (id ID, links uint64, err error) {
	path, err := SystemPath(name)
	if err != nil {
		return ID{}, 0, &fs.PathError{Op: "stat", Path: name, Err: err}
	}
	// A handle without access rights is enough, and conflicts with no other.
	const flags = windows.FILE_FLAG_BACKUP_SEMANTICS | windows.FILE_FLAG_OPEN_REPARSE_POINT
	const share = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	handle, err := windows.CreateFile(path, 0, share, nil, windows.OPEN_EXISTING, flags, 0)
	if err != nil {
		return ID{}, 0, &fs.PathError{Op: "stat", Path: name, Err: err}
	}
	defer func() { _ = windows.CloseHandle(handle) }()
	return identify(handle, name)
}

// IdentifyOpen is [Identify] for an open file.
func IdentifyOpen(file *os.File) (id ID, links uint64, err error) {
	return identify(windows.Handle(file.Fd()), file.Name())
}

// IdentifyInfo is [Identify] for a file whose info is at hand, which here does not tell.
func IdentifyInfo(name string, _ fs.FileInfo) (id ID, links uint64, err error) { return Identify(name) }

func identify(handle windows.Handle, name string) (ID, uint64, error) {
	var info windows.ByHandleFileInformation
	if err := windows.GetFileInformationByHandle(handle, &info); err != nil {
		return ID{}, 0, &fs.PathError{Op: "stat", Path: name, Err: err}
	}
	index := uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow)
	return ID{uint64(info.VolumeSerialNumber), index}, uint64(info.NumberOfLinks), nil
}

// SystemPath returns name for a system call, in the form that has no limit of
// 260 characters.
func SystemPath(name string) (*uint16, error) {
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
