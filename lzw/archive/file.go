package archive

import (
	"errors"
	"io"
	"io/fs"
	"path"

	"github.com/plzw/plzw/internal/catalog"
)

// file is an open member.
type file struct {
	*io.SectionReader
	info fs.FileInfo
}

func (f *file) Stat() (fs.FileInfo, error) { return f.info, nil }
func (f *file) Close() error               { return nil }

// dir is an open directory.
type dir struct {
	info fs.FileInfo
	tree *tree
	path string
	rest []catalog.Packed // the rows that ReadDir has not come to
}

func (d *dir) Stat() (fs.FileInfo, error) { return d.info, nil }
func (d *dir) Close() error               { return nil }

func (d *dir) Read([]byte) (int, error) {
	return 0, &fs.PathError{Op: "read", Path: d.path, Err: errors.New("is a directory")}
}

// ReadDir implements [fs.ReadDirFile]. It leaves out a hard link to nothing.
func (d *dir) ReadDir(count int) (entries []fs.DirEntry, _ error) {
	for len(d.rest) > 0 && (count <= 0 || len(entries) < count) {
		name := path.Join(d.path, d.rest[0].Name())
		d.rest = d.rest[len(d.tree.named(name)):]
		if found, exists := d.tree.find(name, nil); exists {
			entries = append(entries, fs.FileInfoToDirEntry(found.info(name)))
		}
	}
	if count > 0 && len(entries) == 0 {
		return nil, io.EOF
	}
	return entries, nil
}
