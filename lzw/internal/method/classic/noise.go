package classic

import (
	"encoding/binary"
	"slices"
)

// LZW makes random bytes larger, and is at its slowest on them, so a piece is
// sampled first. A piece with too few samples is cheap enough to try.
const (
	sampleSize = 1024
	minSamples = 16
	maxSamples = 64
	// A piece is tried if more than one sample in promisingOneIn is promising.
	promisingOneIn = 8
	// A sample looks random if its sums of squares are below this percentage of the expected one.
	randomPercent = 130
)

// incompressible reports whether nearly all of data is noise that does not repeat.
func incompressible(data []byte) bool {
	samples := min(len(data)/sampleSize, maxSamples)
	if samples < minSamples {
		return false
	}
	seen, promising := make([]uint32, 0, maxSamples), 0
	for i := range samples {
		sample := (*[sampleSize]byte)(data[i*(len(data)/samples):])
		mark := fingerprint(sample)
		if slices.Contains(seen, mark) || !looksRandom(sample) {
			promising++
			if promising > samples/promisingOneIn {
				return false
			}
		}
		seen = append(seen, mark)
	}
	return true
}

// looksRandom is a chi-squared test on the sample's bytes, and on the differences
// between neighbours, which give away ramps and smooth signals.
func looksRandom(sample *[sampleSize]byte) bool {
	var values, differences [256]uint16
	previous := byte(0)
	for _, b := range sample {
		values[b]++
		differences[b-previous]++
		previous = b
	}
	var valueSquares, differenceSquares int
	for i := range values {
		valueSquares += int(values[i]) * int(values[i])
		differenceSquares += int(differences[i]) * int(differences[i])
	}
	const expected = sampleSize * (1 + sampleSize/256) // of random bytes
	return max(valueSquares, differenceSquares) < expected*randomPercent/100
}

// fingerprint returns the least number that four bytes in a row spell. Samples
// that mostly overlap in content are likely to share it, however they are shifted.
func fingerprint(sample *[sampleSize]byte) uint32 {
	least := ^uint32(0)
	for i := range sampleSize - 3 {
		least = min(least, binary.LittleEndian.Uint32(sample[i:i+4]))
	}
	return least
}
