package lzw

import (
	"fmt"
	"io"
	"iter"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// MaxNoteSize is the most data in one [Note].
const MaxNoteSize = frame.MaxNoteSize // 4 MiB

// NoteKind says what a note's data means. Kinds below 256 are plzw's own. For
// yours, draw a larger number at random, so that it clashes with nobody's.
type NoteKind uint32

// Note is metadata that stands before, between or after the streams of a file.
// It has a checksum, and is no part of the original bytes: readers step over it.
type Note struct {
	Kind NoteKind
	// Offset is the number of original bytes before it, over joined streams.
	Offset int64
	Data   []byte
}

// NoteHandler is given the notes that are met on the way through a file. See [ReaderConfig.Notes].
type NoteHandler interface {
	// HandleNote may keep the note's data.
	HandleNote(Note)
}

// WriteNote writes a note to w, which must not be in the middle of a stream. So call it before
// a [Writer]'s first Write or Flush, or after its Close. The data is not compressed.
func WriteNote(w io.Writer, kind NoteKind, data []byte) error {
	if len(data) > MaxNoteSize {
		return fmt.Errorf("lzw: a note of %d bytes is outside the limit of 4 MiB", len(data))
	}
	_, err := fault.CheckedWrite(w, frame.AppendNote(nil, uint32(kind), data))
	return err
}

// Notes yields the file's notes of one kind, in order, and fetches each with one call. A note that
// is damaged or cannot be fetched comes with an error and no data, and the later ones still follow.
// After [ReaderConfig.ScanReaderAt] it yields only those that were found sound.
func (z *ReaderAt) Notes(kind NoteKind) iter.Seq2[Note, error] {
	return func(yield func(Note, error) bool) {
		for _, placed := range z.index.Notes {
			if NoteKind(placed.Kind) != kind {
				continue
			}
			if err := z.ctx.Err(); err != nil {
				yield(Note{Kind: kind, Offset: placed.Offset}, err)
				return
			}
			data, err := z.index.ReadNote(z.file, placed)
			if err != nil && z.checked != nil {
				data, err = z.index.ReadNote(z.checked, placed)
			}
			if !yield(Note{kind, placed.Offset, data}, err) {
				return
			}
		}
	}
}

// onNote returns the function by which the container calls c.Notes, or nil.
func (c ReaderConfig) onNote() frame.NoteFunc {
	if c.Notes == nil {
		return nil
	}
	return func(n frame.PlacedNote, data []byte) { c.Notes.HandleNote(Note{NoteKind(n.Kind), n.Offset, data}) }
}
