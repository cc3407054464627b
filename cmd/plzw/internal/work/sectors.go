package work

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/lzw/parity"
)

const (
	// sectorSize is how much a bad sector costs.
	sectorSize = 4096
	// cacheUnit is the most that Linux's page cache reads as one, and so fails as one.
	cacheUnit = 2 << 20
	// filler stands for what cannot be read. Zeros could pass for padding, and hide a lost stream.
	filler = 0xA5
)

// badSectors reads a regular file or a block device in spite of errors, and remembers where they were.
type badSectors struct {
	file *os.File
	size int64
	// Read keeps out of the page cache for so many more bytes, as each failure may take a disk seconds.
	uncachedBytes int

	mutex sync.Mutex
	spans []parity.Span // in order
}

// newBadSectors returns nil if a read error leaves the place in the file unknown.
func newBadSectors(file *os.File, info fs.FileInfo) *badSectors {
	var size int64
	if files.IsRegular(info) {
		size = info.Size()
	} else if files.Type(info) == fs.ModeDevice {
		size = deviceSize(file)
	}
	if size == 0 {
		return nil
	}
	return &badSectors{file: file, size: size}
}

// deviceSize returns 0 if seeking does not tell. It keeps the position, which on standard input may be any.
func deviceSize(device *os.File) int64 {
	position, err := device.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0
	}
	size, _ := device.Seek(0, io.SeekEnd)
	_, _ = device.Seek(position, io.SeekStart) // It has just been there.
	return size
}

// readSector fills p from a position to the end of its sector at most, with filler if it must.
func (b *badSectors) readSector(p []byte, position int64) (int, error) {
	length := min(int64(len(p)), sectorSize-position%sectorSize, b.size-position)
	if length <= 0 {
		return 0, io.EOF
	}
	n, err := readUncached(b.file, p[:length], position)
	if n == 0 { // Not every file system can do that.
		n, err = b.file.ReadAt(p[:length], position)
	}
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

// read is the Read of stream, which stands for b's file, and goes on after an error.
func (b *badSectors) read(stream io.Reader, p []byte) (int, error) {
	if b.uncachedBytes <= 0 {
		n, err := stream.Read(p)
		if n > 0 || err == nil || errors.Is(err, io.EOF) {
			return n, err
		}
		b.uncachedBytes = cacheUnit // The failure has left the file's position where it was.
	}
	position, err := b.file.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0, err
	}
	n, err := b.readSector(p, position)
	if err != nil {
		return 0, err
	}
	b.uncachedBytes -= n
	_, err = b.file.Seek(int64(n), io.SeekCurrent)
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
