// Package members finds the members of a tar: by its catalog where that is sound, and elsewhere by its
// headers. A catalog is only a quicker way to the headers, so a member is used only once its own has been read.
package members

import (
	"archive/tar"
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"
	"strings"
	"time"

	"github.com/plzw/plzw/internal/catalog"
)

// Member is a file, directory or link in a tar.
type Member struct {
	catalog.Row
	// Header is nil until the real one has been read.
	Header *tar.Header

	original      io.ReaderAt
	dataOffset    int64
	sparseHeaders []byte // all the headers of a sparse file, in which archive/tar finds its holes
	refuted       bool   // Verify has found another header
}

// ErrRefuted means that the catalog describes a member otherwise than its header does.
var ErrRefuted = errors.New("the catalog does not match the tar's headers")

// errNoMember is the error of Read for a zero block or a global pax header, after which the tar goes on.
var errNoMember = errors.New("no member")

// Read reads the member whose headers start at offset. It reads each byte once, and in order, as a pipe needs.
// Even with an error, End tells how far it got.
func Read(original io.ReaderAt, offset int64) (Member, error) {
	m := Member{original: original}
	m.End = offset + catalog.BlockSize
	rest := io.NewSectionReader(original, offset, math.MaxInt64-offset)
	var first [catalog.BlockSize]byte
	if _, err := io.ReadFull(rest, first[:]); err != nil {
		return m, err
	}
	if first == [catalog.BlockSize]byte{} {
		return m, errNoMember
	}
	later := recorder{from: rest}
	header, err := tar.NewReader(io.MultiReader(bytes.NewReader(first[:]), &later)).Next()
	m.End += catalog.Blocks(later.count) * catalog.BlockSize
	switch {
	case err == io.EOF: //nolint:errorlint // It is never wrapped.
		return m, io.ErrUnexpectedEOF
	case err != nil && !errors.Is(err, tar.ErrInsecurePath):
		return m, err
	case header.Typeflag == tar.TypeXGlobalHeader:
		return m, errNoMember
	case header.Size > maxSize:
		return m, tar.ErrHeader
	}
	m.Header, m.dataOffset = header, m.End
	stored := header.Size
	if isSparse(header) {
		m.sparseHeaders = append(first[:], later.data...)
		stored = storedSize(m.sparseHeaders)
	} else if !catalog.HasData(header.Typeflag) {
		stored = 0
	}
	if stored < 0 || stored > maxSize || strings.Contains(header.Name, "\x00") {
		return m, tar.ErrHeader
	}
	m.Row = catalog.Row{
		Name: header.Name, Link: header.Linkname, User: header.Uname, Group: header.Gname,
		Type: header.Typeflag, Size: max(header.Size, 0), Mode: header.Mode,
		UID: int64(header.Uid), GID: int64(header.Gid),
		Seconds: header.ModTime.Unix(), Nanos: int64(header.ModTime.Nanosecond()),
		Major: header.Devmajor, Minor: header.Devminor,
		Offset: offset, End: m.dataOffset + catalog.Blocks(stored)*catalog.BlockSize,
	}
	return m, nil
}

const (
	// maxSize is far above any file's, and keeps offsets from overflowing.
	maxSize = 1 << 58
	// maxHeaders is the most bytes in a member's headers. archive/tar limits only each one of them.
	maxHeaders = 8 << 20
)

// recorder keeps what is read through it.
type recorder struct {
	from  io.Reader
	data  []byte
	count int64
}

func (r *recorder) Read(p []byte) (int, error) {
	if r.count > maxHeaders {
		return 0, tar.ErrFieldTooLong
	}
	n, err := r.from.Read(p)
	r.data = append(r.data, p[:n]...)
	r.count += int64(n)
	return n, err
}

// Verify reads the member's real header, unless that has been done.
// After [ErrRefuted], [Archive.All] goes back, and yields the members that are really there.
func (m *Member) Verify() error {
	if m.Header != nil {
		return nil
	}
	found, err := Read(m.original, m.Offset)
	m.refuted = isMalformed(err) || errors.Is(err, errNoMember) || err == nil && found.Row != m.Row
	if m.refuted {
		return ErrRefuted
	} else if err == nil {
		*m = found
	}
	return err
}

func isMalformed(err error) bool {
	return errors.Is(err, tar.ErrHeader) || errors.Is(err, tar.ErrFieldTooLong)
}

// Data returns the contents of a member whose header has been read.
func (m *Member) Data() io.ReaderAt {
	stored := io.NewSectionReader(m.original, m.dataOffset, m.End-m.dataOffset)
	if m.sparseHeaders != nil {
		return &sparseFile{headers: m.sparseHeaders, stored: stored}
	}
	return io.NewSectionReader(uncut{stored}, 0, m.Size)
}

// uncut is for bytes that must be there.
type uncut struct{ io.ReaderAt }

func (u uncut) ReadAt(p []byte, offset int64) (int, error) {
	n, err := u.ReaderAt.ReadAt(p, offset)
	if n == len(p) {
		return n, nil
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return n, cmp.Or(err, io.ErrUnexpectedEOF)
}

// HeaderOf returns as much of a header as a row has.
func HeaderOf(row *catalog.Row) *tar.Header {
	return &tar.Header{
		Name: row.Name, Linkname: row.Link, Uname: row.User, Gname: row.Group,
		Typeflag: row.Type, Size: row.Size, Mode: row.Mode, Uid: int(row.UID), Gid: int(row.GID),
		ModTime: time.Unix(row.Seconds, row.Nanos), Devmajor: row.Major, Devminor: row.Minor,
	}
}

// The types of GNU tar that archive/tar has no names for.
const (
	typeDumpDir = 'D' // a directory in an incremental archive
	// TypeLabel is that of the name which -V gives to an archive.
	TypeLabel = 'V'
)

// TypeOf returns a member's type, with the rare ones as the common one that they stand for.
// As POSIX asks, an unknown type is a regular file.
func TypeOf(row *catalog.Row) byte {
	switch {
	case !catalog.HasData(row.Type) || row.Type == TypeLabel:
		return row.Type
	case row.Type == typeDumpDir || strings.HasSuffix(row.Name, "/"):
		return tar.TypeDir
	}
	return tar.TypeReg
}
