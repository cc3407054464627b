package members

import (
	"archive/tar"
	"bytes"
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/plzw/plzw/internal/catalog"
)

// archive/tar reads sparse files, but tells neither where their holes are nor how many bytes they take.

func isSparse(header *tar.Header) bool {
	for key := range header.PAXRecords {
		if strings.HasPrefix(key, "GNU.sparse.") {
			return true
		}
	}
	return header.Typeflag == tar.TypeGNUSparse
}

// storedSize returns how many bytes of data and padding follow a member's headers. It lets archive/tar
// skip them in a tar that has only zeros there, and sees where that finds its end.
func storedSize(headers []byte) int64 {
	const endMarker = 2 * catalog.BlockSize
	padded := io.NewSectionReader(zeroPadded(headers), 0, 2*maxSize)
	reader := tar.NewReader(padded)
	_, _ = reader.Next()                        // It has read these headers before.
	if _, err := reader.Next(); err != io.EOF { //nolint:errorlint // It is never wrapped.
		return -1
	}
	end, _ := padded.Seek(0, io.SeekCurrent)
	return end - endMarker - int64(len(headers))
}

// zeroPadded is bytes with endless zeros after them.
type zeroPadded []byte

func (z zeroPadded) ReadAt(p []byte, offset int64) (int, error) {
	n := copy(p, z[min(offset, int64(len(z))):])
	clear(p[n:])
	return len(p), nil
}

// sparseFile reads a sparse member. To go back, it must start again.
type sparseFile struct {
	headers []byte
	stored  *io.SectionReader

	mutex  sync.Mutex
	reader *tar.Reader // nil before the first read, and after an error
	offset int64
}

func (f *sparseFile) ReadAt(p []byte, offset int64) (n int, err error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	reader := f.reader
	if reader == nil || offset < f.offset {
		stored := io.NewSectionReader(uncut{f.stored}, 0, f.stored.Size())
		reader, f.offset = tar.NewReader(io.MultiReader(bytes.NewReader(f.headers), stored)), 0
		if _, err := reader.Next(); err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return 0, err
		}
	}
	_, err = io.CopyN(io.Discard, reader, offset-f.offset)
	for n < len(p) && err == nil {
		var more int
		more, err = reader.Read(p[n:])
		n += more
	}
	f.reader, f.offset = reader, offset+int64(n)
	if err != nil {
		f.reader = nil
	}
	return n, err
}
