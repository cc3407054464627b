package recovery

import (
	"cmp"
	"math"

	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// unknownWindow serves a stream whose header is lost. A window takes memory only as it is filled.
const unknownWindow = min(far.MaxWindow, math.MaxInt/2+1)

// copier makes the far copies of the blocks that are kept. Its window lacks those that are lost.
type copier struct {
	assembler far.Assembler
	window    far.Window
	next      int64  // no block of the window's stream starts before this offset; 0 at first
	lost      []bool // for each source of the current piece
}

// held returns the most memory that the window takes, once it has size more bytes from a block.
func (c *copier) held(b *frame.Block, size int64) int64 {
	first, filled := &b.Parts[0], c.window.Filled()
	if first.HasCopies() {
		size = min(size, int64(cmp.Or(first.BlockLimit, frame.MaxBlockSize)))
		filled = max(filled, min(c.window.Len()+size, cmp.Or(first.Window, unknownWindow)))
	} else if filled == 0 {
		return 0
	}
	return far.WindowMemory(filled)
}

// writeWithCopies writes the sound pieces of a block. A copy is lost if its source fails its checksum,
// which also keeps out the blocks of any other stream that the window may hold.
func (r *restorer) writeWithCopies(text *block.Text) error {
	c := &r.copier
	size := cmp.Or(text.Window, unknownWindow)
	if text.StreamOffset < c.next || c.next == 0 || size > c.window.Size() && text.Window > 0 {
		c.window.Reset(size)
	}
	c.next, c.assembler.Base = text.StreamOffset+1, r.Base
	for i := range text.Count() {
		recipe := text.Recipe(i)
		if err := c.fill(recipe); err != nil {
			return err
		}
		c.window.Add(text.StreamOffset, recipe.Kept)
		start, piece := 0, c.assembler.Bytes
		for _, each := range c.assembler.Copies {
			if !c.lost[each.Source] {
				continue
			}
			if err := r.write(piece[start:each.At]); err != nil {
				return err
			}
			if err := r.Lose(int64(each.Length)); err != nil {
				return err
			}
			start = each.End()
		}
		if err := r.write(piece[start:]); err != nil {
			return err
		}
	}
	return nil
}

// fill makes all the copies of a piece that it can. The error is one of the base.
func (c *copier) fill(recipe far.Recipe) error {
	if err := c.assembler.Begin(recipe); err != nil {
		return err
	}
	c.lost = c.lost[:0]
	for source := range c.assembler.Sources {
		err := c.assembler.Fill(source, &c.window)
		if err != nil && !far.IsDamage(err) {
			return err
		}
		c.lost = append(c.lost, err != nil)
	}
	return nil
}
