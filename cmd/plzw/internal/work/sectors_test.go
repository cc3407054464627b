package work

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

// blockDevice describes one as the system does: without its size.
type blockDevice struct{ fs.FileInfo }

func (blockDevice) Mode() fs.FileMode { return fs.ModeDevice }
func (blockDevice) Size() int64       { return 0 }
func (blockDevice) Sys() any          { return nil }

func TestBadSectorsOfABlockDevice(t *testing.T) {
	const size, start = 3*sectorSize + 512, 100
	// A file that is open only for writing fails each read through its descriptor.
	file, err := os.OpenFile(filepath.Join(t.TempDir(), "disk"), os.O_WRONLY|os.O_CREATE, 0o600)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	if _, err := file.Write(make([]byte, size)); err != nil {
		t.Fatal(err)
	}
	if _, err := file.Seek(start, io.SeekStart); err != nil {
		t.Fatal(err)
	}
	in := &input{file: file, reader: file, info: blockDevice{}, advance: func(int64) {}}
	in.sectors = newBadSectors(file, in.info)
	if got, err := io.ReadAll(in); len(got) != size-start || err != nil {
		t.Errorf("got %d bytes and %v, want %d", len(got), err, size-start)
	}
}
