package inflate

import (
	"encoding/binary"
	"math"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
)

var errRecipe = fault.Corrupt("the recipe for a deflate stream does not fit its piece")

// A recipe has a column for each sort of value, since each sort has its own statistics.
const (
	kinds     = iota // settings and the kinds of blocks
	sizes            // of gaps, texts and blocks; and padding
	runs             // how many tokens are foreseen before each correction
	lengths          // of the corrections
	sources          // likewise
	distances        // of those whose source the chain lacks
	raw              // bits that are given as they are
	columnCount
)

// carryOn stands for a setting. The model goes on from the last segment, with the chains as they are.
const carryOn setting = 0xFF

// kind is a deflate block's opening, with these flags.
type kind uint8

const (
	headless   kind = 8 << iota // its header is in an earlier piece
	unfinished                  // it goes on in a later piece, or breaks off
	described                   // its codes are not the foreseen ones
	refreshing                  // the model is refreshed before it
	closing                     // it is the last of its segment
)

func (k kind) opening() opening     { return opening(k) % (1 << openingBits) }
func (k kind) blockType() blockType { return k.opening().blockType() }
func (k kind) has(flag kind) bool   { return k&flag != 0 }

// fold moves a number's sign to its lowest bit, and unfold moves it back.
func fold(n int) int   { return max(2*n, -2*n-1) }
func unfold(n int) int { return n>>1 ^ -(n & 1) }

// recipe says how to make a piece's original bytes from its text.
type recipe [columnCount][]byte

func (r *recipe) clear() {
	for i := range r {
		r[i] = r[i][:0]
	}
}

func (r *recipe) putByte(column int, b byte) { r[column] = append(r[column], b) }
func (r *recipe) put(column, n int)          { r[column] = binary.AppendUvarint(r[column], uint64(n)) }

// evenCode is the code that each column begins with.
func evenCode() *huffman.Lengths {
	even := new(huffman.Lengths)
	for i := range even {
		even[i] = 8
	}
	return even
}

// write reports whether the recipe is short enough for a piece of a size.
func (r *recipe) write(out *bitio.Writer, size int, w *huffman.Writer) bool {
	even := evenCode()
	for _, column := range r {
		if len(column) > size {
			return false
		}
		out.Golomb(len(column), 2)
		w.Reset(even)
		w.Write(out, column, math.MaxInt)
	}
	return true
}

func (r *recipe) read(in *bitio.Reader, size int, h *huffman.Reader) error {
	even := evenCode()
	for i := range r {
		count := in.Golomb(2)
		if count > size {
			return errRecipe
		}
		r[i] = memory.Scratch(r[i], max(count, 1))[:count]
		h.Reset(even)
		if err := h.Read(in, r[i]); err != nil {
			return err
		}
	}
	return nil
}

// cursor takes the values of a recipe in order. After a fault it gives zeros, so its user need not ask at each step.
type cursor struct {
	rest   recipe
	faulty bool
}

// require notes a fault unless a condition holds, and reports whether all is well.
func (c *cursor) require(condition bool) bool {
	c.faulty = c.faulty || !condition
	return !c.faulty
}

// bytes takes count bytes, or none.
func (c *cursor) bytes(column, count int) []byte {
	rest := c.rest[column]
	if !c.require(count <= len(rest)) {
		return nil
	}
	c.rest[column] = rest[count:]
	return rest[:count]
}

func (c *cursor) byte(column int) byte {
	if b := c.bytes(column, 1); b != nil {
		return b[0]
	}
	return 0
}

// number takes a varint, which must be in its shortest form and at most a limit.
func (c *cursor) number(column, limit int) int {
	n, length := binary.Uvarint(c.rest[column])
	shortest := length == 1 || length > 1 && c.rest[column][length-1] != 0
	if !c.require(shortest && limit >= 0 && n <= uint64(limit)) {
		return 0
	}
	c.rest[column] = c.rest[column][length:]
	return int(n)
}

// finished reports whether all of the recipe has been taken, without a fault.
func (c *cursor) finished() bool {
	for _, rest := range c.rest {
		c.require(len(rest) == 0)
	}
	return !c.faulty
}
