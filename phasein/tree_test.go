package phasein_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/plzw/plzw/phasein"
)

// Batches treat the large subtrees apart, so these values reach every subtree,
// while the alphabet passes powers of two and sums of many of them.
func TestTreeBatchesInEverySubtree(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, first := range []uint32{1, 256, 1<<14 - 300, 1<<19 - 300, 0x555555, 1<<28 - 300, 1<<31 - 300, 1<<32 - 600} {
		values := make([]uint32, 600)
		var single, batch phasein.Writer
		for i := range values {
			n := first + uint32(i)
			values[i] = n - 1 - rng.Uint32N(n)>>(rng.IntN(2)*rng.IntN(32))
			if err := single.Write(phasein.Tree(values[i], n)); err != nil {
				t.Fatal(err)
			}
		}
		err := batch.WriteGrowing(phasein.TreeCode, values, first)
		if err != nil || !bytes.Equal(batch.Bytes(), single.Bytes()) {
			t.Errorf("from %d: the batch differs from single codes, or %v", first, err)
		}
		got := make([]uint32, len(values))
		for _, count := range []int{len(values), 300, 301, 302} { // Some batches end far from the buffer's end.
			err := phasein.NewReader(single.Bytes(), 0).ReadGrowing(phasein.TreeCode, got[:count], first)
			if err != nil || !slices.Equal(got[:count], values[:count]) {
				t.Errorf("%d from %d: wrong values, or %v", count, first, err)
			}
			clear(got)
		}
		values[333] = first + 333
		for kind := range phasein.TreeCode + 1 {
			if err := batch.WriteGrowing(kind, values, first); !errors.Is(err, phasein.ErrRange) {
				t.Errorf("from %d, %v: a value outside its alphabet gave %v", first, kind, err)
			}
		}
	}
}

func BenchmarkGrowing(b *testing.B) {
	const first = 100_000
	rng, values := rand.New(rand.NewPCG(1, 1)), make([]uint32, 1<<16)
	for i := range values {
		values[i] = rng.Uint32N(first + uint32(i))
	}
	for kind := range phasein.TreeCode + 1 {
		var w phasein.Writer
		write := func() error { w = *phasein.NewWriter(w.Bytes(), 0); return w.WriteGrowing(kind, values, first) }
		read := func() error { return phasein.NewReader(w.Bytes(), 0).ReadGrowing(kind, values, first) }
		for i, step := range []func() error{write, read} {
			b.Run(kind.String()+[]string{"/write", "/read"}[i], func(b *testing.B) {
				for err := write(); b.Loop(); err = step() {
					if err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(len(values)), "ns/code")
			})
		}
	}
}
