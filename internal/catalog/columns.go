package catalog

import (
	"encoding/binary"
	"math/bits"
	"strings"
)

// columns hold rows, each as its differences from the one before. Texts and numbers are apart,
// because each compresses better with its like.
type columns struct {
	texts, numbers []byte
	last           fields
}

// fields are a row, with its place in a form that seldom changes from one row to the next.
type fields struct {
	Row
	typeByte int64
	overhead int64 // the blocks that it takes beyond what its size needs
	gap      int64 // the blocks between it and the row before
}

const numberCount, textCount = 10, 3

// numbers are in the order of their bits in a row. Those that change most come first, to share one byte.
func (f *fields) numbers() [numberCount]*int64 {
	return [...]*int64{
		&f.typeByte, &f.Mode, &f.Seconds, &f.Nanos, &f.overhead, &f.gap, &f.UID, &f.GID, &f.Major, &f.Minor,
	}
}

func (f *fields) texts() [textCount]*string { return [...]*string{&f.Link, &f.User, &f.Group} }

func (c *columns) append(row *Row) {
	next := fields{
		Row: *row, typeByte: int64(row.Type),
		overhead: (row.End - row.Offset - padded(row.Size)) / BlockSize,
		gap:      (row.Offset - c.last.End) / BlockSize,
	}
	shared := 0
	for shared < min(len(row.Name), len(c.last.Name)) && row.Name[shared] == c.last.Name[shared] {
		shared++
	}
	c.texts = binary.AppendUvarint(c.texts, uint64(len(c.last.Name)-shared))
	c.appendText(row.Name[shared:])

	var changed uint64
	var differences []byte
	for i, number := range next.numbers() {
		if difference := *number - *c.last.numbers()[i]; difference != 0 {
			changed |= 1 << i
			differences = binary.AppendVarint(differences, difference)
		}
	}
	for i, text := range next.texts() {
		if *text != *c.last.texts()[i] {
			changed |= 1 << (numberCount + i)
			c.appendText(*text)
		}
	}
	c.numbers = binary.AppendUvarint(c.numbers, uint64(row.Size))
	c.numbers = binary.AppendUvarint(c.numbers, changed)
	c.numbers = append(c.numbers, differences...)
	c.last = next
}

func (c *columns) appendText(text string) { c.texts = append(append(c.texts, text...), 0) }

// next reads a row's differences into f, which holds the row before, and reports whether they are valid.
func (f *fields) next(texts, numbers *cursor) bool {
	dropped := texts.unsigned(int64(len(f.Name)))
	f.Name = f.Name[:len(f.Name)-int(dropped)] + texts.text()
	f.Size = numbers.unsigned(maxBlocks * BlockSize)
	changed := numbers.unsigned(1<<(numberCount+textCount) - 1)
	for ; changed != 0; changed &= changed - 1 {
		if bit := bits.TrailingZeros64(uint64(changed)); bit < numberCount {
			*f.numbers()[bit] += numbers.signed()
		} else {
			*f.texts()[bit-numberCount] = texts.text()
		}
	}
	length := padded(f.Size)/BlockSize + f.overhead
	f.Type = byte(f.typeByte)
	f.Offset = f.End + f.gap*BlockSize
	f.End = f.Offset + length*BlockSize
	return !texts.failed && !numbers.failed && f.gap >= 0 && length >= 1 && max(f.gap, length) <= maxBlocks
}

// Packed is a row in about a fifth of the memory: the length of its numbers, those, and its texts.
type Packed string

// Pack packs a row.
func Pack(row *Row) Packed {
	var c columns
	c.append(row)
	return Packed(string([]byte{byte(len(c.numbers))}) + string(c.numbers) + string(c.texts))
}

func (p Packed) cursors() (texts, numbers cursor) {
	split := 1 + int(p[0])
	return cursor{rest: string(p[split:])}, cursor{rest: string(p[1:split])}
}

// Name returns the name of the row.
func (p Packed) Name() string {
	texts, _ := p.cursors()
	texts.unsigned(0) // Nothing is dropped from a name before.
	return texts.text()
}

// Row returns the row that was packed.
func (p Packed) Row() Row {
	var f fields
	texts, numbers := p.cursors()
	f.next(&texts, &numbers)
	return f.Row
}

// cursor reads values from a column. Once one is cut or out of range, failed is set.
type cursor struct {
	rest   string
	failed bool
}

func (c *cursor) varint() uint64 {
	value, n := binary.Uvarint([]byte(c.rest[:min(len(c.rest), binary.MaxVarintLen64)]))
	c.rest, c.failed = c.rest[max(n, 0):], c.failed || n <= 0
	return value
}

func (c *cursor) unsigned(limit int64) int64 {
	value := c.varint()
	c.failed = c.failed || value > uint64(limit)
	return int64(min(value, uint64(limit)))
}

func (c *cursor) signed() int64 {
	value := c.varint()
	return int64(value>>1) ^ -int64(value&1)
}

func (c *cursor) text() string {
	text, rest, found := strings.Cut(c.rest, "\x00")
	c.rest, c.failed = rest, c.failed || !found
	return text
}
