package measure

import (
	"math"
	"slices"
	"time"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
)

// Report is all that one benchmark found.
type Report struct {
	Machine Machine
	Runs    int
	Codecs  []codec.Codec
	Absent  []string // codecs left out because their program is not installed
	Sets    []Set
}

// Set holds the figures for a set of files.
type Set struct {
	input.Set
	PerFile []Figures
	Total   Figures
}

// Figures are the measurements of one file, or the sums over a set.
type Figures struct {
	File       string // empty in a total
	Size       int64
	Baseline   int64             // the size by codec.Baseline
	Results    map[string]Result // by the codec's name
	PhaseIn    []PhaseIn         // in the order of Plan.Widths
	Transforms Transforms        // zero in a total
}

// Result is how one codec did.
type Result struct {
	Size                 int64
	Compress, Decompress Times
}

// Times holds the time that each run took.
type Times []time.Duration

// Median returns the middle time, or the mean of the middle two.
func (t Times) Median() time.Duration {
	sorted := slices.Sorted(slices.Values(t))
	return (sorted[(len(t)-1)/2] + sorted[len(t)/2]) / 2
}

// Speed returns the median speed for size bytes, in MB (10^6 bytes) a second.
func (t Times) Speed(size int64) float64 {
	return float64(size) / 1e6 / t.Median().Seconds()
}

// Spread returns half the range of the times, in percent of their median. One
// run has no spread.
func (t Times) Spread() (percent float64, ok bool) {
	return 50 * float64(slices.Max(t)-slices.Min(t)) / float64(t.Median()), len(t) > 1
}

// Change returns how much larger size is than base, in percent.
func Change(size, base int64) float64 {
	return 100 * float64(size-base) / float64(base)
}

// Mean returns the geometric mean of a ratio over the sets' totals, in which a
// large set counts no more than a small one.
func Mean(sets []Set, ratio func(total Figures) float64) float64 {
	var logs float64
	for _, set := range sets {
		logs += math.Log(ratio(set.Total))
	}
	return math.Exp(logs / float64(len(sets)))
}

// Total adds up the totals of sets.
func Total(sets []Set) Figures {
	var totals []Figures
	for _, set := range sets {
		totals = append(totals, set.Total)
	}
	return Sum(totals)
}

// Sum adds up figures from the same benchmark. Times add up run by run.
func Sum(parts []Figures) Figures {
	sum := Figures{Results: map[string]Result{}, PhaseIn: make([]PhaseIn, len(parts[0].PhaseIn))}
	for _, part := range parts {
		sum.Size += part.Size
		sum.Baseline += part.Baseline
		for name, result := range part.Results {
			total := sum.Results[name]
			total.Size += result.Size
			total.Compress.add(result.Compress)
			total.Decompress.add(result.Decompress)
			sum.Results[name] = total
		}
		for i, row := range part.PhaseIn {
			sum.PhaseIn[i].Bits = row.Bits
			sum.PhaseIn[i].Ideal += row.Ideal
			for code, size := range row.Sizes {
				sum.PhaseIn[i].Sizes[code] += size
			}
		}
	}
	return sum
}

func (t *Times) add(other Times) {
	if *t == nil {
		*t = make(Times, len(other))
	}
	for run, took := range other {
		(*t)[run] += took
	}
}
