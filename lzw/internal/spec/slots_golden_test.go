package spec

import (
	"crypto/sha256"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/bitio"
	patterns "github.com/plzw/plzw/lzw/internal/transform/pattern"
)

func TestGoldenFilesWithSlots(t *testing.T) {
	used := tally{}
	var d *dictionary
	for _, golden := range sample.GoldenFiles(t, "../../testdata/golden/slots") {
		if strings.HasSuffix(golden.Name, ".dict") {
			d = readDictionary(golden.Bytes)
			continue
		}
		original, err := decodeWith(d, golden.Bytes, used)
		if err != nil || fmt.Sprintf("%x", sha256.Sum256(original)) != golden.OriginalSum {
			t.Errorf("%s: wrong bytes, or %v", golden.Name, err)
		}
	}
	l := featureList{area: "spans"}
	l.addNames("context method", "name out of turn", "lanes of two lengths", "FF in a skeleton", "spaces in front",
		"float that is zero", "spaces in front of a float")
	l.addRange("kind", 4, 6)
	for _, name := range []string{"further bytes of a unit", "source of a float", "reading"} {
		l.addRange(name, 0, 2)
	}
	for _, name := range []string{"order of UTF-16", "swinging", "exponent, by whether it may be left out", "letter",
		"long exponent"} {
		l.add(name, 0, 1)
	}
	l.area = "far"
	l.add("scheme", 0x15, 0x16)
	l.area = "dictionary"
	l.add("scheme", 0x25)
	for _, f := range l.all {
		if used[f] == 0 {
			t.Errorf("no golden file uses %s (%d)", f.name, f.value)
		}
	}
}

func TestTheExamplesOfPrintedFloats(t *testing.T) {
	python := printing{digits: 15, reading: 2, most: 27, fewest: 1, plain: 4, long: 1}
	for value, want := range map[int64]string{
		0x3DCCCCCD: "0.10000000149011612", 0x41200000: "10.0", 0x37000000: "7.62939453125e-06", -1: "-0.0",
	} {
		if got := python.print(counter{tally{}, ""}, value); got != want {
			t.Errorf("%#x is printed as %s, want %s", value, got, want)
		}
	}
}

// FuzzPrintedFloats holds the product's printing to the page's, for any fields and any value.
func FuzzPrintedFloats(f *testing.F) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 1500 {
		// Few bits make for ties, and for the ends of a power's range.
		x := math.Ldexp(1+float64(rng.Uint64N(1<<52)&(math.MaxUint64<<rng.IntN(53)))/(1<<52), rng.IntN(132)-76)
		values := []uint64{math.Float64bits(x), uint64(math.Float32bits(float32(x))), rng.Uint64() >> rng.IntN(64)}
		f.Add(rng.Uint64(), values[0]-rng.Uint64N(2), values[1], values[2])
	}
	f.Fuzz(func(t *testing.T, fields, a, b, c uint64) {
		var out bitio.Writer
		out.Golomb(48, 2)
		alphabets := []int{3, 2, 19, 3, 28, 28, 28, 2, 2}
		if fields%3 == 2 {
			alphabets = []int{3, 2, 23, 9, 19, 3, 28, 28, 28, 2, 2}
		}
		for _, n := range alphabets {
			out.Flat(int(fields%uint64(n)), n)
			fields /= uint64(n)
		}
		out.Golomb(0, 2)
		out.Bits(0b111, 3) // A place, no optional digits and no spaces.
		var product patterns.Pattern
		if !product.Read(&bitio.Reader{Payload: out.Payload}) {
			t.Fatalf("%x is refused", out.Payload)
		}
		p := readPattern(newBitReader(out.Payload))
		for _, value := range []uint64{a, ^a, a << 1, b, b<<1 | 1, c} {
			var room [patterns.Room]byte
			got, want := room[:product.Format(&room, int64(value))], p.write(counter{tally{}, ""}, int64(value))
			if string(got) != string(want) {
				t.Fatalf("%+v prints %#x as %s, want %s", p.printing, value, got, want)
			}
		}
	})
}
