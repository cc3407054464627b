package phasein_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/plzw/plzw/phasein"
)

var kinds = map[string]phasein.Kind{"fixed": phasein.FixedCode, "flat": phasein.FlatCode, "tree": phasein.TreeCode}

func largestTested() uint32 {
	if testing.Short() {
		return 300
	}
	return 3000
}

func TestFlatOverEleven(t *testing.T) {
	for v, want := range strings.Fields("000 001 010 011 100 1010 1011 1100 1101 1110 1111") {
		if got := phasein.Flat(uint32(v), 11).String(); got != want {
			t.Errorf("Flat(%d, 11) = %s, want %s", v, got, want)
		}
	}
	if got := phasein.FlatCode.MeanLen(11); got != 39.0/11 {
		t.Errorf("mean length = %v, want 39/11", got)
	}
}

func TestTreeOverFortyFive(t *testing.T) {
	for v := range uint32(45) {
		want := "111"
		switch {
		case v < 32:
			want = fmt.Sprintf("0%05b", v)
		case v < 40:
			want = fmt.Sprintf("10%03b", v-32)
		case v < 44:
			want = fmt.Sprintf("110%02b", v-40)
		}
		if got := phasein.Tree(v, 45).String(); got != want {
			t.Errorf("Tree(%d, 45) = %s, want %s", v, got, want)
		}
	}
}

// kraftSum fails unless the codes are prefix-free, and returns the sum of
// 2^-length over them, in units of 2^-62.
func kraftSum(t *testing.T, codes []phasein.Code) uint64 {
	t.Helper()
	low := func(c phasein.Code) uint64 { return c.Bits() << (62 - c.Len()) }
	slices.SortFunc(codes, func(a, b phasein.Code) int { return cmp.Compare(low(a), low(b)) })
	var sum, taken uint64
	for _, c := range codes {
		if !c.Valid() || low(c) < taken {
			t.Fatalf("among %d codes, %s is invalid or shares a prefix", len(codes), c)
		}
		share := uint64(1) << (62 - c.Len())
		sum, taken = sum+share, low(c)+share
	}
	return sum
}

func TestEverySmallAlphabet(t *testing.T) {
	for name, kind := range kinds {
		for n := uint32(1); n <= largestTested(); n++ {
			codes := make([]phasein.Code, n)
			for v := range n {
				codes[v] = kind.Code(v, n)
			}
			var w phasein.Writer
			if err := w.Write(codes...); err != nil {
				t.Fatal(err)
			}
			r := phasein.NewReader(w.Bytes(), 0)
			for v := range n {
				if got, err := r.Read(kind, n); got != v || err != nil {
					t.Fatalf("%s: %d of %d came back as %d, %v", name, v, n, got, err)
				}
			}
			if got, want := kind.MeanLen(n), float64(w.Offset())/float64(n); got != want {
				t.Fatalf("%s: MeanLen(%d) = %v, want %v", name, n, got, want)
			}
			if sum := kraftSum(t, codes); sum != 1<<62 && kind != phasein.FixedCode {
				t.Fatalf("%s over %d is not complete", name, n)
			}
		}
	}
}

// aroundPowersOfTwo returns the numbers within 2 of a power of two, from 0 to 2^32-1.
func aroundPowersOfTwo() (numbers []uint32) {
	for k := range 33 {
		for x := int64(1)<<k - 2; x <= 1<<k+2; x++ {
			if x >= 0 && x <= math.MaxUint32 {
				numbers = append(numbers, uint32(x))
			}
		}
	}
	return numbers
}

func TestAroundPowersOfTwo(t *testing.T) {
	for name, kind := range kinds {
		for _, n := range aroundPowersOfTwo() {
			for _, x := range aroundPowersOfTwo() {
				for _, v := range []uint32{x, n - 1 - x} {
					code := kind.Code(v, n)
					if code.Valid() != (v < n) {
						t.Fatalf("%s: %d of %d has code %s", name, v, n, code)
					} else if v >= n {
						continue
					}
					w := phasein.NewWriter(nil, 7)
					err := w.Write(code)
					r := phasein.NewReader(w.Bytes(), 7)
					got, readErr := r.Read(kind, n)
					if got != v || r.Offset() != w.Offset() || cmp.Or(err, readErr) != nil ||
						float64(code.Len()) > math.Ceil(math.Log2(float64(n))) {
						t.Fatalf("%s: %d of %d, as %s, came back as %d (%v, %v)", name, v, n, code, got, err, readErr)
					}
				}
			}
		}
	}
}

func TestFlatExcessIsBounded(t *testing.T) {
	worst := 0.0
	for n := uint64(1); n <= math.MaxUint32; n += 1 + n>>12 {
		excess := phasein.FlatCode.MeanLen(uint32(n)) - math.Log2(float64(n))
		if excess < -1e-9 || excess >= 0.0861 {
			t.Fatalf("the excess over lg %d is %v", n, excess)
		}
		worst = max(worst, excess)
	}
	if worst < 0.086 {
		t.Errorf("the worst excess is %v; the bound should be tight", worst)
	}
}

func TestOutsideTheAlphabet(t *testing.T) {
	for name, kind := range kinds {
		if c := kind.Code(5, 5); c.Valid() || c.Len() != 0 || c.String() != "invalid" {
			t.Errorf("%s: 5 of 5 has code %s", name, c)
		}
		if c := kind.Code(0, 1); !c.Valid() || c.String() != "" {
			t.Errorf("%s: 0 of 1 has code %q", name, c)
		}
		if mean := kind.MeanLen(0); !math.IsNaN(mean) {
			t.Errorf("%s: the empty alphabet has mean length %v", name, mean)
		}
	}
	if phasein.Kind(9).Code(0, 2).Valid() {
		t.Error("an unknown kind has a code")
	}
}
