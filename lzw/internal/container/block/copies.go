package block

import (
	"math"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// In a block with far copies, the text is only the kept bytes. Each piece has a list of its copies,
// which opens its payload, and which its checksum covers before the kept bytes. A list takes no more
// room than its copies, or else one byte, which piece.PayloadLimit leaves for it.

var (
	errKept    = fault.Corrupt("a piece's kept bytes do not fit its payload, or the block size limit")
	errNoPatch = fault.Corrupt("a piece copies from a base, but its stream is no patch")
)

// lists holds those of a block. Without far copies it stays empty, and every list has no bytes.
type lists struct {
	splits far.Splits
	// These are for decoding:
	hasCopies    bool
	stream       frame.Header // zero if it is lost
	streamOffset int64        // of the block
}

// IsOriginal reports whether the text is the block's original bytes.
func (t *Text) IsOriginal() bool { return !t.hasCopies }

// Size returns the number of original bytes that have been decoded.
func (t *Text) Size() int {
	if t.hasCopies {
		size, _ := t.splits.Total()
		return size
	}
	return len(t.Bytes)
}

// nextPiece returns the list of the piece that is to be encoded, its original size, and where its text ends.
func (d *Draft) nextPiece() (list []byte, size, end int) {
	d.pieces++
	if d.splits.Count() == 0 {
		size = min(len(d.Text)-d.encoded, piece.MaxSize)
		return nil, size, d.encoded + size
	}
	r := d.splits.Recipe(d.pieces-1, d.Text, 0)
	return r.List, r.Size, d.encoded + len(r.Kept)
}

// parseList returns the length of the list that opens a payload, and the size of the piece's text.
func (t *Text) parseList(list *far.List, p *frame.Piece, payload []byte) (length, kept int, err error) {
	if !t.hasCopies {
		return 0, p.Size, nil
	}
	if length, err = list.Parse(payload, p.Size, t.streamOffset); err != nil {
		return 0, 0, err
	}
	isNoPatch := t.stream.Window > 0 && !t.stream.NeedsBase
	if isNoPatch && slices.ContainsFunc(list.Sources, func(s far.Source) bool { return s.InBase }) {
		return 0, 0, errNoPatch
	}
	kept, rest := p.Size-list.Copied(), len(payload)-length
	if (kept == 0) != (rest == 0) || rest > piece.MaxPayload(kept) || len(t.Bytes)+kept > t.sizeLimit {
		return 0, 0, errKept
	}
	return length, kept, nil
}

// addList keeps the list of a piece that has passed its checksum.
func (l *lists) addList(list []byte, size, kept int) {
	if l.hasCopies {
		l.splits.Lists = append(l.splits.Lists, list...)
		l.splits.Add(size, kept)
	}
}

// skipList returns what follows the list in the start of a payload, if anything does, and the size of the piece's text.
func skipList(list *far.List, h frame.Header, start []byte, size int) (rest []byte, kept int) {
	if h.Window == 0 {
		return start, size
	}
	length, err := list.Parse(start, size, math.MaxInt64)
	if err != nil {
		return nil, 0
	}
	return start[length:], size - list.Copied()
}

// listsMemory returns the most that they add to a block with this length of payloads. At worst those are all lists.
func (l *lists) listsMemory(length int) int64 {
	if !l.hasCopies {
		return 0
	}
	return 2*int64(length) + far.AssemblerMemory
}
