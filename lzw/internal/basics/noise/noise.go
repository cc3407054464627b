// Package noise tells random bytes, such as those of a photo or a zip file, from
// small samples. Those show how often each value occurs; only a [Sieve] sees repeats.
package noise

import "encoding/binary"

const (
	// Window is how many bytes are judged together.
	Window = 512
	// sampleSize is how many of them, at the end, are read as a rule.
	sampleSize = 64
)

// Ends reports whether the last Window bytes of data look random.
//
// Random bytes average 8 equal pairs in the sample, and 511 in the window. The
// window has the last word, so that a sample's bad luck costs little.
func Ends(data []byte) bool {
	const mostInSample, mostInWindow = 14, 700
	return len(data) >= Window && (equalPairs(data[len(data)-sampleSize:]) <= mostInSample ||
		equalPairs(data[len(data)-Window:]) <= mostInWindow)
}

// Island returns where data first has two words of ASCII, or its length if it has none. That is how a
// member's header stands out in an archive. Random bytes have such an island once in 512 KiB.
func Island(data []byte) int {
	const highBits = 0x8080808080808080
	for at := 0; at+16 <= len(data); at += 8 {
		words := data[at : at+16]
		if (binary.LittleEndian.Uint64(words)|binary.LittleEndian.Uint64(words[8:]))&highBits == 0 {
			return at
		}
	}
	return len(data)
}

// Fills reports whether data looks random at the end of every 4 KiB.
func Fills(data []byte) bool {
	const step = 4 << 10
	for end := len(data); end >= Window; end -= step {
		if !Ends(data[:end]) {
			return false
		}
	}
	return len(data) >= Window
}

func equalPairs(data []byte) (pairs int) {
	var counts [256]uint16
	for _, b := range data {
		pairs += int(counts[b])
		counts[b]++
	}
	return pairs
}
