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
	return appendHeader(dst, blockSize)
}

// AppendBlock gives a block its place, and appends its header after the index
// that may be due.
func (l *Ledger) AppendBlock(dst []byte, b Block) []byte {
	if l.indexDue() {
		dst = l.appendIndex(dst)
	}
	b.Place, b.Tag = l.Place, l.tag
	l.add(b)
	return b.appendTo(dst)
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

func (l *Ledger) add(b Block) {
	if b.Offset == 0 {
		l.tag = b.Checksum
	}
	binary.LittleEndian.PutUint32(l.scratch[:], b.Checksum)
	l.sequence = extendChecksum(l.sequence, l.scratch[:])
	l.group = append(l.group, listing{int32(b.Size), int32(b.FramedSize())})
	l.Place = b.next()
}
