package frame

import "encoding/binary"

// Ledger keeps account of one stream and produces its records. A writer emits
// them. A reader keeps a Ledger too, and so knows every trailer byte for byte
// before it reads it.
type Ledger struct {
	trailer // as it would be if it came next
	scratch [4]byte
}

// Begin starts a stream and appends its header.
func (l *Ledger) Begin(dst []byte, blockSize int) []byte {
	l.reset()
	return header{Version, blockSize}.appendTo(dst)
}

// AppendPart gives a part its place, and appends its header after the index
// that may be due.
func (l *Ledger) AppendPart(dst []byte, p *Part) []byte {
	if !p.Continues && l.indexDue() {
		dst = l.appendIndex(dst)
	}
	start := len(dst)
	p.Place, p.Tag = l.Place, l.tag
	dst = p.appendTo(dst)
	p.HeaderSize = len(dst) - start
	l.add(p)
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

func (l *Ledger) reset() {
	l.trailer = trailer{Place: firstPlace, group: l.group[:0]}
}

func (l *Ledger) indexDue() bool { return len(l.group) == groupSize }

func (l *Ledger) appendIndex(dst []byte) []byte {
	start := len(dst)
	l.marker = indexMarker
	dst = l.appendTo(dst)
	l.Position += int64(len(dst) - start)
	l.group = l.group[:0]
	return dst
}

func (l *Ledger) add(p *Part) {
	if l.Offset == 0 {
		l.tag = p.Checksum
	}
	binary.LittleEndian.PutUint32(l.scratch[:], p.Checksum)
	l.sequence = ExtendChecksum(l.sequence, l.scratch[:])
	if !p.Continues {
		l.group = append(l.group, listing{})
	}
	block := &l.group[len(l.group)-1]
	block.size += int32(p.Size)
	block.length += int32(p.Length())
	l.Offset += int64(p.Size)
	l.Position += int64(p.Length())
}
