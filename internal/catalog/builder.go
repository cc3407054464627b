package catalog

import (
	"io"

	"github.com/plzw/plzw/lzw"
)

// pageSize is how many bytes of rows end a page. That is about 50,000 members, so that most
// catalogs are fetched with one call.
const pageSize = 1 << 20

// Memory is about what it takes to write or to read a page. A Builder also holds about 8 bytes for each member.
const Memory = 16 << 20

// Builder makes the catalog of the bytes that are written to it, if they are a tar.
type Builder struct {
	headers headerReader
	least   int64 // the size from which a tar gets a catalog

	count   int64
	pages   []Page
	page    Page // being filled
	columns columns
}

// NewBuilder returns a Builder for what z compresses, whose settings are config.
//
// A tar of one block is listed as quickly without a catalog. But a patch always gets one,
// since it could not otherwise be listed without its base.
func NewBuilder(z *lzw.Writer, config lzw.WriterConfig) *Builder {
	b := &Builder{least: int64(z.BlockSize()) + 1}
	if config.Base != nil {
		b.least = 1
	}
	b.headers = headerReader{found: b.add, want: BlockSize}
	b.headers.failed = config.NoTransform // which promises a file for readers that know no notes
	return b
}

// Write follows the next bytes of the original. It never fails.
func (b *Builder) Write(p []byte) (int, error) {
	b.headers.write(p)
	return len(p), nil
}

// Count returns how many members there have been.
func (b *Builder) Count() int64 { return b.count }

func (b *Builder) add(row *Row) {
	if b.columns.size() >= pageSize {
		b.endPage(row.Offset)
	}
	b.columns.append(row)
	b.page.Count++
	b.count++
}

func (b *Builder) endPage(end int64) {
	// The settings are valid, so there is no error. A search for records would find none.
	config := lzw.WriterConfig{NoTransform: true}
	b.page.texts, _ = config.Compress(nil, b.columns.texts, lzw.DefaultCompression)
	b.page.numbers, _ = config.Compress(nil, b.columns.numbers, lzw.DefaultCompression)
	b.page.End = end
	b.pages = append(b.pages, b.page)

	b.page = Page{Offset: end}
	b.columns = columns{texts: b.columns.texts[:0], numbers: b.columns.numbers[:0], last: fields{end: end}}
}

// Finish writes the catalog to w, where the stream has just ended. It writes nothing if the
// bytes were no well-formed tar, or too few.
func (b *Builder) Finish(w io.Writer) error {
	size := b.headers.offset
	if !b.headers.complete() || size < b.least || b.page.Count == 0 {
		return nil
	}
	b.endPage(size)
	for _, page := range b.pages {
		if err := lzw.WriteNote(w, Kind, page.appendTo(nil, size)); err != nil {
			return err
		}
	}
	b.pages = nil
	return nil
}
