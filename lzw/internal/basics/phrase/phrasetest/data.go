package phrasetest

import (
	"flag"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/internal/sample"
)

// Main is a TestMain that seeds the property tests; -rapid.seed picks other cases.
func Main(m *testing.M) {
	must(flag.Set("rapid.seed", "1"))
	flag.Parse()
	if testing.Short() {
		must(flag.Set("rapid.checks", "25"))
	}
	os.Exit(m.Run())
}

// DrawData joins stretches of text, noise, short cycles and copies of itself.
func DrawData(t *rapid.T, longestStretch int) (data []byte) {
	for range rapid.IntRange(1, 6).Draw(t, "stretches") {
		seed := rapid.Uint64().Draw(t, "seed")
		size := longestStretch - rapid.IntRange(0, longestStretch-1).Draw(t, "shorter") // rapid favours small numbers
		switch rapid.IntRange(0, 5).Draw(t, "kind") {
		case 0:
			data = append(data, sample.Text(seed, size)...)
		case 1:
			data = append(data, sample.Random(seed, size)...)
		case 2:
			data = append(data, sample.Repeat(sample.Random(seed, 1+int(seed%40)), size)...)
		case 3:
			data = append(data, sample.Fibonacci(size)...)
		case 4:
			data = append(data, data[seed%uint64(len(data)+1):]...)
		default:
			data = append(data, make([]byte, size)...)
		}
	}
	return append(data, rapid.SliceOfN(rapid.Byte(), 1, 20).Draw(t, "end")...)
}

// DrawDamage returns a copy of payload that is cut, is longer or has a flipped bit.
func DrawDamage(t *rapid.T, payload []byte) []byte {
	damaged, at := slices.Clone(payload), rapid.IntRange(0, len(payload)-1).Draw(t, "at")
	switch how := rapid.IntRange(0, 9).Draw(t, "damage"); how {
	case 8:
		return damaged[:at]
	case 9:
		return slices.Insert(damaged, len(damaged)-at, 0)
	default:
		damaged[at] ^= 1 << how
		return damaged
	}
}
