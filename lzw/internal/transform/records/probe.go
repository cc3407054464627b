package records

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/plzw/plzw/lzw/internal/basics/noise"
	"github.com/plzw/plzw/lzw/internal/transform/finder"
)

// Probe is the [finder.Probe] of records. It fires if bytes at some distance
// are clearly more alike than at others, if neighbours are, or on lines of one length.
func Probe(data []byte) bool {
	if finder.IsText(data) {
		return lineSize(data) > 0
	}
	start := data[:min(len(data), 2*finder.MinSpan)]
	if noise.Ends(start[:len(start)/2]) && noise.Ends(start) {
		return hasConstantPair(start)
	}
	// Many headers are text, padded with spaces.
	if isBlank(start) || bytes.Count(start, []byte{' '}) > len(start)/2 {
		return false
	}
	return hasShortPeriod(start) || hasLongPeriod(start)
}

func isBlank(data []byte) bool { return bytes.Equal(data[1:], data[:len(data)-1]) }

// lineSize returns the length of the lines that data begins with, if that is one and the same, or else zero.
func lineSize(data []byte) int {
	const lines = 12
	_, data, _ = bytes.Cut(data[:min(len(data), (lines+1)*MaxSize)], []byte{'\n'})
	size := bytes.IndexByte(data, '\n') + 1
	if size < 2 || size > MaxSize || len(data) < lines*size {
		return 0
	}
	for line := range slices.Chunk(data[:lines*size], size) {
		if bytes.IndexByte(line, '\n') != size-1 {
			return 0
		}
	}
	return size
}

// hasConstantPair reports whether two of the first bytes come again, and again after as many bytes.
// That is a quick way to tell noise from long records of large numbers, each of which looks like noise.
func hasConstantPair(data []byte) bool {
	for at := range maxNumberWidth {
		pair := data[at : at+2]
		distance := 1 + bytes.Index(data[at+1:][:MaxSize+1], pair)
		if distance > 0 && bytes.HasPrefix(data[min(at+2*distance, len(data)):], pair) {
			return true
		}
	}
	return false
}

// standsOut reports whether the most bytes that are alike at one distance, of so many that were
// compared, is a quarter more than the mean, and a share of all besides.
func standsOut(most, mean, compared, share int) bool { return most > mean*5/4+compared/share }

func hasShortPeriod(data []byte) bool {
	const (
		words, distances = 16, 96
		// A float's sign and a number's lowest bits are left out.
		mask = 0x7C * ones
	)
	var alike [distances + 1]int
	blank, smooth := 0, 0
	for w := range words {
		window := (*[distances + 8]byte)(data[scattered(w, words, len(data)-distances-8):])
		word := binary.LittleEndian.Uint64(window[:])
		if word == bits.RotateLeft64(word, 8) {
			blank++
			continue
		}
		if hasZeros := (word-ones)&^word&(0x80*ones) != 0; !hasZeros {
			smooth += 7 - unlike(word<<8, word&^0xFF, mask)
		}
		for distance := 1; distance <= distances; distance++ {
			alike[distance] += 8 - unlike(word, binary.LittleEndian.Uint64(window[distance:]), mask)
		}
	}
	compared := 8 * (words - blank)
	isSmooth := smooth > compared/4
	return blank < words*3/4 && (isSmooth || standsOut(slices.Max(alike[:]), sum(alike[:])/distances, compared, 8))
}

func hasLongPeriod(data []byte) bool {
	const words, compared = 12, 8 * 12
	var differ [MaxSize]int
	countUnlike(differ[:], data, words)
	return standsOut(compared-slices.Min(differ[:]), compared-sum(differ[:])/MaxSize, compared, 4)
}

func sum(counts []int) (total int) {
	for _, count := range counts {
		total += count
	}
	return total
}

// countUnlike counts, for each distance from 1 up, the bytes of some words that are not like those so far on.
func countUnlike(counts []int, data []byte, words int) {
	for w := range words {
		window := data[scattered(w, words, len(data)-len(counts)-8):][:len(counts)+8]
		word := binary.LittleEndian.Uint64(window)
		for i := range counts {
			counts[i] += unlike(word, binary.LittleEndian.Uint64(window[i+1:i+9]), 0x7F*ones)
		}
	}
}

const ones = 0x0101010101010101

// unlike counts the bytes of two words that differ in the bits of a mask, which must leave out the top bit.
func unlike(a, b, mask uint64) int {
	return bits.OnesCount64(((a^b)&mask + 0x7F*ones) & (0x80 * ones))
}
