package classic

import "encoding/binary"

// noiseSpan is how many bytes are judged together.
const noiseSpan = 1024

// isNoise reports whether the span's bytes, and the steps between them, are
// spread as evenly as those of compressed or random data.
func isNoise(span *[noiseSpan]byte) bool {
	var values, steps [256]uint16
	previous := byte(0)
	for _, b := range span {
		values[b]++
		steps[b-previous]++
		previous = b
	}
	var valuePairs, stepPairs int
	for i := range values {
		valuePairs += int(values[i]) * int(values[i])
		stepPairs += int(steps[i]) * int(steps[i])
	}
	// Random bytes give about noiseSpan*(1 + noiseSpan/256); allow 30 % more.
	return max(valuePairs, stepPairs) < noiseSpan*(1+noiseSpan/256)*13/10
}

// anchor returns the place of the span's least four bytes, and their value.
// Two copies of the same noise mostly agree on it, however they are shifted.
func anchor(span *[noiseSpan]byte) (place, value uint32) {
	value = binary.LittleEndian.Uint32(span[:])
	for i := 1; i <= noiseSpan-4; i++ {
		if v := binary.LittleEndian.Uint32(span[i : i+4]); v < value {
			place, value = uint32(i), v
		}
	}
	return place, value
}

// incompressible reports whether nearly all of data is noise that does not
// repeat. On other data it gives up after a few spans.
func incompressible(data []byte) bool {
	var anchors [1024]uint32
	hopeful := 0
	spans := len(data) / noiseSpan
	for i := range spans {
		span := (*[noiseSpan]byte)(data[i*noiseSpan:])
		_, value := anchor(span)
		seen := &anchors[uint64(value)*hashMultiplier>>54]
		if *seen == value || !isNoise(span) {
			if hopeful++; hopeful > i/8 {
				return false
			}
		}
		*seen = value
	}
	return spans >= 16
}
