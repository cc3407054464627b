package phasein

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

// FuzzTrees holds the assembly and its Go twin to the codes that Tree makes, on
// buffers that end at a guard page.
func FuzzTrees(f *testing.F) {
	for i, first := range []uint32{1, 256, 1<<18 - 40, 0x5555555, 1<<28 - 90, 1<<28 - 9, 1<<32 - 300} {
		f.Add(sample.Random(uint64(i), 200+i), first, uint8(80), uint8(i))
		f.Add(sample.Repeat([]byte{0xFF, 0xFF, 0xEF}, 100), first, uint8(200), uint8(i))
		f.Add(make([]byte, 60), first, uint8(80), uint8(7)) // the longest codes
	}
	f.Fuzz(func(t *testing.T, data []byte, first uint32, count, start uint8) {
		if !growthFits(TreeCode, int(count)+1, first) {
			return
		}
		buffer, got := sample.GuardedCopy(t, append(data, 0), 0), sample.Guarded[uint32](t, 1+int(count))
		end, offset := readTrees(buffer, uint64(start), got, first), uint64(start)
		for i, v := range got {
			code := Tree(v, first+uint32(i))
			if !code.Valid() || Window(buffer, offset)>>(64-code.Len()) != code.Bits() {
				t.Fatalf("value %d is %d, whose code is not at bit %d", i, v, offset)
			}
			offset += uint64(code.Len())
		}
		if end != offset {
			t.Fatalf("the codes end at bit %d, not %d", offset, end)
		}
		var table treeTable
		table.fill(first)
		twin := make([]uint32, len(got))
		done, _ := table.readGo(buffer, uint64(start), twin, first, bits.Len32(first+uint32(count)))
		if !slices.Equal(twin[:done], got[:done]) {
			t.Fatalf("the Go loop gave %v, want %v", twin[:done], got[:done])
		}
	})
}
