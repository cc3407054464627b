package catalog

import (
	"encoding/binary"
	"iter"
	"slices"

	"github.com/plzw/plzw/lzw"
)

// Kind is that of a catalog's notes.
const Kind lzw.NoteKind = 1

const (
	maxRowText = 64 << 10 // the most bytes in a row's texts; a tar with more gets no catalog
	maxColumn  = 2 << 20  // the most bytes that a column may decode to
)

// Page is one note of a catalog. It lists all the members in a span of the original.
type Page struct {
	Offset, End int64 // the span
	Count       int64

	texts, numbers []byte // the columns, compressed
}

// ParsePage reads the head of a note, and reports whether it is that of a page. The rows are not checked yet.
func ParsePage(note lzw.Note) (_ Page, ok bool) {
	head := note.Data[:min(len(note.Data), 4*binary.MaxVarintLen64)]
	c := cursor{rest: string(head)}
	back := c.unsigned(note.Offset)
	length := c.unsigned(min(back, maxBlocks*BlockSize))
	count := c.unsigned(length / BlockSize)
	split := c.unsigned(lzw.MaxNoteSize)
	rest := note.Data[len(head)-len(c.rest):]
	if c.failed || split > int64(len(rest)) || note.Kind != Kind {
		return Page{}, false
	}
	offset := note.Offset - back
	return Page{Offset: offset, End: offset + length, Count: count, texts: rest[:split], numbers: rest[split:]}, true
}

// data returns that of the page's note, which is to stand at noteOffset.
func (p *Page) data(noteOffset int64) (head []byte) {
	for _, value := range []int64{noteOffset - p.Offset, p.End - p.Offset, p.Count, int64(len(p.texts))} {
		head = binary.AppendUvarint(head, uint64(value))
	}
	return slices.Concat(head, p.texts, p.numbers)
}

// Rows yields the rows in order, in one variable. If the page breaks a rule of the format, it yields nil last.
//
// A page may cost no more than the span that it stands for: neither its columns nor its rows' texts are longer.
func (p *Page) Rows() iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		texts, numbers := p.decode(p.texts), p.decode(p.numbers)
		f := fields{Row: Row{End: p.Offset}}
		for range p.Count {
			isValid := f.next(&texts, &numbers) && f.End > p.Offset && f.End <= p.End
			if !isValid || int64(f.textSize()) > min(f.End-f.Offset, maxRowText) {
				yield(nil)
				return
			}
			if !yield(&f.Row) {
				return
			}
		}
		if texts != (cursor{}) || numbers != (cursor{}) {
			yield(nil)
		}
	}
}

func (p *Page) decode(column []byte) cursor {
	config := lzw.ReaderConfig{MaxOutput: max(min(maxColumn, p.End-p.Offset), 1)}
	data, err := config.Decompress(nil, column)
	return cursor{rest: string(data), failed: err != nil}
}
