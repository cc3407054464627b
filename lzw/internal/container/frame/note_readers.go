package frame

import (
	"bytes"
	"errors"
	"io"
	"sort"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// This file takes the readers past notes.

// errAtNote says that a note comes next, where a stream could have. No exported function returns it.
var errAtNote = errors.New("a note comes next")

// noteChunk is how much of a note is held while it is only checked. Mask needs a multiple of 4.
const noteChunk = 32 << 10

// pastNotes goes on looking for a stream with next, as long as notes are found instead.
func (r *Reader) pastNotes(err error, next func() error) error {
	streamIsDue := false
	var base *BaseInfo
	for ; errors.Is(err, errAtNote); err = next() {
		note, data, err := r.passNote()
		if err != nil {
			return err
		}
		if note.Kind == BaseNote {
			streamIsDue, base = true, note.Base(data)
		}
	}
	if err == nil && r.NeedsBase {
		r.Base = base
	}
	if streamIsDue {
		return unexpectedEOF(err)
	}
	return err
}

// passNote checks the note that comes next, and gives it to OnNote. The data is whole if it is short.
func (r *Reader) passNote() (_ Note, data []byte, _ error) {
	place := r.here()
	if err := r.fill(NoteHeadSize, NoteHeadSize); err != nil {
		return Note{}, nil, err
	}
	note, ok := ParseNoteHead(r.ahead)
	if !ok {
		return note, nil, place.Damage(errNoteDamaged)
	}
	r.consume(NoteHeadSize)
	data, checksum, err := r.readNoteData(note)
	if err == nil {
		err = r.fill(NoteFootSize, NoteFootSize)
	}
	if err != nil {
		return note, nil, err
	}
	if checksum != note.Checksum || !bytes.HasPrefix(r.ahead, note.AppendFoot(nil)) {
		return note, nil, place.Damage(errNoteDamaged)
	}
	r.consume(NoteFootSize)
	if r.OnNote != nil {
		r.OnNote(PlacedNote{note, place}, data)
	}
	return note, data, nil
}

// readNoteData returns the checksum of a note's data, and the data itself only if OnNote wants it.
func (r *Reader) readNoteData(note Note) (data []byte, checksum uint32, err error) {
	step := min(note.Size, noteChunk)
	if r.OnNote != nil {
		step = note.Size
	}
	data = make([]byte, step)
	for left := note.Size; left > 0; left -= step {
		chunk := data[:min(left, step)]
		if _, err := r.read(chunk, len(chunk), 0); err != nil {
			return nil, 0, err
		}
		Mask(chunk, chunk, note.Checksum)
		checksum = piece.ExtendChecksum(checksum, chunk)
	}
	return data, checksum, nil
}

// passNote passes a note, if one ends at w.end. Its head and data are checked when it is read.
func (w *backwardWalk) passNote() (bool, error) {
	if w.end < int64(NoteFootSize) {
		return false, nil
	}
	foot, err := w.before(NoteFootSize)
	note, ok := ParseNoteFoot(foot)
	switch {
	case err != nil || !ok:
		return false, err
	case int64(note.Length()) > w.end:
		return false, w.broken()
	case note.Kind == BaseNote && !w.passedStream:
		return false, io.ErrUnexpectedEOF
	}
	if note.describesBase() && w.stream != nil && w.stream.NeedsBase && w.stream.Base == nil {
		w.stream.Base = w.readBase(note)
	}
	w.end -= int64(note.Length())
	w.notes = append(w.notes, PlacedNote{note, Place{Position: w.end}})
	return true, nil
}

// readBase returns what the note that ends at w.end says, or nil. Damage to it does not keep a patch from being read.
func (w *backwardWalk) readBase(note Note) *BaseInfo {
	record, _ := w.before(note.Length())
	data, ok := note.Open(record)
	if !ok {
		return nil
	}
	return note.Base(data)
}

// offsetAt returns how many original bytes stand before a position that is in no block.
func (x *Index) offsetAt(position int64) int64 {
	before := sort.Search(len(x.Extents), func(i int) bool { return x.Extents[i].Position > position })
	if before == 0 {
		return 0
	}
	return x.Extents[before-1].End()
}
