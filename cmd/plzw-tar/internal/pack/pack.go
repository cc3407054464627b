// Package pack writes files into a tar.
package pack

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
	"github.com/plzw/plzw/cmd/plzw-tar/internal/messages"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/xattrs"
)

// packer holds the state of Write. A file's errors are reported, and its methods return only those of the output.
type packer struct {
	*options.Options
	log  *messages.Log
	tar  *tar.Writer
	self []fs.FileInfo

	device     uint64              // of the name from the command line
	firstNames map[files.ID]string // of the files that have several
	buffer     []byte
}

// Write writes a tar of the names in opts to w. It leaves out the files in self, which are the archive.
func Write(w io.Writer, opts *options.Options, self []fs.FileInfo, log *messages.Log) error {
	p := &packer{
		Options: opts, log: log, tar: tar.NewWriter(w), self: self,
		firstNames: map[files.ID]string{}, buffer: make([]byte, 256<<10),
	}
	for _, given := range opts.Names {
		if opts.Excluded.Match(given.Name) {
			continue
		}
		f := file{path: files.Resolve(given.Dir, given.Name), given: filepath.ToSlash(given.Name)}
		f.name = p.memberName(given.Name)
		info, err := os.Lstat(f.path)
		if err != nil {
			log.Fail(given.Name, err)
			continue
		}
		id, _, _ := files.IdentifyInfo(f.path, info)
		p.device = id.Device()
		if err := p.add(f, files.Type(info)); err != nil {
			return err
		}
	}
	return p.tar.Close()
}

// file is a file's name on disk, as the user would give it, and in the tar.
type file struct{ path, given, name string }

func (f file) child(name string) file {
	return file{files.Join(f.path, name), strings.TrimSuffix(f.given, "/") + "/" + name, f.name + "/" + name}
}

// memberName drops the start of a name, as far as it leads out of the directory in which it is extracted.
func (p *packer) memberName(given string) string {
	whole := filepath.ToSlash(given)
	name := whole[len(filepath.VolumeName(given)):]
	if last := strings.LastIndex("/"+name+"/", "/../"); last >= 0 {
		name = name[last+len(".."):]
	}
	name = strings.TrimLeft(name, "/")
	if dropped := whole[:len(whole)-len(name)]; dropped != "" {
		p.log.Once("removing the leading '" + dropped + "' from names")
	}
	return cmp.Or(strings.TrimRight(name, "/"), ".")
}

func (p *packer) add(f file, fileType fs.FileMode) error {
	if fileType&fs.ModeSocket != 0 {
		p.log.Note(f.given + ": is a socket, which a tar cannot hold")
		return nil
	}
	// A file that is open cannot become another between the look at it and the reading.
	var open *os.File
	var info fs.FileInfo
	var err error
	if fileType.IsRegular() || fileType.IsDir() {
		open, err = safefile.OpenRegular(f.path, strings.HasSuffix(f.path, "/"))
	}
	if open != nil {
		defer open.Close() //nolint:errcheck // It is only read.
		info, err = open.Stat()
	} else if err == nil || fileType.IsDir() {
		p.log.Fail(f.given, err) // A directory that cannot be read is still a member.
		info, err = os.Lstat(f.path)
	}
	if err != nil {
		p.log.Fail(f.given, err)
		return nil
	}
	if slices.ContainsFunc(p.self, func(self fs.FileInfo) bool { return os.SameFile(self, info) }) {
		p.log.Once("the archive is left out of itself")
		return nil
	}
	header, err := p.header(f, info, open)
	if err != nil {
		p.log.Fail(f.given, err)
		return nil
	}
	p.log.Member(header.Name)
	switch err := p.tar.WriteHeader(header); {
	case err != nil:
		return err
	case header.Typeflag == tar.TypeReg:
		return p.copyContents(f, open, info)
	case header.Typeflag == tar.TypeDir && open != nil:
		return p.addChildren(f, open, info)
	}
	return nil
}

func (p *packer) header(f file, info fs.FileInfo, open *os.File) (_ *tar.Header, err error) {
	var link string
	if info.Mode()&fs.ModeSymlink != 0 {
		if link, err = os.Readlink(f.path); err != nil {
			return nil, err
		}
	}
	header, err := tar.FileInfoHeader(info, filepath.ToSlash(link))
	if err != nil {
		return nil, err
	} else if header.Typeflag == tar.TypeReg && open == nil {
		return nil, errChanged
	}
	// Reading a file changes its other times, and the same tree must give the same bytes.
	header.Name, header.Format = f.name, tar.FormatPAX
	header.AccessTime, header.ChangeTime = time.Time{}, time.Time{}
	if p.NumericOwner {
		header.Uname, header.Gname = "", ""
	}
	if info.IsDir() {
		header.Name += "/"
	} else if id, links, err := files.IdentifyInfo(f.path, info); err == nil && links > 1 {
		if first, seen := p.firstNames[id]; seen {
			header.Typeflag, header.Linkname = tar.TypeLink, first
			header.Size = 0
		} else {
			p.firstNames[id] = f.name
		}
	}
	header.PAXRecords = map[string]string{}
	if p.Xattrs && open != nil && header.Typeflag != tar.TypeLink {
		p.log.Fail(f.given, xattrs.Store(open, header))
	}
	// pax holds UTF-8, and must mark other bytes, at which GNU tar warns. GNU's format takes any.
	if !utf8.ValidString(header.Name) || !utf8.ValidString(header.Linkname) {
		header.PAXRecords["hdrcharset"] = "BINARY"
	}
	return header, nil
}

var errChanged = errors.New("changed while it was read")

// copyContents writes just as many bytes as the header has promised, whatever happens to the file.
func (p *packer) copyContents(f file, open *os.File, before fs.FileInfo) error {
	var readErr error
	for rest := before.Size(); rest > 0; {
		part, n := p.buffer[:min(rest, int64(len(p.buffer)))], 0
		if readErr == nil {
			n, readErr = io.ReadFull(open, part)
			if errors.Is(readErr, io.EOF) || errors.Is(readErr, io.ErrUnexpectedEOF) {
				readErr = errChanged
			}
			if readErr != nil {
				p.log.Fail(f.given, fmt.Errorf("%w; its last %d bytes are stored as zeros",
					messages.Cause(readErr), rest-int64(n)))
			}
		}
		clear(part[n:])
		if _, err := p.tar.Write(part); err != nil {
			return err
		}
		p.log.Advance(int64(len(part)))
		rest -= int64(len(part))
	}
	after, err := open.Stat()
	if readErr == nil && err == nil && (after.Size() != before.Size() || !after.ModTime().Equal(before.ModTime())) {
		p.log.Fail(f.given, errChanged)
	}
	return nil
}

func (p *packer) addChildren(dir file, open *os.File, info fs.FileInfo) error {
	id, _, _ := files.IdentifyInfo(dir.path, info)
	if p.NoRecursion || p.OneFileSystem && id.Device() != p.device {
		return nil
	}
	entries, err := open.ReadDir(-1)
	p.log.Fail(dir.given, err)
	_ = open.Close() // A deep tree would otherwise hold many open.
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	for _, entry := range entries {
		child := dir.child(entry.Name())
		if p.Excluded.Match(child.given) {
			continue
		}
		if err := p.add(child, entry.Type()); err != nil {
			return err
		}
	}
	return nil
}
