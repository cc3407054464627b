package frame

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/lzw/internal/fault"
)

// forge returns a stream of count blocks whose records are changed by the two
// functions before they get their checksums.
func forge(count int, changeBlock func(*Block), changeEnd func(*trailer)) []byte {
	var l Ledger
	stream := l.Begin(nil, MinBlockSize)
	for i := range count {
		b := Block{Place: l.Place, Tag: l.tag, Size: 20, PayloadSize: 10, Checksum: uint32(i + 1)}
		if i == count-1 {
			b.Sequel = End
		}
		l.add(b)
		if i == count-1 && changeBlock != nil {
			changeBlock(&b)
		}
		stream = append(b.appendTo(stream), make([]byte, 10)...)
	}
	l.AppendEnd(nil) // It chooses the marker.
	if changeEnd != nil {
		changeEnd(&l.trailer)
	}
	return l.appendTo(stream)
}

func walk(stream []byte) error {
	var r Reader
	r.Reset(bytes.NewReader(stream))
	err := r.Begin()
	for err == nil {
		var b Block
		if b, err = r.Next(); err == nil {
			err = r.SkipPayload(b.PayloadSize)
		}
	}
	return err
}

func walkIndex(stream []byte) error {
	file := bytes.NewReader(stream)
	extents, err := ReadIndex(file, file.Size())
	for _, e := range extents {
		if _, _, err := e.Read(file, make([]byte, e.FramedSize())); err != nil {
			return err
		}
	}
	return err
}

func checkRefused(t *testing.T, name string, stream []byte) {
	t.Helper()
	if err := walk(stream); !errors.Is(err, fault.ErrCorrupt) {
		t.Errorf("%s: from the front: error %v", name, err)
	}
	if err := walkIndex(stream); !errors.Is(err, fault.ErrCorrupt) {
		t.Errorf("%s: by the index: error %v", name, err)
	}
}

func TestUnchangedRecordsPass(t *testing.T) {
	for count := range 4 {
		stream := forge(count, nil, nil)
		if err, indexErr := walk(stream), walkIndex(stream); !errors.Is(err, io.EOF) || indexErr != nil {
			t.Errorf("%d blocks: errors %v and %v", count, err, indexErr)
		}
	}
}

func TestForgedBlockHeaders(t *testing.T) {
	for name, change := range map[string]func(*Block){
		"empty":                    func(b *Block) { b.Size, b.PayloadSize = 0, 0 },
		"no payload":               func(b *Block) { b.PayloadSize = 0 },
		"negative payload":         func(b *Block) { b.PayloadSize = -1 },
		"payload above size":       func(b *Block) { b.PayloadSize = b.Size + 1 },
		"above the stream's limit": func(b *Block) { b.Size = MinBlockSize + 1 },
		"above the format's limit": func(b *Block) { b.Size, b.PayloadSize = 1<<31-1, 1<<31-1 },
		"wrong offset":             func(b *Block) { b.Offset++ },
		"huge offset":              func(b *Block) { b.Offset = maxCount + 1 },
		"wrong position":           func(b *Block) { b.Position-- },
		"wrong tag":                func(b *Block) { b.Tag++ },
		"a second first block":     func(b *Block) { b.Offset = 0 },
		"unknown sequel":           func(b *Block) { b.Sequel = End + 1 },
	} {
		checkRefused(t, name, forge(3, change, nil))
	}
}

func TestForgedTrailers(t *testing.T) {
	for name, change := range map[string]func(*trailer){
		"wrong length":       func(t *trailer) { t.Offset++ },
		"huge length":        func(t *trailer) { t.Offset = maxCount },
		"wrong position":     func(t *trailer) { t.Position-- },
		"before the file":    func(t *trailer) { t.Position = maxCount },
		"at position zero":   func(t *trailer) { t.Position = 0 },
		"wrong tag":          func(t *trailer) { t.tag++ },
		"no listings":        func(t *trailer) { t.group = nil },
		"a listing too few":  func(t *trailer) { t.group = t.group[1:] },
		"too many listings":  func(t *trailer) { t.group = slices.Repeat(t.group[:1], groupSize+1) },
		"listings reordered": func(t *trailer) { slices.Reverse(t.group) },
		"an empty listing":   func(t *trailer) { t.group = append(t.group, listing{}) },
		"a huge listing":     func(t *trailer) { t.group[1] = listing{1<<31 - 1, 1<<31 - 1} },
		"a listing too long": func(t *trailer) { t.group[1] = listing{MaxBlockSize, MaxBlockSize} },
		"a short end":        func(t *trailer) { t.marker = shortEndMarker },
		"an early index":     func(t *trailer) { t.marker = indexMarker },
	} {
		checkRefused(t, name, forge(3, nil, change))
	}
	for count := range 2 {
		checkRefused(t, "a short end of huge length", forge(count, nil, func(t *trailer) { t.Offset = 1<<32 + 20 }))
	}
	if err := walk(forge(3, nil, func(t *trailer) { t.sequence++ })); !errors.Is(err, fault.ErrCorrupt) {
		t.Errorf("wrong sequence: error %v", err)
	}
}

func TestVarintsHaveOneForm(t *testing.T) {
	for _, record := range []string{"\x80\x00", "\x81\x80\x00", "\xff\xff\xff\xff\xff\xff\xff\xff\x7f", "\x80\x80\x80\x80\x80\x80\x80\x80\x80\x01"} {
		f := fields{record: []byte(record)}
		if value := f.varint(maxCount); !errors.Is(f.err, errMalformed) {
			t.Errorf("% x: read as %d, with error %v", record, value, f.err)
		}
	}
}

// workCounter is a Salvager for which no block is whole.
type workCounter struct{ decoded int64 }

func (c *workCounter) Lose(int64) error { return nil }

func (c *workCounter) Restore(_ Block, payload []byte) (bool, error) {
	c.decoded += int64(len(payload))
	return false, nil
}

func TestSalvageOfOverlappingBlocksIsLinear(t *testing.T) {
	const size = 1 << 20
	var file []byte
	for i := uint32(0); len(file) < 2*size; i++ {
		file = Block{Size: size, PayloadSize: size, Checksum: i}.appendTo(file)
	}
	var work workCounter
	if err := Salvage(bytes.NewReader(file), &work); err != nil || work.decoded > 5*(2*size+MaxBlockSize) {
		t.Errorf("%d bytes decoded for a file of %d, and error %v", work.decoded, len(file), err)
	}
}
