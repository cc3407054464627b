package main

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/lzw/archive"
	"github.com/plzw/plzw/lzw/parity"
)

// create writes the archive. A regular file appears, or replaces the old one, only when it is whole.
func (c *command) create() error {
	if c.Archive == options.Standard {
		return c.createIn(os.Stdout)
	}
	var file *safefile.File
	old, err := os.Stat(c.Archive)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		file, err = safefile.Create(c.Archive, 0o666, false)
	case err != nil:
	case c.IsBase(c.Archive) || c.IsDictionary(c.Archive):
		err = errors.New("is needed to read the new archive, so it is not replaced")
	case !files.IsRegular(old) || files.NamesDescriptor(c.Archive):
		device, err := os.OpenFile(c.Archive, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return c.createIn(device)
	default:
		target, _ := filepath.EvalSymlinks(c.Archive) // Stat has followed them.
		file, err = safefile.CreateLike(cmp.Or(target, c.Archive), old.Mode(), false)
	}
	if err != nil {
		return err
	}
	defer file.Discard()
	open, _ := file.Temporary()
	self, _ := open.Stat() // A write will report what is wrong with it.
	if err := c.compress(file, self, old); err != nil {
		return err
	}
	if old != nil {
		if err := file.Sync(); err != nil { // A crash must not lose both.
			return err
		}
	}
	return file.Commit(true)
}

func (c *command) createIn(device *os.File) error {
	if files.IsTerminal(device) {
		return errors.New("will not write an archive to a terminal; name a file with -f")
	}
	self, _ := device.Stat() // A write will report what is wrong with it.
	return cmp.Or(c.compress(device, self), device.Close())
}

// compress writes the archive to w, and leaves the files in self out of it.
func (c *command) compress(w io.Writer, self ...fs.FileInfo) (err error) {
	config, err := c.PatchConfig(c.Threads, nil)
	if err != nil {
		return err
	}
	var protected, stream io.WriteCloser
	if c.Parity > 0 {
		protected, _ = parity.NewWriter(w, c.Parity) // The options were checked.
		w = protected
	}
	if c.NoCatalog {
		stream, err = config.NewWriterLevel(w, c.Level)
	} else {
		stream, err = archive.NewWriterWith(w, config, c.Level)
	}
	if err != nil {
		return err
	}
	c.startProgress(0)
	if err := c.pack(stream, self); err != nil {
		return err // Close would make a part look like the whole.
	}
	if err := stream.Close(); err != nil || protected == nil {
		return err
	}
	return protected.Close()
}
