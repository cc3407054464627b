package block

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"sort"
	"sync"

	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// unknownWindow serves a stream whose header is lost. A window takes memory only as it is filled.
const unknownWindow = min(far.MaxWindow, math.MaxInt/2+1)

// InOrder gives the original bytes of blocks that it gets in the order of their file. It makes their far
// copies from a window. A copy's checksum keeps out the blocks of any other stream that this may hold.
type InOrder struct {
	assembler far.Assembler
	window    far.Window
	next      int64 // no later block of the window's stream starts before this offset; 0 at first
}

// Forget lets go of what the caller has given.
func (o *InOrder) Forget() { o.assembler.Base = nil }

// Memory returns the most bytes that o holds, once it has had size original bytes of a block with copies.
func (o *InOrder) Memory(p *frame.Part, size int) int64 {
	kept := min(size, cmp.Or(p.Stream.BlockLimit, frame.MaxBlockSize))
	return o.window.MemoryAfter(cmp.Or(p.Stream.Window, unknownWindow), int64(kept))
}

// Next returns some of a block's original bytes from one place up to another, which is as far as it is decoded.
// They are valid until the next call, which must go on after them.
func (o *InOrder) Next(t *Text, from, to int) ([]byte, error) {
	if !t.hasCopies {
		o.window = far.Window{}
		return t.Bytes[from:to], nil
	}
	if err := o.assemble(t, t.splits.PieceAt(from)); err != nil {
		return nil, t.copyError(from, err)
	}
	return o.assembler.Bytes, nil
}

// Salvage is Next for all that is decoded of a block, in a damaged file. It tells lose of each copy
// that has no sound source, and goes on.
func (o *InOrder) Salvage(t *Text, write func([]byte) error, lose func(length int64) error) error {
	if !t.hasCopies {
		return write(t.Bytes)
	}
	a := &o.assembler
	for i := range t.splits.Count() {
		if err := o.assemble(t, i); err != nil && !far.IsDamage(err) {
			return namingBase(err, t.stream.Base)
		}
		start := 0
		for _, c := range a.Copies {
			if a.Made(c) {
				continue
			}
			if err := write(a.Bytes[start:c.At]); err != nil {
				return err
			}
			if err := lose(int64(c.Length)); err != nil {
				return err
			}
			start = c.End()
		}
		if err := write(a.Bytes[start:]); err != nil {
			return err
		}
	}
	return nil
}

// assemble makes as much as it can of a block's next piece, and adds its kept bytes to the window.
func (o *InOrder) assemble(t *Text, number int) error {
	newStream := t.streamOffset < o.next || o.window.Size() == 0 || t.stream.Window > o.window.Size()
	if number == 0 && newStream {
		o.window.Reset(cmp.Or(t.stream.Window, unknownWindow))
	}
	o.next = t.streamOffset + 1
	o.assembler.Base = t.config.Base
	recipe := t.splits.Recipe(number, t.Bytes, t.streamOffset)
	if err := o.assembler.Begin(recipe); err != nil {
		return err
	}
	err := o.assembler.FillAll(&o.window)
	o.window.Add(t.streamOffset, recipe.Kept)
	return err
}

// copyError returns an error of an assembler, with its place if it is damage. The piece starts at a place in the block.
func (t *Text) copyError(at int, err error) error {
	if !far.IsDamage(err) {
		return namingBase(err, t.stream.Base)
	}
	return frame.Place{Offset: t.Offset + int64(at), Position: t.position}.Damage(err)
}

// namingBase adds to an error of the base what the patch says of the right one, if anything.
func namingBase(err error, base *frame.BaseInfo) error {
	if base == nil || !errors.Is(err, far.ErrBase) {
		return err
	}
	return fmt.Errorf("%w: %v", err, base)
}

// Texts returns at least length bytes of the text of the file's block that starts at an offset.
// If there is no such block, or it is shorter, it returns nil and no error.
type Texts func(offset int64, length int) ([]byte, error)

// AtRandom gives any original bytes of one file's blocks. It is safe for concurrent use.
type AtRandom struct{ assemblers sync.Pool }

// pieceAssembler remembers the piece that it began last, for a run of small reads.
type pieceAssembler struct {
	far.Assembler
	offset int64 // of that piece, or -1
}

// Read fills some of p from a place in a block's original bytes, which is decoded. It gets only
// the sources of the far copies that p touches.
func (r *AtRandom) Read(p []byte, t *Text, from int, texts Texts) (int, error) {
	if !t.hasCopies {
		return copy(p, t.Bytes[from:]), nil
	}
	a, ok := r.assemblers.Get().(*pieceAssembler)
	if !ok {
		a = &pieceAssembler{Assembler: far.Assembler{Base: t.config.Base}, offset: -1}
	}
	defer r.assemblers.Put(a)
	recipe := t.splits.Recipe(t.splits.PieceAt(from), t.Bytes, t.streamOffset)
	if offset := t.Offset + int64(recipe.At); a.offset != offset {
		a.offset = -1
		if err := a.Begin(recipe); err != nil {
			return 0, err
		}
		a.offset = offset
	}
	from -= recipe.At
	first := sort.Search(len(a.Copies), func(i int) bool { return a.Copies[i].End() > from })
	blocks := &sources{texts: texts, start: t.Offset - t.streamOffset}
	for _, c := range a.Copies[first:] {
		if c.At-from >= len(p) {
			break
		}
		if err := a.Fill(c.Source, blocks); err != nil {
			return copy(p, a.Bytes[from:max(c.At, from)]), t.copyError(recipe.At, err)
		}
	}
	return copy(p, a.Bytes[from:]), nil
}

// sources is the [far.Blocks] of one stream.
type sources struct {
	texts Texts
	start int64       // the stream's offset
	last  *far.Source // whose text this is:
	text  []byte
}

func (s *sources) ReadKept(p []byte, source *far.Source, from int) error {
	if source != s.last {
		text, err := s.texts(s.start+source.Offset, source.Extent)
		if text == nil {
			return cmp.Or(err, far.ErrNoSource)
		}
		s.last, s.text = source, text
	}
	copy(p, s.text[from:])
	return nil
}
