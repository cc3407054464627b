package prefix

import (
	"fmt"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
	"github.com/plzw/plzw/lzw/internal/transform"
	"github.com/plzw/plzw/phasein"
)

const benchmarkBlock = 4 << 20

// BenchmarkDecode decodes the first block of each Silesia file. Run it with and
// without the purego tag to see what the assembly earns.
func BenchmarkDecode(b *testing.B) {
	for _, file := range sample.Corpus(b, "silesia") {
		b.Run(file.Name, func(b *testing.B) {
			pieces := encode(new(Encoder), 6, false, file.Data[:benchmarkBlock])
			d := transform.Decoder{Method: new(Decoder)}
			text := piece.Resize(nil, benchmarkBlock)
			b.SetBytes(benchmarkBlock)
			for b.Loop() {
				for i, p := range pieces {
					if err := d.Decode(text[:i*piece.MaxSize+p.size], i*piece.MaxSize, p.payload); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}

// BenchmarkPhaseInSaving reports how much smaller the payloads are than they
// would be with the same phrases and tails of ceil(lg N) bits.
func BenchmarkPhaseInSaving(b *testing.B) {
	for _, corpus := range []string{"calgary", "canterbury", "logs", "json"} {
		for _, level := range []int{6, 9} {
			b.Run(fmt.Sprint(corpus, "/level-", level), func(b *testing.B) {
				var e Encoder
				e.Configure(EffortAt(level, level == 9), level == 9)
				stage := transform.Encoder{Method: &e}
				spent, saved := 0, 0
				for _, file := range sample.Corpus(b, corpus) {
					text := slices.Grow(file.Data, piece.Slack)
					for start := 0; start < len(text); start += piece.MaxSize {
						spent += 8 * len(stage.Encode(nil, text, start, min(start+piece.MaxSize, len(text))))
						for i, tail := range e.steps.tails {
							size := e.steps.sizes[i]
							saved += phasein.Fixed(tail, size).Len() - phasein.Flat(tail, size).Len()
						}
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(100*float64(saved)/float64(spent+saved), "%-saved")
			})
		}
	}
}
