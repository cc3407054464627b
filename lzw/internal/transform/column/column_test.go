package column

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// drawColumn returns numbers of one of several natures, perhaps close to those of the column before.
func drawColumn(rng *rand.Rand, count, row int, before []int64) []int64 {
	values, nature, size := make([]int64, count), rng.IntN(7), rng.IntN(64)
	noise := func(bits int) int64 { return int64(rng.Uint64()) >> (63 - bits) }
	few := []int64{noise(size), noise(size), noise(size), math.MinInt64, math.MaxInt64}[:3+rng.IntN(3)]
	at := func(i int) int64 { return values[max(i, 0)] }
	for i := range values {
		switch nature {
		case 0:
			values[i] = noise(rng.IntN(size + 1))
		case 1:
			values[i] = at(i-1) + few[rng.IntN(len(few))] + noise(size)*int64(rng.IntN(50)/49)
		case 2:
			values[i] = at(i-1)*15/8 - at(i-2)*31/32 + noise(size/2+i/200%4)
		case 3:
			values[i] = (at(i-1)+at(i-row))/2 + noise(size/2) + int64(i%row*(i%row)%13)<<(size/2)
		case 4:
			values[i] = few[0] + few[1]*int64(rng.IntN(200))
		case 5:
			values[i] = few[i/100%len(few)]
		default:
			values[i] = before[i%len(before)] + noise(size/16)
		}
	}
	return values
}

func drawGaps(rng *rand.Rand, count int) (gaps []Gap) {
	spacing := 1 << rng.IntN(16)
	for at := rng.IntN(spacing); at < count && rng.IntN(200) > 0; at += rng.IntN(spacing) {
		gaps = append(gaps, Gap{at, min(at+1+rng.IntN(1<<rng.IntN(8)), count)})
		at = gaps[len(gaps)-1].End
	}
	return gaps
}

func withSlack(data []byte) []byte { return append(piece.Resize(nil, len(data))[:0], data...) }

func TestNumbersRoundTrip(t *testing.T) {
	var w Writer
	var r Reader
	rounds := 300
	if testing.Short() {
		rounds = 40
	}
	for seed := range uint64(rounds) {
		rng := rand.New(rand.NewPCG(seed, 0))
		count, row := 1+rng.IntN(1<<(6+rng.IntN(9))), minRow+rng.IntN(100)
		columns, gaps := [][]int64{{0}}, [][]Gap{nil}
		for range 3 {
			columns = append(columns, drawColumn(rng, count, row, columns[len(columns)-1]))
			gaps = append(gaps, drawGaps(rng, count))
			count += rng.IntN(5) / 4
		}
		var written []byte
		withAndWithoutAssembly(func() {
			w.Reset(seed%3 == 0)
			w.BeginSpan()
			for i, values := range columns {
				copy(w.Values(len(values)), values)
				w.Numbers(Shape{Gaps: gaps[i], Row: row})
			}
			if both := slices.Concat(w.Text, w.Side.Payload); written == nil {
				written = both
			} else if !slices.Equal(written, both) {
				t.Fatalf("seed %d: the assembly changes the output", seed)
			}
			r.Reset(withSlack(w.Text), withSlack(w.Side.Payload))
			if err := r.BeginSpan(); err != nil {
				t.Fatal(err)
			}
			for i, want := range columns {
				got, gotGaps, err := r.Numbers(len(want))
				if err != nil || !slices.Equal(gotGaps, gaps[i]) {
					t.Fatalf("seed %d, column %d: other gaps, or %v", seed, i, err)
				}
				stretches(gaps[i], len(want), func(from, to int) {
					if !slices.Equal(got[from:to], want[from:to]) {
						t.Fatalf("seed %d, column %d: other values from %d to %d", seed, i, from, to)
					}
				})
			}
			if err := r.Finish(); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		})
	}
}

// The search gives only some models, but a file may have any.
func TestAnyModelIsUndone(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 300 {
		m := model{predictor: previous, offset: rng.Int64N(9), first: rng.Int64N(9), taps: rng.IntN(maxTaps + 1)}
		if m.taps > 0 && m.taps <= len(gridTaps) {
			m.row = rng.IntN(2) * (minRow + rng.IntN(600))
		}
		for tap := range m.taps {
			m.weights[tap] = int64(rng.Uint64()) >> (63 - 8*rng.IntN(5))
		}
		want := drawColumn(rng, 1+rng.IntN(3000), 50, []int64{0})
		withAndWithoutAssembly(func() {
			s := series{make([]int64, len(want)), make([]int64, len(want))}
			m.subtract(s.errors, want, series{}, 0)
			if (&restorer{model: m}).restore(s, series{}, 0, len(want)); !slices.Equal(s.values, want) {
				t.Fatalf("%+v is not undone", m)
			}
		})
	}
}

func TestRowsAreFound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var finder RowFinder
	for _, row := range []int{0, 20, 333, 1201, 9000} {
		values := make([]int64, 60_000)
		for i := range values {
			if values[i] = rng.Int64N(1000); row > 0 && i >= row {
				values[i] = values[i-row]*3/4 + values[i]/2
			}
		}
		if got := finder.Find(values); got != row {
			t.Errorf("found rows of %d, want %d", got, row)
		}
	}
}
