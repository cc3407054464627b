package unpack

import (
	"archive/tar"
	"io/fs"
	"os"
)

func umask() fs.FileMode { return 0 }

// chmod goes by the name, since a directory is not open for writing.
func chmod(parent *dir, name string, _ *os.File, mode fs.FileMode) error {
	return parent.Chmod(name, mode)
}

// setModTime leaves a link as it is, since Chtimes would follow it.
func setModTime(parent *dir, name string, header *tar.Header) error {
	if header.Typeflag == tar.TypeSymlink {
		return nil
	}
	return parent.Chtimes(name, header.ModTime, header.ModTime)
}
