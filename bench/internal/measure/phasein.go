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

// The phase-in table has a row for each width and a column for each code. The
// fixed code comes first: the others are compared with it.
var (
	Widths = [...]int{12, 16, 20}
	Codes  = [...]lzw.Code{lzw.CodeFixed, lzw.CodeFlat, lzw.CodeTree, lzw.CodeTiered}
)

// BlockSize is the block size for the phase-in table.
const BlockSize = 4 << 20

// PhaseIn holds the sizes of one classic parse under each code.
type PhaseIn struct {
	Bits  int               // the dictionary holds up to 2^Bits entries
	Sizes [len(Codes)]int64 // of whole streams
	Ideal int64             // the sum of lg N over all indices, in bytes
}

func classicCodecs() (codecs [len(Widths)][len(Codes)]codec.Codec) {
	for row, bits := range Widths {
		for column, code := range Codes {
			codecs[row][column] = codec.Classic(code, bits, BlockSize)
		}
	}
	return codecs
}

func (r *runner) phaseIn(ctx context.Context, data []byte) ([]PhaseIn, error) {
	rows := make([]PhaseIn, len(Widths))
	var counting sync.WaitGroup // nothing is being timed, so other cores may help
	defer counting.Wait()
	for row, bits := range Widths {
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
	for block := range slices.Chunk(data, BlockSize) {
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
		entries := map[uint32]uint32{} // a phrase's index and next byte, to the longer phrase's index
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
