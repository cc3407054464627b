package records

import (
	"slices"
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
			ours, err := set.trainPlzw()
			peers, programs, peerErr := set.trainZstd(b.Context())
			if err != nil || peerErr != nil {
				b.Fatal(err, peerErr)
			} else if len(peers) == 0 {
				b.Skip("zstd is not installed")
			}
			own, peer := ours[1], peers[1]
			for b.Loop() {
				if err, peerErr := own.run(set.Test), peer.run(set.Test); err != nil || peerErr != nil {
					b.Fatal(err, peerErr)
				}
			}
			for way, name := range []string{"compress/peer", "decompress/peer"} {
				b.ReportMetric(slices.Min(peer.times[way]).Seconds()/slices.Min(own.times[way]).Seconds(), name)
			}
			b.ReportMetric(own.OutputBytes/programs[0].OutputBytes, "size/zstd-9")
		})
	}
}
