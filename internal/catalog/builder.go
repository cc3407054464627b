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
	// Count is how many members there have been.
	Count int64

	size    int64 // of the bytes so far
	least   int64 // the size from which a tar gets a catalog
	failed  bool
	headers Headers // of the next member

	pages   []Page
	page    Page // being filled
	columns columns
}

// NewBuilder returns a Builder for what z compresses, whose settings are config.
//
// A tar of one block is listed as quickly without a catalog. But a patch always gets one, since it could not
// otherwise be listed without its base. NoTransform promises a file for readers that know no notes.
func NewBuilder(z *lzw.Writer, config lzw.WriterConfig) *Builder {
	b := &Builder{failed: config.NoTransform}
	if config.Base == nil {
		b.least = int64(z.BlockSize()) + 1
	}
	b.headers.Reset(0)
	return b
}

// Write follows the next bytes of the original. It never fails.
func (b *Builder) Write(p []byte) (int, error) {
	h, start := &b.headers, b.size
	b.size += int64(len(p))
	for !b.failed {
		next := h.start + int64(len(h.Raw))
		if next >= b.size {
			break
		}
		rest := p[next-start:]
		b.failed = h.Add(rest[:min(h.Need, len(rest))]) != nil || h.textSize() > maxRowText
		if h.Need == 0 && !b.failed {
			b.endMember()
		}
	}
	return len(p), nil
}

func (b *Builder) endMember() {
	h := &b.headers
	if h.IsMember() {
		if len(b.columns.texts)+len(b.columns.numbers) >= pageSize {
			b.endPage(h.Offset)
		}
		b.columns.append(&h.Row)
		b.page.Count++
		b.Count++
	}
	h.Reset(h.End)
}

func (b *Builder) endPage(end int64) {
	// The settings are valid, so there is no error. A search for records would find none.
	config := lzw.WriterConfig{NoTransform: true}
	b.page.texts, _ = config.Compress(nil, b.columns.texts, lzw.DefaultCompression)
	b.page.numbers, _ = config.Compress(nil, b.columns.numbers, lzw.DefaultCompression)
	b.page.End = end
	b.pages = append(b.pages, b.page)

	b.page = Page{Offset: end}
	b.columns = columns{texts: b.columns.texts[:0], numbers: b.columns.numbers[:0], last: fields{Row: Row{End: end}}}
}

// Finish writes the catalog to w, where the stream has just ended. It writes nothing if the
// bytes were no whole and well-formed tar, or too few, or if it was called before.
func (b *Builder) Finish(w io.Writer) error {
	if b.failed || b.headers.start != b.size || b.size < b.least || b.page.Count == 0 {
		return nil
	}
	b.endPage(b.size)
	for _, page := range b.pages {
		if err := lzw.WriteNote(w, Kind, page.data(b.size)); err != nil {
			return err
		}
	}
	return nil
}
