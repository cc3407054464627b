package unixz

import (
	"bytes"
	"io"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

// onSilesia runs a benchmark on each file of the corpus.
func onSilesia(b *testing.B, benchmark func(b *testing.B, data []byte)) {
	for _, file := range sample.Corpus(b, "silesia") {
		b.Run(file.Name, func(b *testing.B) {
			b.SetBytes(int64(len(file.Data)))
			b.ReportAllocs()
			benchmark(b, file.Data)
		})
	}
}

func BenchmarkWriter(b *testing.B) {
	onSilesia(b, func(b *testing.B, data []byte) {
		z := NewWriter(io.Discard)
		for b.Loop() {
			z.Reset(io.Discard)
			if err := writeAndClose(z, data); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkReader(b *testing.B) {
	onSilesia(b, func(b *testing.B, data []byte) {
		stream := encode(b, data, MaxBits)
		z := newReader(b, stream)
		for b.Loop() {
			if err := z.Reset(bytes.NewReader(stream)); err != nil {
				b.Fatal(err)
			}
			if _, err := z.WriteTo(io.Discard); err != nil {
				b.Fatal(err)
			}
		}
	})
}
