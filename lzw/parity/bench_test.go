package parity_test

import (
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/parity"
)

// `scripts/figures parity` compares the whole command with par2.

const benchSize = 40 * mib

func BenchmarkWriter(b *testing.B) {
	data := sample.Random(1, benchSize)
	for _, percent := range []int{2, 5, 20} {
		b.Run(fmt.Sprint(percent), func(b *testing.B) {
			w := must(parity.NewWriter(io.Discard, percent))
			b.SetBytes(benchSize)
			for b.Loop() {
				w.Reset(io.Discard)
				must(w.Write(data))
				succeed(b, w.Close())
			}
		})
	}
}

func BenchmarkRepairer(b *testing.B) {
	file, d := protect(sample.Random(1, benchSize), 5), newDamager(1)
	for _, c := range []struct {
		name string
		file []byte
	}{
		{"sound", file},
		{"sectors", d.overwritten(file, sector, d.positions(48, len(file)-sector)...)},
		{"burst", d.overwritten(file, 256*kib, mib)},
		{"shift", dropped(file, mib, 256*kib)},
	} {
		b.Run(c.name, func(b *testing.B) {
			r := parity.NewRepairer(nil)
			b.SetBytes(benchSize)
			for b.Loop() {
				r.Reset(bytes.NewReader(c.file))
				must(io.Copy(io.Discard, r))
			}
			if report := r.Report(); len(report.Unmended) > 0 {
				b.Fatalf("%+v", report)
			}
		})
	}
}
