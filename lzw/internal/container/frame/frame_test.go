package frame

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// storedStream shows how a stream is written: a header, each part's header and payload, and an end.
func storedStream(blocks ...string) []byte {
	var ledger Ledger
	stream := ledger.Begin(nil, Header{Version: Version, BlockLimit: MinBlockSize})
	for i, text := range blocks {
		checksum, payload := piece.Checksum([]byte(text)), []byte(text)
		Mask(payload, payload, checksum)
		part := Part{Stored: true, Sequel: More, Size: len(text), PayloadSize: len(text), Checksum: checksum}
		part.Pieces = []Piece{{Size: len(text), PayloadSize: len(text), Checksum: checksum, Locator: Locator(payload)}}
		if i == len(blocks)-1 {
			part.Sequel = End
		}
		stream = append(ledger.AppendPart(stream, &part), payload...)
	}
	return ledger.AppendEnd(stream)
}

// readStored shows how streams are read from the front.
func readStored(file []byte, onNote NoteFunc) (texts []string, _ error) {
	r := Reader{OnNote: onNote}
	r.Reset(bytes.NewReader(file))
	for part, err := range r.Parts {
		if err != nil {
			return texts, err
		}
		payload := make([]byte, part.PayloadSize)
		if err := r.ReadSome(payload); err != nil {
			return texts, err
		}
		Mask(payload, payload, part.Checksum)
		texts = append(texts, string(payload))
	}
	return texts, nil
}

func TestBothWalksFindTheSameBlocksAndNotes(t *testing.T) {
	first := storedStream("one", "two!")
	file := slices.Concat(first, AppendNote(nil, 300, []byte("note")), make([]byte, 9), storedStream("three"))
	var passed []PlacedNote
	texts, err := readStored(file, func(n PlacedNote, _ []byte) { passed = append(passed, n) })
	if err != nil || !slices.Equal(texts, []string{"one", "two!", "three"}) {
		t.Fatalf("%q, %v", texts, err)
	}
	index, err := ReadIndex(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	var offsets []int64
	for _, e := range index.Extents {
		offsets = append(offsets, e.Offset)
		if err := e.Parse(new(Block), file[e.Position:][:e.Length()]); err != nil {
			t.Error(err)
		}
	}
	if !slices.Equal(offsets, []int64{0, 3, 7}) || index.Size != 12 {
		t.Errorf("blocks at %v, of %d bytes in all", offsets, index.Size)
	}
	if len(passed) != 1 || passed[0].Place != (Place{7, int64(len(first))}) || !slices.Equal(passed, index.Notes) {
		t.Errorf("the notes are %v from the front, and %v from the back", passed, index.Notes)
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	file := storedStream("one", "two")
	for size := range file {
		if _, err := readStored(file[:size], nil); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("from the front, %d bytes: %v", size, err)
		}
		if _, err := ReadIndex(bytes.NewReader(file), int64(size)); err == nil {
			t.Errorf("from the back, %d bytes pass", size)
		}
	}
}

func TestABlockOfAnotherVersionOfTheFileIsRefuted(t *testing.T) {
	file, other := storedStream("one", "two", "end"), storedStream("one", "TWO", "end")
	index, err := ReadIndex(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	middle := &index.Extents[1]
	copy(file[middle.Position:], other[middle.Position:][:middle.Length()])
	if _, err := readStored(file, nil); !errors.Is(err, fault.ErrCorrupt) {
		t.Errorf("from the front: %v", err)
	}
	for i := range index.Extents {
		e := &index.Extents[i]
		if err := errors.Join(e.Refuted(), e.Parse(new(Block), file[e.Position:][:e.Length()])); err != nil {
			t.Errorf("block %d, which is sound by itself: %v", i, err)
		}
	}
	if middle.Refuted() == nil {
		t.Error("all the blocks have been seen, and still pass")
	}
}

func TestHeadersComeBack(t *testing.T) {
	for _, h := range []Header{
		{Version: Version, BlockLimit: MaxBlockSize},
		{Version: Version, BlockLimit: MinBlockSize, Preset: true},
		{Version: Version, BlockLimit: 4 << 20, Window: 1 << 31, NeedsBase: true},
	} {
		record := h.AppendTo(nil)
		if got, err := ParseHeader(record); err != nil || got != h {
			t.Errorf("%+v came back as %+v, %v", h, got, err)
		}
		record[HeaderSize-1]++
		if _, err := ParseHeader(record); !errors.Is(err, fault.ErrHeader) {
			t.Errorf("%+v with a wrong check: %v", h, err)
		}
	}
}
