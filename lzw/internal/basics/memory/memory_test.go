package memory

import (
	"runtime"
	"slices"
	"testing"
)

func TestSizedKeepsItsValues(t *testing.T) {
	for _, n := range []int{0, 1, 1<<17 - 1, 1 << 17, 1 << 19, 1<<19 + 80, 3 << 18, 1<<20 + 1} {
		got := Sized[uint32](nil, n)
		if len(got) != n {
			t.Fatalf("%d elements: got %d", n, len(got))
		}
		got, want := got[:cap(got)], make([]uint32, cap(got))
		for i := range got {
			got[i], want[i] = uint32(i), uint32(i)
			if i%4096 == 0 {
				Prefetch(&got[i], &want[i])
			}
		}
		// An aligned table is held only by a pointer into its middle.
		runtime.GC()
		clear(Sized[uint32](nil, n))
		if !slices.Equal(got, want) {
			t.Fatalf("%d elements did not keep their values", n)
		}
	}
}

func TestSizedReusesAndGrowsByHalf(t *testing.T) {
	table := Sized[byte](nil, 1000)
	if again := Sized(table[:1], 1000); &again[0] != &table[0] {
		t.Error("a table with room was not reused")
	}
	if grown := Sized(table, 1001); len(grown) != 1001 || cap(grown) < 1500 {
		t.Errorf("grew to %d of %d", len(grown), cap(grown))
	}
}
