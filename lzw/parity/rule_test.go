package parity_test

import (
	"bytes"
	"fmt"
	"math"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// This file holds the product to the rule in docs/archives.md.

// ruleBurst returns the longest burst that the rule covers.
func ruleBurst(dataSize, percent int) int {
	burst := min(dataSize, 8*mib) * percent / 150
	if dataSize >= 48*kib {
		burst = max(burst, sector)
	}
	return burst
}

// ruleSectors returns how many scattered sectors the rule covers.
func ruleSectors(dataSize, percent int) int {
	most := int(256 * float64(percent) / float64(100+percent))
	return min(int(int64(dataSize)*int64(percent)/100/40_000), most)
}

// TestShapesKeepTheRule counts the worst case, where the other tests can only draw cases.
func TestShapesKeepTheRule(t *testing.T) {
	t.Parallel()
	touched := func(length, unit int) int { return (length+unit-2)/unit + 1 }
	for percent := layer.MinPercent; percent <= layer.MaxPercent; percent++ {
		for size := 0; size <= 2*layer.GroupSize; size += 1 + size/300 {
			s := layer.Group{Percent: percent, Size: size, Last: true}.Shape()
			if s.DataRows+s.ParityRows > 256 || s.Packets() > 256 || s.DataRows*s.Stripes*s.SliceSize < size ||
				100*s.Packets()*s.SliceSize < size*percent {
				t.Fatalf("%d bytes at %d %%: %+v", size, percent, s)
			}
			// The last slice may be a single byte. A burst that reaches the data must leave the table.
			burst, spare := ruleBurst(size, percent), s.Packets()-s.SharesNeeded
			if touched(burst-1, s.SliceSize)+1 > s.Packets() || (burst-1+s.PacketSize()-1)/s.PacketSize() > spare {
				t.Fatalf("%d bytes at %d %%: a burst of %d is too long for %+v", size, percent, burst, s)
			}
			sectors := ruleSectors(size, percent)
			if size >= layer.GroupSize {
				sectors = ruleSectors(math.MaxInt32, percent) // It may be a group of a longer file.
			}
			if sectors > 0 && (s.SliceSize < sector || sectors > s.ParityRows || 2*sectors > spare) {
				t.Fatalf("%d bytes at %d %%: %d sectors are too many for %+v", size, percent, sectors, s)
			}
		}
	}
}

func TestFivePercentKeepsItsPromises(t *testing.T) {
	t.Parallel()
	for size := 40 * kib; size < 100*mib; size += 1 + size/500 {
		length := int(layer.Layer{Percent: 5, DataSize: int64(size)}.Length())
		if promised := min(max(length*3/100, sector), 256*kib); length >= 64*kib && ruleBurst(size, 5) < promised {
			t.Fatalf("%d bytes: the rule covers a burst of %d, not %d", size, ruleBurst(size, 5), promised)
		}
		if length >= 10e6 && ruleSectors(size+size/100, 5) < 12 {
			t.Fatalf("%d bytes: the rule covers %d sectors", size, ruleSectors(size, 5))
		}
		if beyond := float64(length-size)/float64(size) - 0.05; size >= 1e6 && beyond > 0.002 {
			t.Fatalf("%d bytes: %.3f %% beyond the 5 %%", size, 100*beyond)
		}
	}
}

func TestDamageAtTheEdgeOfTheRule(t *testing.T) {
	t.Parallel()
	for seed := range rounds(8) {
		d := newDamager(seed)
		size := int(48 * kib * math.Pow(40, d.Float64()))
		percent := []int{1, 2, 5, 5, 5, 10, 50, 1 + d.IntN(50)}[seed%8]
		t.Run(fmt.Sprintf("%d bytes at %d", size, percent), func(t *testing.T) {
			file := protect(sample.Random(uint64(seed), size), percent)
			burst := ruleBurst(size, percent)
			dataEnd := layer.HeaderSize + size
			for _, at := range []int{0, d.IntN(size - burst), dataEnd - 1, dataEnd - d.IntN(burst),
				dataEnd + d.IntN(len(file)-dataEnd-burst), len(file) - burst} {
				wantMended(t, fmt.Sprint("burst at ", at), file, d.overwritten(file, burst, at))
				wantMended(t, fmt.Sprint("dropped at ", at), file, dropped(file, at, burst))
			}
			for _, at := range []int{layer.HeaderSize, d.IntN(size), dataEnd,
				len(file) - layer.FooterSize - d.IntN(burst)} {
				wantMended(t, fmt.Sprint("added at ", at), file, d.added(file, at, 1+d.IntN(1<<d.IntN(21))))
			}
			scattered := d.positions(ruleSectors(size, percent), len(file)-sector)
			wantMended(t, fmt.Sprint("sectors at ", scattered), file, d.overwritten(file, sector, scattered...))
		})
	}
}

func TestSectorsInOneStripe(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	const size = 10_000_000
	file, d := protect(sample.Random(1, size), 5), newDamager(1)
	s := layer.Group{Percent: 5, Size: size, Last: true}.Shape()
	var positions []int
	for row := range 13 {
		positions = append(positions, layer.HeaderSize+(1+7*row*s.Stripes)*s.SliceSize-sector/2)
	}
	if report := wantMended(t, "a dozen", file, d.overwritten(file, sector, positions[:12]...)); report.Load != 1 {
		t.Errorf("a dozen: the load is %v, and not at the limit", report.Load)
	}
	// One more is beyond the limit in two stripes. The others are still mended.
	other := layer.HeaderSize + 3*s.SliceSize
	mended, report := repair(t, d.overwritten(file, sector, append(positions, other)...))
	if len(report.Unmended) != 13 || len(report.Mended) != 1 || len(mended) != len(file) {
		t.Fatalf("thirteen: %+v", report)
	}
	for _, span := range report.Unmended {
		copy(mended[span.Position:][:span.Length], file[span.Position:])
	}
	if !bytes.Equal(mended, file) {
		t.Error("thirteen: bytes are wrong outside the unmended spans")
	}
}

func TestDamageBetweenGroups(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	const size = 3*layer.GroupSize + 100_000
	file := protect(sample.Random(2, size), 5)
	burst, record := ruleBurst(size, 5), layer.RecordSize(5)
	first := layer.HeaderSize + 2*layer.GroupSize
	second := first + record + layer.GroupSize
	edges := []int{layer.HeaderSize + layer.GroupSize, first, first + record, second, second + record,
		second + record + 100_000}
	for seed := range rounds(9) {
		d := newDamager(seed)
		at := edges[seed%len(edges)] - d.IntN(burst)
		switch (seed + seed/len(edges)) % 3 {
		case 0:
			wantMended(t, fmt.Sprint("burst at ", at), file, d.overwritten(file, burst, at))
		case 1:
			wantMended(t, fmt.Sprint("dropped at ", at), file, dropped(file, at, burst))
		default:
			at = edges[seed%len(edges)] - d.IntN(2)*d.IntN(burst)
			wantMended(t, fmt.Sprint("added at ", at), file, d.added(file, at, 1+d.IntN(mib)))
		}
	}
	wantMended(t, "a burst in each stretch", file, newDamager(0).overwritten(file, burst, 0, len(file)-burst))
}
