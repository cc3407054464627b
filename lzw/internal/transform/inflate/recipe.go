package inflate

import (
	"encoding/binary"
	"math"

	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

var errRecipe = fault.Corrupt("the recipe for a deflate stream does not fit its piece")

// column is one of a recipe's. It has one for each sort of value, since each sort has its own statistics.
type column int

const (
	steps     column = iota
	sizes            // one for each step
	settings         // one for each restart
	runs             // the number of tokens up to each correction
	lengths          // of the corrections
	sources          // likewise
	distances        // of those whose source the chain lacks
	raw              // bits that are given as they are
	columnCount

	// carryOn stands for a setting. The model goes on from the last segment, with the chains as they are.
	carryOn = (maxHalvings + 1) * len(efforts)
	maxRun  = piece.MaxBlockSize
)

// step is what a rebuilder does next: an action and, for the last three, flags. Each has a size.
type step uint8

const (
	putRaw      step = iota // write so many raw bits
	restart                 // the model begins on a stream, with a window of that size
	skip                    // pass over so many bytes of the text, which only serve as a window
	putPlain                // write them as they are, since they are no stream's
	putStored               // write them as they are, since they are a stored block's
	putFixed                // write them as a deflate block with the fixed codes,
	putForeseen             // with those that follow from its tokens,
	putGiven                // or with those that the raw bits describe

	final      step = 8  // it is its stream's last block
	headless   step = 16 // its header is in an earlier piece
	unfinished step = 32 // it goes on in a later piece, or breaks off
	lastStep        = putGiven | final | headless | unfinished
)

func (s step) action() step        { return s % final }
func (s step) has(flags step) bool { return s&flags != 0 }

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

func (r *recipe) put(c column, n int) { r[c] = binary.AppendUvarint(r[c], uint64(n)) }

func (r *recipe) putStep(s step, size int) {
	r.put(steps, int(s))
	r.put(sizes, size)
}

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
	for _, values := range r {
		if len(values) > size {
			return false
		}
		out.Golomb(len(values), 2)
		w.Reset(even)
		w.Write(out, values, math.MaxInt)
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
func (c *cursor) bytes(from column, count int) []byte {
	rest := c.rest[from]
	if !c.require(count <= len(rest)) {
		return nil
	}
	c.rest[from] = rest[count:]
	return rest[:count]
}

// number takes a varint, which must be in its shortest form and at most a limit.
func (c *cursor) number(from column, limit int) int {
	n, length := binary.Uvarint(c.rest[from])
	shortest := length == 1 || length > 1 && c.rest[from][length-1] != 0
	if !c.require(shortest && n <= uint64(limit)) {
		return 0
	}
	c.rest[from] = c.rest[from][length:]
	return int(n)
}

// finished reports whether all of the recipe has been taken, without a fault.
func (c *cursor) finished() bool {
	for _, rest := range c.rest {
		c.require(len(rest) == 0)
	}
	return !c.faulty
}
