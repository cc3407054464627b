package main

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

// A pair names one of our codecs, and the codec that it is compared with.
type pair struct{ ours, theirs string }

var sizePairs = []pair{
	{"command-1", "compress"},
	{"command-2", "gzip-6"},
	{"command-2", "zstd-3"},
	{"command-6", "gzip-6"},
	{"command-6", "zstd-9"},
	{"command-8", "zstd-19"},
	{"command-9", "xz"},
}

// gainSets are few enough for a narrow table, and small enough for anyone to have whole.
var gainSets = []string{"calgary", "canterbury", "logs", "json", "toolchain"}

// fraction returns a codec's output size over its input size.
func fraction(f measure.Figures, codec string) float64 {
	return float64(f.Results[codec].Size) / float64(f.Size)
}

func (p pair) sizeRatio(f measure.Figures) string {
	return fmt.Sprintf("%.3f", fraction(f, p.ours)/fraction(f, p.theirs))
}

func (r *results) gain() string {
	return captioned(report.GainTable(r.setsNamed(gainSets...)),
		"The same %d-bit dictionary and the same phrases under each code. To name one of N entries:",
		measure.StandardBits) + `
- *fixed* always spends lg N bits, rounded up;
- *flat* spends one bit less on some entries, so that no bit pattern goes unused;
- *tree* splits N into powers of two, in a way that favours the newest entries;
- *tiered* groups the entries by age, and learns from the data which groups deserve short codes.
`
}

func (r *results) peers() string {
	ours, theirs := []string{"set"}, []string{"÷"}
	for _, p := range sizePairs {
		ours, theirs = append(ours, named(p.ours).Label), append(theirs, named(p.theirs).Label)
	}
	table := report.Table{Labels: 1, Rows: [][]string{ours, theirs}}
	for _, set := range r.sets {
		row := []string{set.Label()}
		for _, p := range sizePairs {
			row = append(row, p.sizeRatio(set.Total))
		}
		table.Add(row...)
	}
	return captioned(table, "Our size over the peer's: below 1, ours is smaller.")
}

func (r *results) transforms() string {
	return captioned(report.TransformsTable(r.setsNamed(dataSets...)),
		"The default level on numbers and tables, without the transforms and with them. "+
			"Files in which they find nothing are left out.")
}

func (r *results) sizes() string {
	table := report.Table{Labels: 1}
	table.Add(append([]string{"codec"}, labels(r.sets)...)...)
	add := func(label string, size func(measure.Figures) int64) {
		row := []string{label}
		for _, set := range r.sets {
			row = append(row, humanize.Comma(size(set.Total)))
		}
		table.Add(row...)
	}
	add("(original)", func(f measure.Figures) int64 { return f.Size })
	for _, c := range withoutLevels(r.codecs) {
		add(c.Label, func(f measure.Figures) int64 { return f.Results[c.Name].Size })
	}
	return captioned(table, "Total bytes, with each file compressed alone.")
}
