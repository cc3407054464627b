package frame

import (
	"bytes"
	"encoding/binary"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// A note stands between streams, and for no original bytes. Its label comes both before and after
// its data, so that a reader can pass it in either direction, and recovery if one end is lost.
//
//	magic, version, 0, check | label | data, masked | label | foot magic
//	'------------ head ------------'                '------ foot ------'
const (
	noteFootMagic = "NZL\x89" // No trailer's footer ends so.

	headLabelMarker = 0xC8
	// NoteFootMarker is the first byte of a note's foot.
	NoteFootMarker = 0xC9

	labelSize    = 1 + 5*4
	NoteHeadSize = HeaderSize + labelSize
	NoteFootSize = labelSize + len(noteFootMagic)

	// MaxNoteSize is the most data in one note.
	MaxNoteSize = 4 << 20
)

// NotePrefix begins every note. To an older decoder it is the header of a stream of version 5.
const NotePrefix = Magic + "\x05\x00\xF9"

var errNoteDamaged = fault.Corrupt("a note is damaged")

// Note is what a note's label says.
type Note struct {
	Kind     uint32
	Size     int    // of its data
	Checksum uint32 // of its data
	Locator  uint32 // of its data as it stands in the file
}

// PlacedNote is a note of a file. Its position is that of its head.
type PlacedNote struct {
	Note
	Place
}

// NoteFunc is given a sound note, and its data to keep.
type NoteFunc func(PlacedNote, []byte)

// AppendNote appends a whole note.
func AppendNote(dst []byte, kind uint32, data []byte) []byte {
	n := Note{Kind: kind, Size: len(data), Checksum: piece.Checksum(data)}
	masked := make([]byte, len(data))
	Mask(masked, data, n.Checksum)
	n.Locator = Locator(masked)
	return n.AppendFoot(append(n.AppendHead(dst), masked...))
}

// Length returns the note's bytes in the file.
func (n Note) Length() int { return NoteHeadSize + n.Size + NoteFootSize }

// AppendHead appends what stands before the note's data.
func (n Note) AppendHead(dst []byte) []byte {
	return n.appendLabel(append(dst, NotePrefix...), headLabelMarker)
}

// AppendFoot appends what stands after the note's data.
func (n Note) AppendFoot(dst []byte) []byte {
	return append(n.appendLabel(dst, NoteFootMarker), noteFootMagic...)
}

func (n Note) appendLabel(dst []byte, marker byte) []byte {
	start := len(dst)
	dst = append(dst, marker)
	for _, field := range [...]uint32{n.Kind, uint32(n.Size), n.Checksum, n.Locator} {
		dst = binary.LittleEndian.AppendUint32(dst, field)
	}
	return appendCheck(dst, start)
}

// ParseNoteHead reports whether record starts with a sound head.
func ParseNoteHead(record []byte) (Note, bool) {
	label, ok := bytes.CutPrefix(record, []byte(NotePrefix))
	if !ok {
		return Note{}, false
	}
	return parseLabel(label, headLabelMarker)
}

// ParseNoteFoot reports whether record starts with a sound foot.
func ParseNoteFoot(record []byte) (Note, bool) {
	if len(record) < NoteFootSize || !bytes.HasPrefix(record[labelSize:], []byte(noteFootMagic)) {
		return Note{}, false
	}
	return parseLabel(record, NoteFootMarker)
}

func parseLabel(record []byte, marker byte) (Note, bool) {
	f := fields{record: record}
	f.reject(f.byte() != marker)
	kind, size := f.uint32(), f.uint32()
	f.reject(size > MaxNoteSize)
	n := Note{Kind: kind, Size: int(size), Checksum: f.uint32(), Locator: f.uint32()}
	f.check()
	return n, f.err == nil
}

// Open returns the data of a note that record holds whole, if all of it is sound.
func (n Note) Open(record []byte) (data []byte, ok bool) {
	if len(record) < n.Length() || !bytes.HasPrefix(record, n.AppendHead(nil)) {
		return nil, false
	}
	data = make([]byte, n.Size)
	Mask(data, record[NoteHeadSize:][:n.Size], n.Checksum)
	return data, piece.Checksum(data) == n.Checksum && bytes.HasPrefix(record[NoteHeadSize+n.Size:], n.AppendFoot(nil))
}

// ReadNote fetches the data of one of the index's notes from its file, with one call.
func (x *Index) ReadNote(file io.ReaderAt, n PlacedNote) ([]byte, error) {
	record, err := fault.CheckedReadAt(x.Layers.View(file), make([]byte, n.Length()), n.Position)
	if err != nil {
		return nil, err
	}
	data, ok := n.Open(record)
	if !ok {
		return nil, Place{n.Offset, x.Layers.FilePosition(n.Position)}.Damage(errNoteDamaged)
	}
	return data, nil
}
