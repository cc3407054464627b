package huffman

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
)

var eightBits = Lengths(bytes.Repeat([]byte{8}, 256))

// roundTrip writes sequences as one block, reads them back, and returns their bits.
func roundTrip(t rapid.TB, laned int, sequences ...[]byte) int {
	var w Writer
	var out bitio.Writer
	w.Reset(&eightBits)
	for _, symbols := range sequences {
		w.Write(&out, symbols, laned)
	}
	var r Reader
	in := bitio.Reader{Payload: out.Payload}
	r.Reset(&eightBits)
	for i, symbols := range sequences {
		got := make([]byte, len(symbols))
		if err := r.Read(&in, got); err != nil || !bytes.Equal(got, symbols) {
			t.Fatalf("sequence %d comes back changed, or with %v", i, err)
		}
	}
	if in.Offset != out.Offset {
		t.Fatalf("read %d bits of %d", in.Offset, out.Offset)
	}
	return int(out.Offset)
}

func TestSequencesComeBack(t *testing.T) {
	stretch := rapid.Custom(func(t *rapid.T) []byte {
		alphabet := rapid.SliceOfN(rapid.Byte(), 1, 300).Draw(t, "alphabet")
		return sample.Letters(rapid.Uint64().Draw(t, "seed"), string(alphabet), rapid.IntRange(0, 6000).Draw(t, "size"))
	})
	rapid.Check(t, func(t *rapid.T) {
		var sequences [][]byte
		for range rapid.IntRange(1, 5).Draw(t, "sequences") {
			sequences = append(sequences, slices.Concat(rapid.SliceOfN(stretch, 0, 3).Draw(t, "stretches")...))
		}
		roundTrip(t, rapid.IntRange(0, 2000).Draw(t, "laned"), sequences...)
	})
}

func TestSizesFollowTheData(t *testing.T) {
	hex, dna := sample.Letters(1, "0123456789abcdef", 40<<10), sample.Letters(2, "ACGT", 40<<10)
	for name, c := range map[string]struct {
		sequences [][]byte
		most      int
	}{
		"a code for each half": {[][]byte{slices.Concat(hex, dna)}, 6*len(hex) + 600},
		"one symbol":           {[][]byte{make([]byte, 50_000)}, 20},
		"noise":                {[][]byte{sample.Random(1, 50_000)}, 8*50_000 + 16},
		"many short sequences": {slices.Collect(slices.Chunk(dna, 8)), 5 * len(dna) / 2},
		"a trend that changes": {slices.Collect(slices.Chunk(slices.Concat(hex, dna, dna, dna), 8)), 25 * len(hex) / 2},
	} {
		if got := roundTrip(t, 1024, c.sequences...); got > c.most {
			t.Errorf("%s: %d bits, want at most %d", name, got, c.most)
		}
	}
}

func TestFitGivesACompleteCodeNearTheEntropy(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var counts Counts
		total := 0
		for i, shift := range rapid.SliceOfN(rapid.IntRange(0, 15), 2, 256).Draw(t, "shifts") {
			counts[i], total = 1<<shift, total+1<<shift
		}
		lengths, used := fit(&counts), 0
		for symbol, length := range lengths {
			if (length == 0) != (counts[symbol] == 0) || length > MaxLength {
				t.Fatalf("symbol %d has length %d", symbol, length)
			} else if length > 0 {
				used += codeSpace >> length
			}
		}
		if used != codeSpace || lengths.cost(&counts) > counts.entropy()+total+total/4 {
			t.Fatalf("%d of the code space, and %d bits for an entropy of %d", used, lengths.cost(&counts),
				counts.entropy())
		}
	})
}

func TestLog2(t *testing.T) {
	for n := uint32(1); n < 1<<31; n += 1 + n/100 {
		if got, want := Log2(n), LogUnit*math.Log2(float64(n)); math.Abs(float64(got)-want) > 2.5 {
			t.Fatalf("Log2(%d) = %d, want %.1f", n, got, want)
		}
	}
}

// FuzzRounds holds the assembly to its Go twin, with buffers that end at a guard page.
func FuzzRounds(f *testing.F) {
	f.Add([]byte("a code for these letters"), sample.Random(1, 400), uint64(0x1F2E3D4C5B6A7988))
	f.Add(sample.Text(1, 9000), bytes.Repeat([]byte{0xFF}, 300), ^uint64(0))
	f.Fuzz(func(t *testing.T, text, payload []byte, starts uint64) {
		counts := Counts{1, 1}
		counts.Add(text)
		r := Reader{lengths: fit(&counts)}
		r.fillTable()
		var offsets [lanes]uint64
		for lane := range offsets {
			offsets[lane] = starts >> (8 * lane) & 0xFF
		}
		payload = sample.GuardedCopy(t, payload, 0)
		size := safeRounds(payload, &offsets) * round
		if size == 0 {
			return
		}
		got, want, wantOffsets := sample.Guarded[byte](t, size), make([]byte, size), offsets
		r.table.readRounds(payload, &offsets, got)
		r.table.readRoundsGo(payload, &wantOffsets, want)
		if !bytes.Equal(got, want) || offsets != wantOffsets {
			t.Fatalf("got %x and %v, want %x and %v", got, offsets, want, wantOffsets)
		}
	})
}
