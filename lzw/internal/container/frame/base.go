package frame

import (
	"encoding/binary"
	"fmt"
	"math"
)

// BaseNote is the kind of note that describes a patch's base. A stream must follow it.
const BaseNote = 2

const (
	// MaxBaseName is the most bytes in a base's name.
	MaxBaseName = 255

	hashSize        = 32
	minBaseNoteSize = 8 + hashSize
)

// BaseInfo is what such a note says. Package lzw documents it.
type BaseInfo struct {
	Name   string
	Size   int64
	SHA256 [hashSize]byte
}

// String quotes the name, so that it stays text wherever an error is printed.
func (b *BaseInfo) String() string {
	if b.Name == "" {
		return fmt.Sprintf("a file of %d bytes with SHA-256 %x", b.Size, b.SHA256)
	}
	return fmt.Sprintf("%q, of %d bytes, with SHA-256 %x", b.Name, b.Size, b.SHA256)
}

// AppendNote appends the whole note.
func (b *BaseInfo) AppendNote(dst []byte) []byte {
	data := binary.LittleEndian.AppendUint64(nil, uint64(b.Size))
	data = append(data, b.SHA256[:]...)
	return AppendNote(dst, BaseNote, append(data, b.Name...))
}

// describesBase reports whether the note's label is that of a BaseInfo.
func (n Note) describesBase() bool {
	return n.Kind == BaseNote && n.Size >= minBaseNoteSize && n.Size <= minBaseNoteSize+MaxBaseName
}

// Base returns what the note says of a base, or nil. It is only advice, so a malformed one is no error.
func (n Note) Base(data []byte) *BaseInfo {
	if !n.describesBase() || binary.LittleEndian.Uint64(data) > math.MaxInt64 {
		return nil
	}
	return &BaseInfo{
		Size:   int64(binary.LittleEndian.Uint64(data)),
		SHA256: [hashSize]byte(data[8:]),
		Name:   string(data[minBaseNoteSize:]),
	}
}
