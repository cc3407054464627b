package records

import (
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

// BenchmarkRecords reports the default level's records a second over those of klauspost's zstd, each way.
func BenchmarkRecords(b *testing.B) {
	sample.Dir(b, "PLZW_CORPUS")
	sets, err := Resolve(nil)
	if err != nil {
		b.Fatal(err)
	}
	for _, set := range sets {
		b.Run(set.Name, func(b *testing.B) {
			rows, err := set.run(b.Context(), max(b.N, 5))
			if err != nil {
				b.Fatal(err)
			}
			by := map[string]Row{}
			for _, row := range rows {
				by[row.Codec] = row
			}
			own, peer := by["plzw-6"], by["zstd-kp-3"]
			if peer.Codec == "" {
				b.Skip("zstd is not installed")
			}
			b.ReportMetric(own.Compress/peer.Compress, "compress/peer")
			b.ReportMetric(own.Decompress/peer.Decompress, "decompress/peer")
			b.ReportMetric(own.OutputBytes/by["zstd-9"].OutputBytes, "size/zstd-9")
		})
	}
}
