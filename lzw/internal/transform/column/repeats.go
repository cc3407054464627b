package column

import (
	"encoding/binary"
	"math/bits"

	"github.com/plzw/plzw/lzw/internal/basics/huffman"
	"github.com/plzw/plzw/lzw/internal/transform/estimate"
)

// repeatFinder tells from a sample whether phrases would pay in a column of bytes.
type repeatFinder struct {
	places [1 << 12]uint32 // by the hash of the bytes there
}

const (
	// A column shorter than this cannot pay for a Huffman code of its own.
	minOwnCode = 128
	// probes is how many stretches of probeSize bytes are looked at.
	probes, probeSize = 32, 32
)

func (f *repeatFinder) foundIn(column []byte) bool {
	if len(column) < minOwnCode {
		return true
	}
	var counts huffman.Counts
	changes, before := 0, byte(0)
	last := len(column) - probeSize - 16
	for probe := range probes {
		for _, b := range column[last*probe/(probes-1):][:probeSize] {
			counts[b]++
			changes, before = changes+int(min(b^before, 1)), b
		}
	}
	// A codeword has a bit at least, where a phrase can take in a long run.
	perByte := estimate.Entropy(counts[:]) / (probes * probeSize)
	if perByte < 3*estimate.Bit/2 {
		return changes < probes*probeSize*2/5 || counts[0]+counts[1] < probes*probeSize
	}
	// A repeat counts if its literals would cost clearly more than a phrase.
	size := uint(min(36*estimate.Bit/perByte, 16))
	keyAt := func(at int) (low, high uint64) {
		low, high = binary.LittleEndian.Uint64(column[at:]), binary.LittleEndian.Uint64(column[at+8:])
		return low << (64 - 8*min(size, 8)), high << (128 - 8*max(size, 8))
	}
	slot := func(low, high uint64) *uint32 {
		return &f.places[(low^bits.RotateLeft64(high, 29))*0x9E3779B185EBCA87>>52]
	}

	// Only every stride'th place is entered, so a repeat with one source is found once in so many tries.
	stride := max(last/len(f.places)|1, 3)
	clear(f.places[:])
	entered, hits := 0, 0
	for probe := range probes {
		start := last * probe / (probes - 1)
		for ; entered < start; entered += stride {
			*slot(keyAt(entered)) = uint32(entered)
		}
		found := 0
		for at := max(start, 1); at < start+probeSize; at++ {
			low, high := keyAt(at)
			if earlierLow, earlierHigh := keyAt(int(*slot(low, high))); earlierLow == low && earlierHigh == high {
				found++
			}
		}
		hits += min(found*stride, probeSize)
	}
	return hits > probes*probeSize/10
}
