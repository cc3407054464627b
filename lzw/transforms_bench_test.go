package lzw_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw"
)

// race times each file with the transforms and without, in turns, and keeps its best times.
func race(b *testing.B, files []sample.File) (compress, decompress [2]time.Duration, sizes [2]int) {
	writers := [...]*lzw.Writer{lzw.NewWriter(io.Discard), must(noTransform.NewWriter(io.Discard))}
	best := slices.Repeat([][2][2]time.Duration{{{time.Hour, time.Hour}, {time.Hour, time.Hour}}}, len(files))
	var packed bytes.Buffer
	var restored []byte
	for b.Loop() {
		sizes = [2]int{}
		for i, f := range files {
			for way, w := range writers {
				packed.Reset()
				w.Reset(&packed)
				start := time.Now()
				succeed(b, writeParts(w, f.Data))
				best[i][way][0], sizes[way] = min(best[i][way][0], time.Since(start)), sizes[way]+packed.Len()
				for range 3 {
					start = time.Now()
					restored = must(lzw.Decompress(restored[:0], packed.Bytes()))
					best[i][way][1] = min(best[i][way][1], time.Since(start))
				}
			}
		}
	}
	for _, file := range best {
		for way, times := range file {
			compress[way], decompress[way] = compress[way]+times[0], decompress[way]+times[1]
		}
	}
	return compress, decompress, sizes
}

// BenchmarkTransforms gives the default level's speeds and size as ratios to those with NoTransform.
// PLZW_FILES names a folder of further files.
func BenchmarkTransforms(b *testing.B) {
	for _, name := range []string{"numbers", "tables", "logs", "marked", "json", "files"} {
		b.Run(name, func(b *testing.B) {
			var files []sample.File
			if name == "files" {
				for _, path := range must(filepath.Glob(filepath.Join(sample.Dir(b, "PLZW_FILES"), "*"))) {
					files = append(files, sample.File{Data: must(os.ReadFile(path))})
				}
			} else {
				files = sample.Corpus(b, name)
			}
			compress, decompress, sizes := race(b, files)
			b.ReportMetric(float64(compress[1])/float64(compress[0]), "compress-ratio")
			b.ReportMetric(float64(decompress[1])/float64(decompress[0]), "decompress-ratio")
			b.ReportMetric(float64(sizes[0])/float64(sizes[1]), "size-ratio")
		})
	}
}

// BenchmarkAwkwardColumns gives the time to compress data that is made to set off many
// searches, as a ratio to the time that ordinary text takes.
func BenchmarkAwkwardColumns(b *testing.B) {
	const size = 2 * mib
	rng := rand.New(rand.NewPCG(1, 1))
	changing := func(stretch int, generate func(seed uint64, size int) []byte) (data []byte) {
		for seed := uint64(0); len(data) < size; seed++ {
			data = append(data, generate(seed, stretch)...)
		}
		return data[:size]
	}
	records := func(longest int) func(uint64, int) []byte {
		return func(seed uint64, size int) []byte {
			data, length := sample.Random(seed, size), longest/2+rng.IntN(longest/2)
			for at := length; at < size; at++ {
				data[at] = data[at-length] + data[at]>>(at%length*5%9)
			}
			return data
		}
	}
	table := func(_ uint64, size int) (data []byte) {
		for columns := 2 + rng.IntN(250); len(data) < size; data = append(data, '\n') {
			for range columns {
				data = fmt.Append(data, rng.IntN(30), ",")
			}
		}
		return append(data, 0)
	}
	for _, f := range []sample.File{
		{Name: "every kind in turn", Data: changing(20*kib, func(seed uint64, size int) []byte {
			return sample.Columns[seed%6](seed, size)
		})},
		{Name: "short records", Data: changing(20*kib, records(32))},
		{Name: "long records", Data: changing(24*kib, records(1024))},
		{Name: "wide tables", Data: changing(20*kib, table)},
		{Name: "quotes", Data: changing(size, func(seed uint64, size int) []byte {
			return bytes.ReplaceAll(sample.Table(seed, size), []byte(",ok"), []byte(`,"""o"k`))
		})},
	} {
		b.Run(f.Name, func(b *testing.B) {
			w, ordinary := lzw.NewWriter(io.Discard), sample.Text(1, size)
			best := [2]time.Duration{time.Hour, time.Hour}
			for b.Loop() {
				for i, data := range [...][]byte{f.Data, ordinary} {
					w.Reset(io.Discard)
					start := time.Now()
					succeed(b, writeParts(w, data))
					best[i] = min(best[i], time.Since(start))
				}
			}
			b.ReportMetric(float64(best[0])/float64(best[1]), "time-ratio")
		})
	}
}
