package stream

import (
	"cmp"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/block"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// With far copies, a Writer fills its block a piece at a time. The finder takes the copies out of each,
// and the block goes on until its kept bytes fill it, or its original bytes reach the format's limit.

// beginStream puts the header among the records that wait.
func (z *Writer) beginStream(window int64) {
	z.records = z.ledger.Begin(z.records[:0], frame.Header{
		Version: frame.Version, BlockLimit: z.plan.BlockSize, Window: window, NeedsBase: z.plan.Base != nil,
		Preset: z.plan.Dictionary != nil,
	})
	if window > 0 && z.finder == nil {
		z.finder = new(far.Finder)
	}
	if z.finder != nil {
		z.finder.Reset(window, z.plan.Base)
	}
}

// textLimit returns how long the block's text may grow before something must end.
func (z *Writer) textLimit() int {
	if z.plan.Window == 0 {
		return z.plan.BlockSize
	}
	size, kept := z.block.Total()
	return min(kept+min(piece.MaxSize, frame.MaxBlockSize-size), z.plan.BlockSize)
}

// endPiece takes the copies out of the bytes since the last piece, and returns how many bytes there were.
func (z *Writer) endPiece() int {
	j := z.block
	_, start := j.Total()
	size := len(j.Text) - start
	if size > 0 {
		lists, kept, err := z.finder.Split(j.Lists, j.Text[start:])
		j.Lists, j.Text, z.err = lists, j.Text[:start+kept], cmp.Or(z.err, err)
		j.Add(size, kept)
	}
	return size
}

// endFullPiece is called when more data follows. Only a part's last piece may be short.
func (z *Writer) endFullPiece() {
	if z.endPiece() < piece.MaxSize || z.full() {
		z.endPart(frame.More)
	}
}

// endLastPiece comes before a part ends.
func (z *Writer) endLastPiece(sequel frame.Sequel) {
	onlyBlock := sequel == frame.End && z.taken == int64(len(z.block.Text)) && len(z.records) > 0
	if !onlyBlock || z.plan.Base != nil {
		z.endPiece()
		return
	}
	// One block has nothing to copy from, and its header has not gone out. So older readers can have it.
	z.beginStream(0)
	z.block.Splits = block.Splits{}
}

// rememberBlock lets later blocks copy from the one that ends.
func (z *Writer) rememberBlock() {
	if z.plan.Window > 0 && !z.closed {
		size, _ := z.block.Total()
		z.finder.EndBlock(z.block.Text, size)
	}
}

// forgetBase keeps a pool from holding a caller's base.
func (z *Writer) forgetBase() {
	if z.plan.Base != nil {
		z.plan.Base = nil
		z.finder.Reset(z.plan.Window, nil)
	}
}
