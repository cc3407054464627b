package frame

import (
	"encoding/binary"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// Ledger keeps account of one stream and produces its records. A writer emits
// them. A reader keeps a Ledger too, and so knows every trailer byte for byte
// before it reads it.
type Ledger struct {
	Trailer // as it would be if it came next
	scratch [4]byte
}

// Begin starts a stream and appends its header.
func (l *Ledger) Begin(dst []byte, h Header) []byte {
	l.Reset()
	return h.AppendTo(dst)
}

// AppendPart gives a part its place, and appends its header after the index
// that may be due.
func (l *Ledger) AppendPart(dst []byte, p *Part) []byte {
	if !p.Continues && l.IndexDue() {
		dst = l.AppendIndex(dst)
	}
	start := len(dst)
	p.Place, p.Tag = l.Place, l.Tag
	dst = p.AppendTo(dst)
	p.HeaderSize = len(dst) - start
	l.Add(p)
	return dst
}

// AppendEnd appends the trailer that ends the stream.
func (l *Ledger) AppendEnd(dst []byte) []byte {
	l.marker = endMarker
	if len(l.group) == 0 || len(l.group) == 1 && int64(l.group[0].size) == l.Offset {
		l.marker = shortEndMarker
	}
	return l.appendTo(dst)
}

// Reset forgets the stream.
func (l *Ledger) Reset() {
	l.Trailer = Trailer{Place: FirstPlace, group: l.group[:0]}
}

// PassIndex forgets the blocks since the last index.
func (l *Ledger) PassIndex() { l.group = l.group[:0] }

// IndexDue reports whether an index must come before another block.
func (l *Ledger) IndexDue() bool { return len(l.group) == groupSize }

// AppendIndex appends the index of the blocks since the last one.
func (l *Ledger) AppendIndex(dst []byte) []byte {
	start := len(dst)
	l.marker = indexMarker
	dst = l.appendTo(dst)
	l.Position += int64(len(dst) - start)
	l.PassIndex()
	return dst
}

// Add counts a part.
func (l *Ledger) Add(p *Part) {
	if l.Offset == 0 {
		l.Tag = p.Checksum
	}
	binary.LittleEndian.PutUint32(l.scratch[:], p.Checksum)
	l.Digest = piece.ExtendChecksum(l.Digest, l.scratch[:])
	if !p.Continues {
		l.group = append(l.group, listing{})
	}
	block := &l.group[len(l.group)-1]
	block.size += int32(p.Size)
	block.length += int32(p.Length())
	l.Offset += int64(p.Size)
	l.Position += int64(p.Length())
}
