package records

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

// Probe is the [finder.Probe] of records. It fires on data that is not text, if
// the bytes at some distance are clearly more alike than those at others.
func Probe(data []byte) bool {
	const (
		// A short distance has few rivals, and so a faint likeness will do: that of the
		// bits which are neither a float's sign nor a number's lowest.
		shortWords, shortDistances, shortMask, shortShare = 32, 96, 0x7C, 12
		longWords, longShare                              = 12, 4
	)
	start := data[:min(len(data), 2*finder.MinSpan)]
	// A header between two texts is not worth a Find, and many others are text that is padded with spaces.
	next := data[min(len(start), len(data)-finder.MinSpan):]
	if finder.IsText(data) || finder.IsText(next) || isBlank(start) || bytes.Count(start, []byte{' '}) > len(start)/2 {
		return false
	}
	var short [shortDistances]int
	if compared := countAlike(short[:], start, shortWords, shortMask); standsOut(short[:], compared, shortShare) {
		return true
	}
	var long [MaxSize]int
	return standsOut(long[:], countAlike(long[:], start, longWords, lowSeven), longShare)
}

func isBlank(data []byte) bool { return bytes.Equal(data[1:], data[:len(data)-1]) }

// standsOut reports whether the greatest count is a quarter above the mean, and a share of all compared besides.
func standsOut(counts []int, compared, share int) bool {
	total := 0
	for _, count := range counts {
		total += count
	}
	return slices.Max(counts) > total/len(counts)*5/4+compared/share
}

const eachByte, lowSeven = 0x0101010101010101, 0x7F

// countAlike counts, for each distance from 1 up, the bytes of some words that are like those so far on.
// It goes by the bits of a mask within lowSeven, passes over blank words, and returns how many bytes it has compared.
func countAlike(counts []int, data []byte, words int, mask uint64) (compared int) {
	mask *= eachByte
	for w := range words {
		window := data[scattered(w, words, len(data)-len(counts)-8):][:len(counts)+8]
		word := binary.LittleEndian.Uint64(window)
		if word == bits.RotateLeft64(word, 8) {
			continue
		}
		compared += 8
		for i := range counts {
			differ := (word ^ binary.LittleEndian.Uint64(window[i+1:i+9])) & mask
			// The sum carries into the top bit of each byte that is not zero.
			counts[i] += bits.OnesCount64(^(differ + lowSeven*eachByte) & (0x80 * eachByte))
		}
	}
	return compared
}

// scattered returns the i'th of n places below limit. They rise, with a jitter
// that keeps them out of step with any period in the data.
func scattered(i, n, limit int) int {
	return int((int64(i)<<8 + int64(uint32(i)*0x9E3779B1>>24)) * int64(limit) / int64(n) >> 8)
}
