// Package members finds the members of a tar: by its catalog where that is sound, and elsewhere by its
// headers. A catalog is only a quicker way to the headers, so a member is used only once its own has been read.
package members

import (
	"archive/tar"
	"bytes"
	"errors"
	"io"
	"sync"

	"github.com/plzw/plzw/internal/catalog"
)

// Member is a file, directory or link in a tar. Until its real headers have been read, it has only a Row.
type Member struct {
	catalog.Headers
	original io.ReaderAt
	refuted  bool // Verify has found another header
}

// ErrRefuted means that the catalog describes a member otherwise than its header does.
var ErrRefuted = errors.New("the catalog does not match the tar's headers")

// Read reads the headers that start at offset. It reads each byte once, and in order, as a pipe needs.
// The error is io.EOF only if the original ends there.
func Read(original io.ReaderAt, offset int64) (m Member, err error) {
	m.original = uncut{original}
	m.Reset(offset)
	for from := original; m.Need > 0 && err == nil; from = m.original {
		data := make([]byte, m.Need)
		_, err = io.ReadFull(io.NewSectionReader(from, offset+int64(len(m.Raw)), int64(m.Need)), data)
		if err == nil {
			err = m.Add(data)
		}
	}
	return m, err
}

// Verify reads the member's real headers, unless that has been done.
// After [ErrRefuted], [Archive.All] goes back, and yields the members that are really there.
func (m *Member) Verify() error {
	if m.Raw != nil {
		return nil
	}
	found, err := Read(uncut{m.original}, m.Offset)
	m.refuted = errors.Is(err, catalog.ErrHeader) || err == nil && (found.Row != m.Row || !found.IsMember())
	if m.refuted {
		return ErrRefuted
	} else if err == nil {
		*m = found
	}
	return err
}

// Contents returns the data of a member whose headers have been read.
func (m *Member) Contents() *io.SectionReader {
	if m.Sparse {
		return io.NewSectionReader(&sparseFile{member: *m}, 0, m.Size)
	}
	return io.NewSectionReader(m.stored(), 0, m.Size)
}

// stored returns what follows the headers.
func (m *Member) stored() *io.SectionReader {
	start := m.Offset + int64(len(m.Raw))
	return io.NewSectionReader(m.original, start, m.End-start)
}

// TarReader gives the member to archive/tar, for its whole header and the holes of a sparse file.
func (m *Member) TarReader() (*tar.Reader, *tar.Header, error) {
	reader := tar.NewReader(io.MultiReader(bytes.NewReader(m.Raw), m.stored()))
	header, err := reader.Next()
	if errors.Is(err, tar.ErrInsecurePath) {
		err = nil
	}
	return reader, header, err
}

// uncut is for bytes that must be there.
type uncut struct{ io.ReaderAt }

func (u uncut) ReadAt(p []byte, offset int64) (int, error) {
	n, err := u.ReaderAt.ReadAt(p, offset)
	if n == len(p) {
		return n, nil
	} else if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// sparseFile reads a sparse member. archive/tar does not tell where the holes are, so to go back, it starts again.
type sparseFile struct {
	member Member
	mutex  sync.Mutex
	reader *tar.Reader // nil before the first read, and after an error
	offset int64
}

func (f *sparseFile) ReadAt(p []byte, offset int64) (n int, err error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.reader == nil || offset < f.offset {
		f.offset = 0
		f.reader, _, err = f.member.TarReader()
	}
	if err == nil {
		_, err = io.CopyN(io.Discard, f.reader, offset-f.offset)
	}
	if err == nil {
		n, err = io.ReadFull(f.reader, p)
	}
	f.offset = offset + int64(n)
	if err != nil {
		f.reader = nil
	}
	if errors.Is(err, io.EOF) { // The caller asks for no more than the size.
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
