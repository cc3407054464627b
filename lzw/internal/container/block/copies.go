package block

import (
	"slices"
	"sort"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// In a block with far copies, the text is only the kept bytes. Each piece has a list of its copies,
// which opens its payload, and which its checksum covers before the kept bytes.

var (
	errKept    = fault.Corrupt("a piece's kept bytes do not fit its payload, or the block size limit")
	errNoPatch = fault.Corrupt("a piece copies from a base, but its stream is no patch")
)

// Splits tells how a block's pieces are split into lists and kept bytes.
type Splits struct {
	Lists []byte
	ends  []split
}

// split is where a piece ends: in the block's original bytes, in its kept bytes, and in its lists.
type split struct{ size, kept, list int32 }

// Add counts a piece whose list has been appended to Lists.
func (s *Splits) Add(size, kept int) {
	last := s.before(len(s.ends))
	s.ends = append(s.ends, split{last.size + int32(size), last.kept + int32(kept), int32(len(s.Lists))})
}

func (s *Splits) before(i int) split {
	if i == 0 {
		return split{}
	}
	return s.ends[i-1]
}

// Count returns the number of pieces.
func (s *Splits) Count() int { return len(s.ends) }

// Before returns the original bytes, and the kept bytes, of the pieces before one.
func (s *Splits) Before(i int) (size, kept int) { return int(s.before(i).size), int(s.before(i).kept) }

// Total is Before for all the pieces.
func (s *Splits) Total() (size, kept int) { return s.Before(len(s.ends)) }

// PieceAt returns the number of the piece that has a byte of the block.
func (s *Splits) PieceAt(at int) int {
	return sort.Search(len(s.ends), func(i int) bool { return int(s.ends[i].size) > at })
}

// Memory returns the bytes that s holds.
func (s *Splits) Memory() int { return cap(s.Lists) + 12*cap(s.ends) }

func (s *Splits) emptied() Splits { return Splits{s.Lists[:0], s.ends[:0]} }

func (s *Splits) list(i int) []byte { return s.Lists[s.before(i).list:s.ends[i].list] }

// HasCopies reports whether the block has far copies, and so Bytes only its kept bytes.
func (t *Text) HasCopies() bool { return t.hasCopies }

// Recipe returns one of the decoded pieces of a block that has far copies.
func (t *Text) Recipe(i int) far.Recipe {
	start, end := t.before(i), t.ends[i]
	return far.Recipe{
		Size: int(end.size - start.size), List: t.list(i), Kept: t.Bytes[start.kept:end.kept],
		BlockOffset: t.StreamOffset,
	}
}

// Size returns the number of original bytes that have been decoded.
func (t *Text) Size() int {
	if t.hasCopies {
		size, _ := t.Total()
		return size
	}
	return len(t.Bytes)
}

// CopyError returns an error of [far.Assembler] for a piece, with its place if it is damage.
func (t *Text) CopyError(i int, err error) error {
	if !far.IsDamage(err) {
		return err
	}
	return frame.Place{Offset: t.Offset + int64(t.before(i).size), Position: t.position}.Damage(err)
}

// parseList returns the length of the list that opens a payload, and the size of the piece's kept bytes.
func (t *Text) parseList(d *Decoder, p *frame.Piece, payload []byte) (length, kept int, err error) {
	if length, err = d.list.Parse(payload, p.Size, t.StreamOffset); err != nil {
		return 0, 0, err
	}
	if !t.mayUseBase && slices.ContainsFunc(d.list.Sources, func(s far.Source) bool { return s.InBase }) {
		return 0, 0, errNoPatch
	}
	kept, rest := p.Size-d.list.Copied(), len(payload)-length
	if (kept == 0) != (rest == 0) || rest > piece.MaxPayload(kept) || len(t.Bytes)+kept > t.sizeLimit {
		return 0, 0, errKept
	}
	return length, kept, nil
}
