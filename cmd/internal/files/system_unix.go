//go:build unix

package files

import (
	"io/fs"
	"os"
	"syscall"
)

// Type returns the type bits of the file's mode.
func Type(info fs.FileInfo) fs.FileMode { return info.Mode().Type() }

// Identify returns the ID of the named file and its number of hard links. It
// does not follow a symbolic link.
func Identify(name string) (id ID, links uint64, err error) { return identify(os.Lstat(name)) }

// IdentifyOpen is [Identify] for an open file.
func IdentifyOpen(file *os.File) (id ID, links uint64, err error) { return identify(file.Stat()) }

// IdentifyInfo is [Identify] for a file whose info is at hand.
func IdentifyInfo(_ string, info fs.FileInfo) (id ID, links uint64, err error) {
	return identify(info, nil)
}

func identify(info fs.FileInfo, err error) (ID, uint64, error) {
	if err != nil {
		return ID{}, 0, err
	}
	stat := info.Sys().(*syscall.Stat_t)
	//nolint:unconvert // narrower on some systems
	return ID{uint64(stat.Dev), uint64(stat.Ino)}, uint64(stat.Nlink), nil
}
