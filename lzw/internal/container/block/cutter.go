package block

import (
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
	"github.com/plzw/plzw/lzw/internal/method"
	"github.com/plzw/plzw/lzw/internal/transform/inflate"
)

// Plan is everything that decides a writer's output, and what may stop it.
type Plan struct {
	method.Settings
	BlockSize int
	Rsyncable bool
	Window    int64 // a power of two, or 0 for no far copies
	Base      io.ReaderAt
	Preface   []byte     // notes that go before each stream
	Stop      piece.Stop // may be nil
}

// Cutter says where a stream's blocks end. The writer appends to a Draft's text up to Limit, and calls Cut.
//
// With far copies, a block is filled a piece at a time. The finder takes the copies out of each,
// and the block goes on until its kept bytes fill it, or its original bytes reach the format's limit.
type Cutter struct {
	Plan
	window int64       // of the current stream
	finder *far.Finder // made for the first stream with far copies

	scanner *inflate.Scanner  // likewise for Inflate
	found   []inflate.Segment // in the piece that is being ended
	foundAt int               // where that begins in the text
}

// Begin starts a stream.
func (c *Cutter) Begin() {
	if c.scanner != nil {
		c.scanner.Reset()
	}
	c.window = c.Window
	if c.Window > 0 && c.finder == nil {
		c.finder = new(far.Finder)
	}
	if c.finder != nil {
		c.finder.Reset(c.Window, c.Base)
		c.finder.Stop = c.Stop
	}
}

// Forget lets go of the plan, so that a pool does not hold what the caller has put in it.
func (c *Cutter) Forget() {
	c.Plan = Plan{}
	if c.finder != nil {
		c.finder.Reset(c.window, nil)
		c.finder.Stop = nil
	}
}

// byPieces reports whether a block is filled a piece at a time.
func (c *Cutter) byPieces() bool { return c.window > 0 || c.Inflate }

// Limit returns how long the block's text may grow before Cut.
func (c *Cutter) Limit(d *Draft) int {
	if !c.byPieces() {
		return c.BlockSize
	}
	size, _ := d.splits.Total()
	return min(c.pieceStart(d)+min(piece.MaxSize, frame.MaxBlockSize-size), c.BlockSize-d.growth)
}

// pieceStart returns where the bytes begin that are in no piece yet.
func (c *Cutter) pieceStart(d *Draft) int {
	if c.window == 0 {
		return d.scanned
	}
	_, kept := d.splits.Total()
	return kept
}

// Cut is for a text at its Limit, when more data follows. It reports whether the block ends, and
// takes from the text what belongs to the next. The error is one of the base.
func (c *Cutter) Cut(d *Draft) (ends bool, carried []byte, err error) {
	if c.byPieces() {
		start := c.pieceStart(d)
		carried = c.Fit(d)
		short := len(d.Text)-start < piece.MaxSize // Only a part's last piece may be.
		err = c.EndPiece(d)
		return short || len(d.Text) == c.Limit(d) || d.Parts > 0 && d.WantsEnd(), carried, err
	}
	if c.Rsyncable {
		size := contentCut(d.Text, d.encoded)
		d.Text, carried = d.Text[:size], d.Text[size:]
	}
	return true, carried, nil
}

// EndPiece comes after Fit, before a part ends. It takes the copies out of the bytes since the last piece.
func (c *Cutter) EndPiece(d *Draft) error {
	_, start := d.splits.Total()
	size := len(d.Text) - start
	if c.window == 0 || size == 0 {
		c.keepSegments(d, c.foundAt, nil)
		return nil
	}
	c.finder.Wholes = c.wholes()
	lists, kept, err := c.finder.Split(d.splits.Lists, d.Text[start:])
	d.splits.Lists, d.Text = lists, d.Text[:start+kept]
	d.splits.Add(size, kept)
	c.keepSegments(d, start, c.finder.Copies())
	return err
}

// EndBlock lets later blocks copy from one that has all its pieces.
func (c *Cutter) EndBlock(d *Draft) {
	if c.window > 0 {
		size, _ := d.splits.Total()
		c.finder.EndBlock(d.Text, size)
	}
}
