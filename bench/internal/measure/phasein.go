package measure

import (
	"context"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/lzw"
)

// Codes are the classic method's codes. The first, the fixed code of standard
// LZW, is what the others are compared with.
var Codes = [...]lzw.Code{lzw.CodeFixed, lzw.CodeFlat, lzw.CodeTree, lzw.CodeTiered}

// StandardBits is the dictionary width of Unix compress, at which the codes'
// gains are summed up.
const StandardBits = 16

// blockSize is the same for all widths and codes, so that the parse is too.
const blockSize = 4 << 20

// PhaseIn holds the sizes of one classic parse under each code.
type PhaseIn struct {
	Bits  int               // the dictionary holds up to 2^Bits entries
	Sizes [len(Codes)]int64 // of whole streams
	Ideal int64             // the sum of lg N over all indices, in bytes
}

// Standard returns the sizes at StandardBits, which must be among the plan's Widths.
func (f Figures) Standard() PhaseIn {
	return f.PhaseIn[slices.IndexFunc(f.PhaseIn, func(row PhaseIn) bool { return row.Bits == StandardBits })]
}

// classicCodecs returns a codec for each width and code.
func classicCodecs(widths []int) [][len(Codes)]codec.Codec {
	codecs := make([][len(Codes)]codec.Codec, len(widths))
	for row, bits := range widths {
		for column, code := range Codes {
			codecs[row][column] = codec.Classic(code, bits, blockSize)
		}
	}
	return codecs
}

func (r *runner) phaseIn(ctx context.Context, data []byte) ([]PhaseIn, error) {
	rows := make([]PhaseIn, len(r.Widths))
	var counting sync.WaitGroup // nothing is being timed, so other cores may help
	defer counting.Wait()
	for row, bits := range r.Widths {
		rows[row].Bits = bits
		counting.Go(func() { rows[row].Ideal = idealSize(data, bits) })
		for column, c := range r.classic[row] {
			trip, err := r.roundTrip(ctx, c, data)
			if err != nil {
				return nil, err
			}
			rows[row].Sizes[column] = trip.size
		}
	}
	return rows, nil
}

// idealSize returns the bytes that data would take at lg N bits an index.
func idealSize(data []byte, bits int) int64 {
	var sum float64
	for block := range slices.Chunk(data, blockSize) {
		for n := range alphabets(block, bits) {
			sum += math.Log2(float64(n))
		}
	}
	return int64(math.Ceil(sum / 8))
}

// alphabets parses a block as the classic method does, and yields the size of
// the alphabet at each phrase.
func alphabets(block []byte, bits int) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		entries := map[uint32]uint32{} // from index<<8 | next byte to the index of that longer phrase
		n, phrase := uint32(256), uint32(block[0])
		for _, next := range block[1:] {
			key := phrase<<8 | uint32(next)
			if longer, ok := entries[key]; ok {
				phrase = longer
				continue
			}
			if !yield(n) {
				return
			}
			if n == 1<<bits {
				clear(entries)
				n = 256
			} else {
				entries[key] = n
				n++
			}
			phrase = uint32(next)
		}
		yield(n)
	}
}
