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
	"github.com/plzw/plzw/cmd/plzw-tar/internal/messages"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/pack"
	"github.com/plzw/plzw/lzw/archive"
	"github.com/plzw/plzw/lzw/parity"
)

// create writes the archive. A regular file appears, or replaces the old one, only when it is whole.
func create(opts *options.Options, log *messages.Log) error {
	if opts.Archive == options.Standard {
		return createIn(os.Stdout, opts, log)
	}
	old, err := os.Stat(opts.Archive)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		file, err := safefile.Create(opts.Archive, 0o666, false)
		if err != nil {
			return err
		}
		return createFile(file, nil, opts, log)
	case err != nil:
		return err
	case opts.IsBase(opts.Archive):
		return errors.New("is the base of the patch, so it is not replaced")
	case !files.IsRegular(old) || files.NamesDescriptor(opts.Archive):
		device, err := os.OpenFile(opts.Archive, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return createIn(device, opts, log)
	}
	target, err := filepath.EvalSymlinks(opts.Archive)
	if err != nil {
		return err
	}
	file, err := safefile.CreateLike(target, old.Mode(), false)
	if err != nil {
		return err
	}
	return createFile(file, old, opts, log)
}

func createIn(device *os.File, opts *options.Options, log *messages.Log) error {
	if files.IsTerminal(device) {
		return errors.New("will not write an archive to a terminal; name a file with -f")
	}
	self, _ := device.Stat() // A write will report what is wrong with it.
	err := compress(device, opts, []fs.FileInfo{self}, log)
	return files.Error(label(opts), cmp.Or(err, device.Close()))
}

// createFile fills a new file, and lets it replace the old one, if there is one.
func createFile(file *safefile.File, old fs.FileInfo, opts *options.Options, log *messages.Log) error {
	defer file.Discard()
	open, _ := file.Temporary()
	self, err := open.Stat()
	if err == nil {
		err = compress(file, opts, []fs.FileInfo{self, old}, log)
	}
	if err == nil && old != nil {
		err = file.Sync() // A crash must not lose both.
	}
	if err != nil {
		return err
	}
	return file.Commit(true)
}

func compress(w io.Writer, opts *options.Options, self []fs.FileInfo, log *messages.Log) (err error) {
	var layers []io.WriteCloser // from the file inward
	if opts.Parity > 0 {
		protected, err := parity.NewWriter(w, opts.Parity)
		if err != nil {
			return err
		}
		w, layers = protected, append(layers, protected)
	}
	var stream io.WriteCloser
	config, err := opts.PatchConfig(opts.Threads, nil)
	if err != nil {
		return err
	}
	if opts.NoCatalog {
		stream, err = config.NewWriterLevel(w, opts.Level)
	} else {
		stream, err = archive.NewWriterWith(w, config, opts.Level)
	}
	if err != nil {
		return err
	}
	startProgress(opts, log, 0)
	err = pack.Write(stream, opts, self, log)
	for _, layer := range append([]io.WriteCloser{stream}, layers...) {
		if err == nil { // Otherwise Close would make a part look like the whole.
			err = layer.Close()
		}
	}
	return err
}
