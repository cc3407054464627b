//go:build !race

package lzw_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// The race detector empties pools at random.
func TestRecordsAllocateNothing(t *testing.T) {
	writing, reading := lzw.WriterConfig{Dictionary: trained()}, lzw.ReaderConfig{Dictionary: trained()}
	originals := [][]byte{records()[0], slices.Concat(records()[:90]...), sample.X86(1, 400), sample.X86(1, 4000)}
	var packed, restored []byte
	if count := steadyAllocations(func() {
		for _, original := range originals {
			for _, level := range []int{2, 6, 9} {
				packed = must(writing.Compress(packed[:0], original, level))
				must(lzw.DictionaryOf(packed))
				restored = must(reading.Decompress(restored[:0], packed))
			}
		}
	}); count > 0 {
		t.Errorf("%v allocations", count)
	}
}

// BenchmarkDictionarySize shows that a record's cost hardly depends on its dictionary's size.
func BenchmarkDictionarySize(b *testing.B) {
	for _, size := range []int{16 * kib, 128 * kib, 8 * mib} {
		d := must(lzw.NewDictionary(sample.Records(2, size)))
		writing, reading := lzw.WriterConfig{Dictionary: d}, lzw.ReaderConfig{Dictionary: d}
		files, buffer := someRecords(d, 1000), make([]byte, kib)
		b.Run(fmt.Sprint("compress/", size), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				must(writing.Compress(buffer[:0], files[i%len(files)].original, lzw.DefaultCompression))
			}
		})
		b.Run(fmt.Sprint("decompress/", size), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				must(reading.Decompress(buffer[:0], files[i%len(files)].packed))
			}
		})
	}
}
