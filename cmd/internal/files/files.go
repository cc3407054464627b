// Package files tells the type and the identity of a file, in the same way on
// every system, and wraps standard input and output.
package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// ID identifies a file, by whatever name it is reached. Names cannot: only the
// file system knows about letter case, Unicode forms, links and bind mounts.
type ID struct{ device, inode uint64 }

// Device identifies the file system that holds the file.
func (id ID) Device() uint64 { return id.device }

// IsRegular reports whether info describes an ordinary file.
func IsRegular(info fs.FileInfo) bool { return Type(info) == 0 }

// IsLink reports whether info describes a symbolic link or a Windows junction.
func IsLink(info fs.FileInfo) bool { return Type(info) == fs.ModeSymlink }

// Describe names the type of a file that is not regular, for a message.
func Describe(info fs.FileInfo) string {
	switch fileType := Type(info); {
	case fileType.IsDir():
		return "a directory"
	case fileType&fs.ModeSymlink != 0:
		return "a symbolic link"
	case fileType&fs.ModeNamedPipe != 0:
		return "a named pipe"
	case fileType&fs.ModeSocket != 0:
		return "a socket"
	case fileType&fs.ModeDevice != 0:
		return "a device"
	}
	return "a special file"
}

// NamesDescriptor reports whether name stands for an open file descriptor, as
// /dev/stdin does. Such a name may look like a link to a regular file.
func NamesDescriptor(name string) bool {
	name = filepath.Clean(name)
	if !strings.HasPrefix(name, "/dev/") && !strings.HasPrefix(name, "/proc/") {
		return false // without the cost of matching
	}
	for _, pattern := range []string{"/dev/stdin", "/dev/stdout", "/dev/stderr", "/dev/fd/*", "/proc/*/fd/*"} {
		if matched, _ := filepath.Match(pattern, name); matched {
			return true
		}
	}
	return false
}

// Join appends name to dir. Unlike filepath.Join it does not clean the path,
// which would change the meaning of "link/..".
func Join(dir, name string) string {
	if dir == "" || os.IsPathSeparator(dir[len(dir)-1]) || dir[len(dir)-1] == ':' && dir == filepath.VolumeName(dir) {
		return dir + name
	}
	return dir + string(os.PathSeparator) + name
}

// Resolve returns the path of name for one who is in dir.
func Resolve(dir, name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return Join(dir, name)
}

// Parent returns the directory that holds name, without cleaning the path.
func Parent(name string) string {
	dir, _ := filepath.Split(name)
	return dir + "."
}

// Error returns err as an *fs.PathError that gives the file the name by which
// the user knows it. It keeps the failed operation, if err has one.
func Error(name string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return &fs.PathError{Op: pathErr.Op, Path: name, Err: pathErr.Err}
	}
	return &fs.PathError{Path: name, Err: err}
}
