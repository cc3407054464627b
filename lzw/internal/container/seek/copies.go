package seek

import (
	"cmp"
	"sort"

	"github.com/plzw/plzw/lzw/internal/container/far"
)

// pieceAssembler remembers the piece that it made last, for a run of small reads.
type pieceAssembler struct {
	far.Assembler
	offset int64  // of that piece, or -1
	filled []bool // for each of its sources
}

// assemble fills some of a request from one piece of a block with far copies. It gets only the
// sources of the copies that the request touches.
func (z *ReaderAt) assemble(cached *cachedBlock, r *request) error {
	text := &cached.text
	number := text.PieceAt(int(r.offset - text.Offset))
	before, _ := text.Before(number)
	offset := text.Offset + int64(before)

	a, ok := z.assemblers.Get().(*pieceAssembler)
	if !ok {
		a = &pieceAssembler{Assembler: far.Assembler{Base: z.base}, offset: -1}
	}
	defer z.assemblers.Put(a)
	if a.offset != offset {
		a.offset = -1
		if err := a.Begin(text.Recipe(number)); err != nil {
			return err
		}
		a.offset, a.filled = offset, append(a.filled[:0], make([]bool, len(a.Sources))...)
	}
	first := sort.Search(len(a.Copies), func(i int) bool { return offset+int64(a.Copies[i].End()) > r.offset })
	blocks := &sources{z: z, start: text.Offset - text.StreamOffset}
	for _, c := range a.Copies[first:] {
		if offset+int64(c.At) >= r.end() {
			break
		}
		if a.filled[c.Source] {
			continue
		}
		if err := a.Fill(c.Source, blocks); err != nil {
			r.fill(offset, a.Bytes[:c.At])
			return text.CopyError(number, err)
		}
		a.filled[c.Source] = true
	}
	r.fill(offset, a.Bytes)
	return nil
}

// sources is the [far.Blocks] of one stream.
type sources struct {
	z     *ReaderAt
	start int64 // the stream's offset
	last  *cachedBlock
}

func (s *sources) ReadKept(p []byte, source *far.Source, from int) (err error) {
	r := request{offset: s.start + source.Offset, kept: source.Extent}
	if s.last == nil || s.last.text.Offset != r.offset || !r.isServedBy(&s.last.text) {
		number, found := s.z.find(r.offset)
		if !found || s.z.extents[number].Offset != r.offset {
			return far.ErrNoSource
		}
		if s.last, err = s.z.get(number, &r); s.last == nil {
			return cmp.Or(err, far.ErrNoSource)
		}
	}
	copy(p, s.last.text.Bytes[from:])
	return nil
}
