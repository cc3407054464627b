package measure

import (
	"fmt"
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

// ClassicNames names the results of one classic parse: one for each of Codes, and then the ideal, which is the sum
// of lg N over all indices.
func ClassicNames(bits int) (names []string) {
	for _, code := range Codes {
		names = append(names, fmt.Sprintf("classic-%d-%v", bits, code))
	}
	return append(names, fmt.Sprintf("classic-%d-ideal", bits))
}

// PhaseIn returns the sizes for ClassicNames, at one of the plan's Widths.
func (f Figures) PhaseIn(bits int) (sizes []int64) {
	for _, name := range ClassicNames(bits) {
		sizes = append(sizes, f.Results[name].Size)
	}
	return sizes
}

// classicCodecs returns a codec for each width and code.
func classicCodecs(widths []int) (codecs []codec.Codec) {
	for _, bits := range widths {
		for i, code := range Codes {
			config := lzw.WriterConfig{Method: lzw.MethodClassic, Code: code, Bits: bits, BlockSize: blockSize}
			library := codec.Plzw(config, lzw.BestSpeed)
			library.Decompress = lzw.Decompress // It is never timed, so it need not keep a Reader of its own.
			codecs = append(codecs, library.Codec(ClassicNames(bits)[i], ""))
		}
	}
	return codecs
}

// addIdealSizes counts on several cores, since nothing is being timed.
func addIdealSizes(data []byte, widths []int, results map[string]Result) {
	sizes := make([]int64, len(widths))
	var counting sync.WaitGroup
	for i, bits := range widths {
		counting.Go(func() { sizes[i] = idealSize(data, bits) })
	}
	counting.Wait()
	for i, bits := range widths {
		results[ClassicNames(bits)[len(Codes)]] = Result{Size: sizes[i]}
	}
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
