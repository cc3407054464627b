package work

import (
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/plzw/plzw/lzw/parity"
)

const (
	// sectorSize is how much a bad sector costs through a system's page cache.
	sectorSize = 4096
	// filler stands for what cannot be read. Zeros could pass for padding, and hide a lost stream.
	filler = 0xA5
)

// badSectors reads a regular file in spite of errors, and remembers where they were.
type badSectors struct {
	file io.ReaderAt
	size int64

	mutex sync.Mutex
	spans []parity.Span // in order
}

// readSector fills p from a position to the end of its sector at most, with filler if it must.
func (b *badSectors) readSector(p []byte, position int64) (int, error) {
	length := min(int64(len(p)), sectorSize-position%sectorSize, b.size-position)
	if length <= 0 {
		return 0, io.EOF
	}
	n, err := b.file.ReadAt(p[:length], position)
	if n > 0 {
		return n, nil
	} else if errors.Is(err, io.EOF) {
		return 0, io.EOF
	}
	for i := range length {
		p[i] = filler
	}
	b.note(position, length)
	return int(length), nil
}

func (b *badSectors) note(position, length int64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	// A repair reads the file more than once, so this need not come last, nor be new.
	i, _ := slices.BinarySearchFunc(b.spans, position, func(s parity.Span, position int64) int {
		return int(min(max(s.Position+s.Length-position, -1), 1))
	})
	if i < len(b.spans) && b.spans[i].Position <= position {
		b.spans[i].Length = max(b.spans[i].Length, position+length-b.spans[i].Position)
	} else {
		b.spans = slices.Insert(b.spans, i, parity.Span{Position: position, Length: length})
	}
}

// unreadable returns the parts of the input that filler has stood for.
func (in *input) unreadable() []parity.Span {
	if in.sectors == nil {
		return nil
	}
	in.sectors.mutex.Lock()
	defer in.sectors.mutex.Unlock()
	return slices.Clone(in.sectors.spans)
}

// readPastError goes on after a failed Read, which has left the file's position where it was.
func (in *input) readPastError(p []byte, failure error) (int, error) {
	position, err := in.file.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0, failure
	}
	n, err := in.sectors.readSector(p, position)
	if _, seekErr := in.file.Seek(int64(n), io.SeekCurrent); seekErr != nil {
		return 0, failure
	}
	return n, err
}

// readAtPastErrors fills p sector by sector, after a failed ReadAt.
func (in *input) readAtPastErrors(p []byte, position int64) (n int, err error) {
	for n < len(p) && err == nil {
		var read int
		read, err = in.sectors.readSector(p[n:], position+int64(n))
		n += read
	}
	return n, err
}
