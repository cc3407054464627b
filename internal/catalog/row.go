// Package catalog writes and reads the list of a tar's members, which follows the tar's stream in notes.
// docs/format/catalog.md is the specification.
//
// It does not import archive/tar, because plzw uses it. That package brings in os/user and so, in an
// ordinary build, the C library, with which plzw starts a third slower and crashes under ulimit -v.
package catalog

import (
	"bytes"
	"encoding/binary"
	"errors"
)

// BlockSize is the unit in which a tar is laid out.
const BlockSize = 512

// Row describes a member, as archive/tar reads its headers.
type Row struct {
	Name, Link  string
	User, Group string

	Type           byte
	Size           int64 // with the holes of a sparse file
	Mode           int64
	UID, GID       int64
	Seconds, Nanos int64 // the time of modification
	Major, Minor   int64

	// Offset and End bound its headers, data and padding.
	Offset, End int64
}

// Blocks returns how many blocks hold size bytes.
func Blocks(size int64) int64 { return size/BlockSize + min(size%BlockSize, 1) }

// A row is stored as its differences from the one before. These are its fields, but for its name and size.
// Those that change most come first, so that their bits fit in one byte.
const (
	fieldType = iota
	fieldMode
	fieldSeconds
	fieldNanos
	fieldOverhead // the blocks that it takes beyond what its size needs
	fieldGap      // the blocks between it and the row before
	fieldUID
	fieldGID
	fieldMajor
	fieldMinor
	numberCount

	fieldLink = iota - 1
	fieldUser
	fieldGroup
	fieldCount
)

// fields are a row's values in the form in which they are compared with the next row's.
type fields struct {
	name    string
	end     int64
	numbers [numberCount]int64
	texts   [fieldCount - numberCount]string
}

// columns hold rows. Texts and numbers are apart, because each compresses better with its like.
type columns struct {
	texts, numbers []byte
	last           fields
}

func (c *columns) size() int { return len(c.texts) + len(c.numbers) }

func (c *columns) append(row *Row) {
	next := fields{
		name: row.Name, end: row.End,
		texts: [...]string{row.Link, row.User, row.Group},
		numbers: [...]int64{
			fieldType: int64(row.Type), fieldMode: row.Mode, fieldSeconds: row.Seconds, fieldNanos: row.Nanos,
			fieldOverhead: (row.End-row.Offset)/BlockSize - Blocks(row.Size),
			fieldGap:      (row.Offset - c.last.end) / BlockSize,
			fieldUID:      row.UID, fieldGID: row.GID, fieldMajor: row.Major, fieldMinor: row.Minor,
		},
	}
	shared := 0
	for shared < min(len(row.Name), len(c.last.name)) && row.Name[shared] == c.last.name[shared] {
		shared++
	}
	c.texts = binary.AppendUvarint(c.texts, uint64(len(c.last.name)-shared))
	c.appendText(row.Name[shared:])

	var changed uint64
	for i, text := range next.texts {
		if text != c.last.texts[i] {
			changed |= 1 << (numberCount + i)
			c.appendText(text)
		}
	}
	for i, number := range next.numbers {
		if number != c.last.numbers[i] {
			changed |= 1 << i
		}
	}
	c.numbers = binary.AppendUvarint(c.numbers, uint64(row.Size))
	c.numbers = binary.AppendUvarint(c.numbers, changed)
	for i, number := range next.numbers {
		if changed&(1<<i) != 0 {
			c.numbers = binary.AppendVarint(c.numbers, number-c.last.numbers[i])
		}
	}
	c.last = next
}

func (c *columns) appendText(text string) {
	c.texts = append(c.texts, text...)
	c.texts = append(c.texts, 0)
}

// ErrInvalid means that a catalog breaks a rule of its format.
var ErrInvalid = errors.New("the catalog is invalid")

// maxBlocks bounds the counts of blocks, so that no sum of them overflows.
const maxBlocks = 1 << 51

// next takes the first row out of the columns.
func (c *columns) next(row *Row) error {
	texts, numbers := cursor{rest: c.texts}, cursor{rest: c.numbers}
	f := &c.last
	dropped := texts.unsigned(int64(len(f.name)))
	f.name = f.name[:len(f.name)-int(dropped)] + string(texts.text())
	size := numbers.unsigned(maxBlocks * BlockSize)
	changed := numbers.unsigned(1<<fieldCount - 1)
	for i := range f.numbers {
		if changed&(1<<i) != 0 {
			f.numbers[i] += numbers.signed()
		}
	}
	for i := range f.texts {
		if changed&(1<<(numberCount+i)) != 0 {
			f.texts[i] = string(texts.text())
		}
	}
	c.texts, c.numbers = texts.rest, numbers.rest

	gap, length := f.numbers[fieldGap], Blocks(size)+f.numbers[fieldOverhead]
	if texts.failed || numbers.failed || gap < 0 || gap > maxBlocks || length < 1 || length > maxBlocks {
		return ErrInvalid
	}
	offset := f.end + gap*BlockSize
	f.end = offset + length*BlockSize
	*row = Row{
		Name: f.name, Link: f.texts[0], User: f.texts[1], Group: f.texts[2],
		Type: byte(f.numbers[fieldType]), Size: size, Mode: f.numbers[fieldMode],
		UID: f.numbers[fieldUID], GID: f.numbers[fieldGID],
		Seconds: f.numbers[fieldSeconds], Nanos: f.numbers[fieldNanos],
		Major: f.numbers[fieldMajor], Minor: f.numbers[fieldMinor],
		Offset: offset, End: f.end,
	}
	return nil
}

// textSize returns the length of the row's texts.
func (r *Row) textSize() int { return len(r.Name) + len(r.Link) + len(r.User) + len(r.Group) }

// Packed is a row in about a fifth of the memory. Packed rows sort by their names.
type Packed string

// Packer packs rows. The zero value is ready.
type Packer struct{ columns columns }

// Pack returns the row's texts, its numbers, and a byte that counts those.
func (p *Packer) Pack(row *Row) Packed {
	c := &p.columns
	*c = columns{texts: c.texts[:0], numbers: c.numbers[:0]}
	c.append(row)
	c.numbers = append(c.numbers, byte(len(c.numbers)))
	return Packed(string(c.texts) + string(c.numbers))
}

// Name returns the name of the row.
func (p Packed) Name() string {
	end := 1 // The first byte says that nothing is dropped from the name before.
	for p[end] != 0 {
		end++
	}
	return string(p[1:end])
}

// Row returns the row that was packed.
func (p Packed) Row() (row Row) {
	last := len(p) - 1
	split := last - int(p[last])
	c := columns{texts: []byte(p[:split]), numbers: []byte(p[split:last])}
	_ = c.next(&row) // Pack wrote it.
	return row
}

// cursor reads values from bytes. Once one is cut or out of range, failed is set.
type cursor struct {
	rest   []byte
	failed bool
}

func (c *cursor) unsigned(limit int64) int64 {
	value, n := binary.Uvarint(c.rest)
	if n <= 0 || value > uint64(limit) {
		c.failed = true
		return 0
	}
	c.rest = c.rest[n:]
	return int64(value)
}

func (c *cursor) signed() int64 {
	value, n := binary.Varint(c.rest)
	c.failed = c.failed || n <= 0
	c.rest = c.rest[max(n, 0):]
	return value
}

func (c *cursor) text() []byte {
	text, rest, found := bytes.Cut(c.rest, []byte{0})
	c.rest, c.failed = rest, c.failed || !found
	return text
}
