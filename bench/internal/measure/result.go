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
	Widths  []int
	Absent  []string // codecs left out because their program is not installed
	Sets    []Set
	Total   Figures // over all sets
}

// Set holds the figures for a set of files.
type Set struct {
	input.Set
	PerFile []Figures
	Total   Figures
}

// Figures are the measurements of one file, or the sums over a set.
type Figures struct {
	File    string // empty in a total
	Size    int64
	Results map[string]Result // by the codec's name
	Found   []string          // the layouts in a file, in the words of lzw.BlockInfo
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

// Spread returns half the range of the times, in percent of their median.
func (t Times) Spread() float64 {
	return 50 * float64(slices.Max(t)-slices.Min(t)) / float64(t.Median())
}

// GeometricMean returns the mean of ratios, in which a large input counts no more than a small one.
func GeometricMean(ratios []float64) float64 {
	var logs float64
	for _, ratio := range ratios {
		logs += math.Log(ratio)
	}
	return math.Exp(logs / float64(len(ratios)))
}

// Sum adds up figures from the same benchmark. Times add up run by run.
func Sum(parts []Figures) Figures {
	sum := Figures{Results: map[string]Result{}}
	for _, part := range parts {
		sum.Size += part.Size
		for name, result := range part.Results {
			old := sum.Results[name]
			sum.Results[name] = Result{
				old.Size + result.Size, result.Compress.plus(old.Compress), result.Decompress.plus(old.Decompress),
			}
		}
	}
	return sum
}

// plus adds the times of other, which has as many runs or none.
func (t Times) plus(other Times) Times {
	sum := slices.Clone(t)
	for run, took := range other {
		sum[run] += took
	}
	return sum
}
