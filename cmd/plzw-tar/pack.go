package main

import (
	"archive/tar"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/safefile"
)

// bufferSize is how much of a file is read or written at a time.
const bufferSize = 256 << 10

// packer writes files into a tar. A file's errors are reported, and its methods return only those of the output.
type packer struct {
	*command
	tar        *tar.Writer
	self       []fs.FileInfo
	firstNames map[files.ID]string // of the files that have several
	buffer     []byte
	hasMembers bool
}

// pack writes a tar of the names to w. It leaves out the files in self, which are the archive.
func (c *command) pack(w io.Writer, self []fs.FileInfo) error {
	p := &packer{c, tar.NewWriter(w), self, map[files.ID]string{}, make([]byte, bufferSize), false}
	for _, given := range c.Names {
		f := file{path: files.Resolve(given.Dir, given.Name), given: filepath.ToSlash(given.Name)}
		f.name = p.memberName(f.given)
		if info, err := os.Lstat(f.path); err != nil {
			c.fail(given.Name, err)
		} else if err := p.add(f, files.Type(info)); err != nil {
			return err
		}
	}
	if c.failed.Load() && !p.hasMembers { // A mistyped name must not cost the last archive.
		return errors.New("is not written, since nothing could be archived")
	}
	return p.tar.Close()
}

// file is a file's name on disk, as the user would give it, and in the tar.
type file struct {
	path, given, name string
	parent            *files.ID // nil for a name from the command line
}

// memberName drops the start of a name, as far as it leads out of the directory in which it is extracted.
func (p *packer) memberName(given string) string {
	name := given[len(filepath.VolumeName(given)):]
	if last := strings.LastIndex("/"+name+"/", "/../"); last >= 0 {
		name = name[last+len(".."):]
	}
	name = strings.TrimLeft(name, "/")
	if dropped := strings.TrimSuffix(given, name); dropped != "" {
		p.noteOnce("removing the leading '" + dropped + "' from names")
	}
	return cmp.Or(strings.TrimRight(name, "/"), ".")
}

func (p *packer) add(f file, fileType fs.FileMode) (err error) {
	if p.Excluded.Match(f.given) {
		return nil
	} else if fileType&fs.ModeSocket != 0 {
		p.note(f.given + ": is a socket, which a tar cannot hold")
		return nil
	}
	// A file that is open cannot become another between the look at it and the reading.
	var open *os.File
	var info fs.FileInfo
	if fileType.IsRegular() || fileType.IsDir() {
		open, err = safefile.OpenRegular(f.path, strings.HasSuffix(f.path, "/"))
	}
	if open != nil {
		defer open.Close() //nolint:errcheck // It is only read.
		info, err = open.Stat()
	} else if err == nil || fileType.IsDir() {
		p.fail(f.given, err) // A directory that cannot be read is still a member.
		info, err = os.Lstat(f.path)
	}
	if slices.ContainsFunc(p.self, func(self fs.FileInfo) bool { return os.SameFile(self, info) }) {
		p.noteOnce("the archive is left out of itself")
		return nil
	}
	var header *tar.Header
	if err == nil {
		header, err = p.header(f, info, open)
	}
	if err != nil {
		p.fail(f.given, err)
		return nil
	}
	p.announce(header.Name)
	p.hasMembers = true
	switch err := p.tar.WriteHeader(header); {
	case err != nil:
		return err
	case header.Typeflag == tar.TypeReg:
		return p.copyContents(f, open, info)
	case header.Typeflag == tar.TypeDir && open != nil && !p.NoRecursion:
		return p.addChildren(f, open, info)
	}
	return nil
}

var errChanged = errors.New("changed while it was read")

func (p *packer) header(f file, info fs.FileInfo, open *os.File) (*tar.Header, error) {
	header, err := tar.FileInfoHeader(info, "")
	switch {
	case err != nil:
		return nil, err
	case header.Typeflag == tar.TypeReg && open == nil:
		return nil, errChanged
	case header.Typeflag == tar.TypeSymlink:
		header.Linkname, err = os.Readlink(f.path)
		header.Linkname = filepath.ToSlash(header.Linkname)
	}
	header.Name, header.Format = f.name, tar.FormatPAX
	header.PAXRecords = map[string]string{}
	// Reading a file changes its other times, and the same tree must give the same bytes.
	header.AccessTime, header.ChangeTime = time.Time{}, time.Time{}
	if p.NumericOwner {
		header.Uname, header.Gname = "", ""
	}
	id, links, _ := files.IdentifyInfo(f.path, info) // Without that, it is stored each time.
	switch first, seen := p.firstNames[id]; {
	case info.IsDir():
		header.Name += "/"
	case seen:
		header.Typeflag, header.Linkname = tar.TypeLink, first
		header.Size = 0
	case links > 1:
		p.firstNames[id] = f.name
	}
	if p.Xattrs && open != nil && header.Typeflag != tar.TypeLink {
		p.fail(f.given, storeXattrs(open, header.PAXRecords))
	}
	if !utf8.ValidString(header.Name) || !utf8.ValidString(header.Linkname) {
		header.PAXRecords["hdrcharset"] = "BINARY" // POSIX asks for that, and bsdtar fails without it.
	}
	return header, err
}

// copyContents writes just as many bytes as the header has promised, whatever happens to the file.
func (p *packer) copyContents(f file, open *os.File, before fs.FileInfo) error {
	var readErr error
	unread := before.Size()
	for rest := before.Size(); rest > 0; rest -= bufferSize {
		part, n := p.buffer[:min(rest, bufferSize)], 0
		if readErr == nil {
			n, readErr = io.ReadFull(open, part)
			unread -= int64(n)
		}
		clear(part[n:])
		if _, err := p.tar.Write(part); err != nil {
			return err
		}
		p.Advance(int64(len(part)))
	}
	if errors.Is(readErr, io.EOF) || errors.Is(readErr, io.ErrUnexpectedEOF) {
		readErr = errChanged
	}
	after, err := open.Stat()
	if readErr != nil {
		p.fail(f.given, fmt.Errorf("%w; its last %d bytes are stored as zeros", cause(readErr), unread))
	} else if err != nil || after.Size() != before.Size() || !after.ModTime().Equal(before.ModTime()) {
		p.fail(f.given, errChanged)
	}
	return nil
}

func (p *packer) addChildren(dir file, open *os.File, info fs.FileInfo) error {
	id, _, _ := files.IdentifyInfo(dir.path, info)
	if p.OneFileSystem && dir.parent != nil && id.Device() != dir.parent.Device() {
		return nil
	}
	entries, err := open.ReadDir(-1)
	p.fail(dir.given, err)
	_ = open.Close() // A deep tree would otherwise hold many open.
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	for _, entry := range entries {
		name := entry.Name()
		given := strings.TrimSuffix(dir.given, "/") + "/" + name
		child := file{files.Join(dir.path, name), given, dir.name + "/" + name, &id}
		if err := p.add(child, entry.Type()); err != nil {
			return err
		}
	}
	return nil
}
