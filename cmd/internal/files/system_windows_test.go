package files

import (
	"io/fs"
	"syscall"
	"testing"
)

// reparsePoint has the mode and attributes that package os gives a reparse point.
type reparsePoint struct {
	fs.FileInfo
	mode       fs.FileMode
	attributes uint32
}

func (p reparsePoint) Mode() fs.FileMode { return p.mode }

func (p reparsePoint) Sys() any {
	return &syscall.Win32FileAttributeData{FileAttributes: p.attributes | syscall.FILE_ATTRIBUTE_REPARSE_POINT}
}

func TestTypeOfReparsePoints(t *testing.T) {
	for name, c := range map[string]struct {
		info reparsePoint
		want fs.FileMode
	}{
		"junction": {reparsePoint{mode: fs.ModeIrregular, attributes: syscall.FILE_ATTRIBUTE_DIRECTORY},
			fs.ModeSymlink},
		"cloud file": {reparsePoint{mode: fs.ModeIrregular}, 0},
		"cloud directory": {reparsePoint{mode: fs.ModeIrregular | fs.ModeDir,
			attributes: syscall.FILE_ATTRIBUTE_DIRECTORY}, fs.ModeDir},
		"symbolic link": {reparsePoint{mode: fs.ModeSymlink}, fs.ModeSymlink},
	} {
		if got := Type(c.info); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
