//go:build !race

package unixz

import (
	"bytes"
	"io"
	"runtime"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestReuseAllocatesNothing(t *testing.T) {
	var (
		w      Writer
		r      Reader
		stream bytes.Buffer
	)
	inputs := [][]byte{mixed(500_000), sample.Text(1, 1000)}
	roundTrips := func() {
		for _, data := range inputs {
			w.Reset(&stream)
			if err := writeAndClose(&w, data); err != nil {
				t.Fatal(err)
			}
			if err := r.Reset(&stream); err != nil {
				t.Fatal(err)
			}
			if n, err := r.WriteTo(io.Discard); n != int64(len(data)) || err != nil {
				t.Fatal(n, err)
			}
		}
	}
	roundTrips()
	if allocs := testing.AllocsPerRun(3, roundTrips); allocs > 0 {
		t.Errorf("%v allocations", allocs)
	}
}

func allocatedBy(t *testing.T, work func() error) uint64 {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	if err := work(); err != nil {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestMemoryFollowsInput(t *testing.T) {
	for size, most := range map[int]uint64{1 << 10: 64 << 10, 3 << 20: 2 << 20} {
		data := sample.Text(1, size)
		if got := allocatedBy(t, func() error { return writeAndClose(NewWriter(io.Discard), data) }); got > most {
			t.Errorf("writing %d bytes allocates %d, over %d", size, got, most)
		}
	}
	stream := encode(t, sample.Text(1, 1<<10), MaxBits)
	got := allocatedBy(t, func() error {
		_, err := newReader(t, stream).WriteTo(io.Discard)
		return err
	})
	if got > 64<<10 {
		t.Errorf("reading 1 KiB allocates %d", got)
	}
}
