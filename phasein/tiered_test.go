package phasein_test

import (
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/phasein"
)

func fourTiers(tb testing.TB) *phasein.Tiered {
	tb.Helper()
	code, err := phasein.NewTiered(1, 2, 3, 3)
	if err != nil {
		tb.Fatal(err)
	}
	return code
}

func TestTieredPrefixes(t *testing.T) {
	for tier, prefix := range strings.Fields("1 01 001 000") {
		if got := fourTiers(t).Code(tier, 5, 11).String(); got != prefix+"1010" {
			t.Errorf("tier %d has code %s, want %s1010", tier, got, prefix)
		}
	}
	for _, c := range []phasein.Code{fourTiers(t).Code(4, 0, 1), fourTiers(t).Code(-1, 0, 1),
		fourTiers(t).Code(0, 3, 3)} {
		if c.Valid() {
			t.Errorf("got the code %s for no value", c)
		}
	}
}

func TestTieredOverEverySmallAlphabet(t *testing.T) {
	code := fourTiers(t)
	for n := uint32(1); n <= largestTested(); n++ {
		sizes := []uint32{n, n/7 + 1, 1, n/2 + 1}
		var codes []phasein.Code
		for tier, size := range sizes {
			for v := range size {
				codes = append(codes, code.Code(tier, v, size))
			}
		}
		var w phasein.Writer
		if err := w.Write(codes...); err != nil {
			t.Fatal(err)
		}
		r := phasein.NewReader(w.Bytes(), 0)
		for tier, size := range sizes {
			for v := range size {
				if gotTier, got, err := r.ReadTiered(code, sizes); gotTier != tier || got != v || err != nil {
					t.Fatalf("%d of tier %d came back as %d of tier %d, %v", v, tier, got, gotTier, err)
				}
			}
		}
		if got, want := code.MeanLen(sizes), float64(w.Offset())/float64(len(codes)); math.Abs(got-want) > 1e-9 {
			t.Fatalf("MeanLen(%v) = %v, want %v", sizes, got, want)
		}
		if kraftSum(t, codes) != 1<<62 {
			t.Fatalf("the code over %v is not complete", sizes)
		}
	}
}

func TestLongestTieredCodes(t *testing.T) {
	code, err := phasein.NewTiered(10, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, n := range aroundPowersOfTwo() {
		w := phasein.NewWriter(nil, 7)
		if err := w.Write(code.Code(0, n-1, n)); (err != nil) != (n == 0) {
			t.Fatalf("over %d: %v", n, err)
		}
		_, v, err := phasein.NewReader(w.Bytes(), 7).ReadTiered(code, []uint32{n})
		if n > 0 && (v != n-1 || err != nil) {
			t.Fatalf("the last of %d came back as %d, %v", n, v, err)
		}
	}
}

func TestTieredErrors(t *testing.T) {
	for _, lengths := range [][]int{{}, {1}, {1, 2}, {1, 1, 1}, {1, 1, -1}, {1, 1, 11}, append(make([]int, 63), 1, 1)} {
		if _, err := phasein.NewTiered(lengths...); !errors.Is(err, phasein.ErrPrefixes) {
			t.Errorf("lengths %v gave %v", lengths, err)
		}
	}
	read := func(code *phasein.Tiered, offset uint64, sizes ...uint32) error {
		_, _, err := phasein.NewReader([]byte{0x40}, offset).ReadTiered(code, sizes)
		return err
	}
	for name, c := range map[string]struct{ got, want error }{
		"empty tier":   {read(fourTiers(t), 0, 4, 0, 4, 4), phasein.ErrRange},
		"unknown tier": {read(fourTiers(t), 0, 4), phasein.ErrRange},
		"no tiers":     {read(new(phasein.Tiered), 0, 4), phasein.ErrRange},
		"cut tail":     {read(fourTiers(t), 0, 4, 128), io.ErrUnexpectedEOF},
		"cut prefix":   {read(fourTiers(t), 6, 4), io.ErrUnexpectedEOF},
		"cut prefixes": {phasein.NewReader([]byte{0}, 0).ReadPrefixes(fourTiers(t), make([]uint8, 3)),
			io.ErrUnexpectedEOF},
		"many counts": {new(phasein.Tiered).Fit(make([]uint32, 65)), phasein.ErrPrefixes},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

// cheapest tries every code, given the counts in falling order and the free
// nodes at a depth, and returns the least total length.
func cheapest(counts []uint32, depth, nodes int) uint64 {
	if len(counts) == 0 {
		return 0
	} else if nodes == 0 || depth > phasein.MaxPrefixLen {
		return math.MaxUint64 / 2
	}
	best := uint64(depth)*uint64(counts[0]) + cheapest(counts[1:], depth, nodes-1)
	if nodes < len(counts) {
		best = min(best, cheapest(counts, depth+1, 2*nodes))
	}
	return best
}

func TestFitIsOptimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		counts := make([]uint32, rapid.IntRange(0, 15).Draw(t, "tiers"))
		for tier := range counts {
			counts[tier] = rapid.Uint32Range(0, 3).Draw(t, "count") << rapid.IntRange(0, 30).Draw(t, "scale")
		}
		var code phasein.Tiered
		if err := code.Fit(counts); err != nil {
			t.Fatal(err)
		}
		var total uint64
		for tier, count := range counts {
			total += uint64(count) * uint64(code.PrefixLen(tier))
		}
		counts = slices.DeleteFunc(counts, func(count uint32) bool { return count == 0 })
		slices.Sort(counts)
		slices.Reverse(counts)
		if want := cheapest(counts, 1, 2); total != want {
			t.Fatalf("spent %d bits where %d would do", total, want)
		}
	})
}

// node is a branch of a code's tree, or a leaf if it has no children.
type node struct {
	children [2]*node
	value    uint32
}

func (n *node) add(code phasein.Code, value uint32) {
	for _, bit := range code.String() {
		if n.children[bit-'0'] == nil {
			n.children[bit-'0'] = new(node)
		}
		n = n.children[bit-'0']
	}
	n.value = value
}

func BenchmarkTieredDecode(b *testing.B) {
	const count = 1 << 16
	code, sizes := fourTiers(b), []uint32{3000, 700, 45, 11}
	var root node
	for tier, size := range sizes {
		for v := range size {
			root.add(code.Code(tier, v, size), v)
		}
	}
	var w phasein.Writer
	var want uint32
	rng := rand.New(rand.NewPCG(1, 1))
	for range count {
		tier := rng.IntN(len(sizes))
		v := rng.Uint32N(sizes[tier])
		want += v
		if w.Write(code.Code(tier, v, sizes[tier])) != nil {
			b.Fatal("invalid code")
		}
	}
	run := func(name string, decode func(data []byte) uint32) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if decode(w.Bytes()) != want {
					b.Fatal("wrong values")
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/count, "ns/value")
		})
	}
	run("table", func(data []byte) (sum uint32) {
		r := phasein.NewReader(data, 0)
		for range count {
			_, v, _ := r.ReadTiered(code, sizes)
			sum += v
		}
		return sum
	})
	run("tree-walk", func(data []byte) (sum uint32) {
		for decoded, bit := 0, 0; decoded < count; decoded++ {
			n := &root
			for ; n.children[0] != nil; bit++ {
				n = n.children[data[bit/8]>>(7-bit%8)&1]
			}
			sum += n.value
		}
		return sum
	})
}
