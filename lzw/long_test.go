package lzw_test

import (
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/plzw/plzw/lzw"
)

// stampedPages is an endless file of zeros in which each page begins with its
// own offset, so that no two are alike.
type stampedPages struct{}

func (stampedPages) ReadAt(p []byte, offset int64) (int, error) {
	var page [4 * kib]byte
	for n := 0; n < len(p); {
		at := offset + int64(n)
		within := at % int64(len(page))
		binary.LittleEndian.PutUint64(page[:], uint64(at-within))
		n += copy(p[n:], page[within:])
	}
	return len(p), nil
}

// pageChecker is a writer that expects stampedPages.
type pageChecker struct {
	t      *testing.T
	offset int64
	want   []byte
}

func (c *pageChecker) Write(p []byte) (int, error) {
	c.want = append(c.want[:0], make([]byte, len(p))...)
	must(stampedPages{}.ReadAt(c.want, c.offset))
	if !bytes.Equal(p, c.want) {
		c.t.Fatalf("wrong bytes after offset %d", c.offset)
	}
	c.offset += int64(len(p))
	return len(p), nil
}

func TestAbove4GiB(t *testing.T) {
	t.Parallel()
	if os.Getenv("PLZW_LONG") != "1" {
		t.Skip("PLZW_LONG is not 1")
	}
	const size = 4<<30 + 50<<20 + 123
	// Stored blocks take the compressed positions above 4 GiB too.
	for name, level := range map[string]int{"stored": lzw.NoCompression, "compressed": lzw.BestSpeed} {
		t.Run(name, func(t *testing.T) {
			disk := must(os.Create(filepath.Join(t.TempDir(), "long.plzw")))
			defer func() { succeed(t, disk.Close()) }()
			w := must(lzw.WriterConfig{Threads: lzw.AllCores}.NewWriterLevel(disk, level))
			must(w.ReadFrom(io.NewSectionReader(stampedPages{}, 0, size)))
			succeed(t, w.Close())
			packedSize := must(disk.Seek(0, io.SeekCurrent))
			open := func() io.Reader { return io.NewSectionReader(disk, 0, packedSize) }

			read := must(newReader(t, lzw.ReaderConfig{Threads: lzw.AllCores}, open()).WriteTo(&pageChecker{t: t}))
			blocks := must(listBlocks(open()))
			last := blocks[len(blocks)-1]
			z := must(lzw.NewReaderAt(disk, packedSize))
			if listed := last.Offset + int64(last.Size); read != size || listed != size || z.Size() != size {
				t.Errorf("%d bytes read, %d listed and %d indexed, want %d", read, listed, z.Size(), int64(size))
			}
			if after := packedSize - last.CompressedOffset - int64(last.CompressedSize); after <= 0 || after > 9*kib {
				t.Errorf("the last block is %+v in %d bytes", last, packedSize)
			}
			for _, offset := range []int64{0, 2<<30 - 5000, 4<<30 - 5000, size - 10000} {
				must(io.CopyN(&pageChecker{t: t, offset: offset}, io.NewSectionReader(z, offset, 10000), 10000))
			}
		})
	}
}
