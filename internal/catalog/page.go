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
	// maxRowText is the most bytes in a row's texts. A tar with more gets no catalog.
	maxRowText = 64 << 10
	// maxColumn is the most bytes that a column may decode to.
	maxColumn = 2 << 20
)

// Page is one note of a catalog. It lists all the members in a span of the original.
type Page struct {
	Offset, End int64 // the span
	Count       int64

	texts, numbers []byte // the columns, compressed
}

// ParsePage reads the head of a note. The rows are not checked yet.
func ParsePage(note lzw.Note) (Page, error) {
	c := cursor{rest: note.Data}
	back := c.unsigned(note.Offset)
	length := c.unsigned(min(back, maxBlocks*BlockSize))
	count := c.unsigned(length / BlockSize)
	split := c.unsigned(lzw.MaxNoteSize)
	if c.failed || split > int64(len(c.rest)) {
		return Page{}, ErrInvalid
	}
	offset := note.Offset - back
	return Page{Offset: offset, End: offset + length, Count: count, texts: c.rest[:split], numbers: c.rest[split:]}, nil
}

// appendTo appends the data of the page's note, which is to stand at noteOffset.
func (p *Page) appendTo(data []byte, noteOffset int64) []byte {
	for _, value := range []int64{noteOffset - p.Offset, p.End - p.Offset, p.Count, int64(len(p.texts))} {
		data = binary.AppendUvarint(data, uint64(value))
	}
	return slices.Concat(data, p.texts, p.numbers)
}

// Rows yields the rows in order, in one variable. An error is the last thing that it yields.
//
// A page may cost no more than the span that it stands for: neither its columns nor its rows' texts are longer.
func (p *Page) Rows() iter.Seq2[*Row, error] {
	return func(yield func(*Row, error) bool) {
		config := lzw.ReaderConfig{MaxOutput: max(min(maxColumn, p.End-p.Offset), 1)}
		texts, textsErr := config.Decompress(nil, p.texts)
		numbers, numbersErr := config.Decompress(nil, p.numbers)
		if textsErr != nil || numbersErr != nil {
			yield(nil, ErrInvalid)
			return
		}
		c := columns{texts: texts, numbers: numbers, last: fields{end: p.Offset}}
		var row Row
		for range p.Count {
			err := c.next(&row)
			if err != nil || row.End > p.End || row.End < p.Offset ||
				int64(row.textSize()) > min(row.End-row.Offset, maxRowText) {
				yield(nil, ErrInvalid)
				return
			}
			if !yield(&row, nil) {
				return
			}
		}
		if c.size() > 0 {
			yield(nil, ErrInvalid)
		}
	}
}
