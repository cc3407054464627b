package classic

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

func TestMatchAgreesWithItsTwin(t *testing.T) {
	text := sample.Text(1, 3000)
	// Strangers fill a share of the slots, so that searches collide, and at last give up.
	for _, percent := range []int{0, 50, 98, 100} {
		for _, bits := range []int{MinBits, 16} {
			run := func(match func(*dictionary, []byte, int) int) (d dictionary, end int) {
				d = dictionary{lifetime: lifetime(bits), indices: make([]uint32, 0, len(text))}
				d.reset(0)
				d.prepare(text, 0)
				rng := rand.New(rand.NewPCG(1, 1))
				for place := range d.slots {
					d.slots[place] = slot{parent: ^uint32(0)}
					if rng.IntN(100) < percent {
						d.taken.add(uint(place))
					}
				}
				end = match(&d, text, 0)
				return d, end
			}
			got, gotEnd := run((*dictionary).match)
			want, wantEnd := run((*dictionary).matchGo)
			if gotEnd != wantEnd || !slices.Equal(got.indices, want.indices) ||
				!slices.Equal(got.starts, want.starts) ||
				!slices.Equal(got.slots, want.slots) || !slices.Equal(got.taken, want.taken) {
				t.Errorf("%d bits, %d %% full: the two differ", bits, percent)
			}
		}
	}
}
