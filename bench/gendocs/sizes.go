package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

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

// headlineCodecs are all commands, each level after the peers that it stands beside.
var headlineCodecs = []string{"compress", "command-1", "gzip-6", "zstd-3", "command-2", "zstd-9", "command-6",
	"zstd-19", "command-8", "xz", "command-9"}

// fraction returns a function that gives a codec's output size over its input size.
func fraction(codec string) func(measure.Figures) float64 {
	return func(f measure.Figures) float64 { return float64(f.Results[codec].Size) / float64(f.Size) }
}

// ratioCells shows a ratio on each set, and then its geometric mean.
func (r *results) ratioCells(format string, ratio func(measure.Figures) float64) (cells []string) {
	for _, set := range r.sets {
		cells = append(cells, fmt.Sprintf(format, ratio(set.Total)))
	}
	return append(cells, fmt.Sprintf(format, measure.Mean(r.sets, ratio)))
}

// headline takes its speeds from whole sets only: a partial set is one of seven
// in the mean size, but could be most of the bytes that are timed.
func (r *results) headline() string {
	timed := measure.Total(whole(r.timed))
	table := report.Table{Labels: 1}
	table.Add(slices.Concat([]string{"command"}, labels(r.sets), []string{"mean", "compress", "decompress"})...)
	for _, name := range headlineCodecs {
		sizes := r.ratioCells("%.1f", func(f measure.Figures) float64 { return 100 * fraction(name)(f) })
		result := timed.Results[name]
		speeds := []string{report.Speed(result.Compress, timed.Size), report.Speed(result.Decompress, timed.Size)}
		table.Add(slices.Concat([]string{r.codec(name).Label}, sizes, speeds)...)
	}
	return captioned(table,
		"Sizes in percent of the original, and their geometric mean. Speeds in MB/s on %s, on one thread of %s.%s",
		series(whole(r.timed)), r.host.CPU, r.partialNote())
}

func (r *results) partialNote() string {
	var gaps []string
	for _, set := range r.sets {
		if set.Partial() {
			gaps = append(gaps, fmt.Sprintf("%s lacks %.0f%% of its bytes", set.Name, set.MissingPercent))
		}
	}
	if gaps == nil {
		return ""
	}
	return " Partial: " + english.WordSeries(gaps, "and") + "."
}

// gain leaves out partial sets, so that its command gives anyone the same table.
func (r *results) gain() string {
	sets := whole(r.sets)
	corpora := slices.DeleteFunc(labels(sets), func(name string) bool { return name == "toolchain" })
	return captioned(report.GainTable(sets),
		"The same %d-bit dictionary and the same phrases under each code. To repeat it:", measure.StandardBits) +
		fmt.Sprintf("\n```sh\nplzw-bench fetch %s\nplzw-bench --codecs lzw-fixed --runs 1 %s | tail -n 5\n```\n",
			strings.Join(corpora, " "), strings.Join(labels(sets), " "))
}

func (r *results) peers() string {
	table := report.Table{Labels: 2}
	table.Add(slices.Concat([]string{"ours", "against"}, labels(r.sets), []string{"mean"})...)
	for _, p := range sizePairs {
		ratios := r.ratioCells("%.3f", func(f measure.Figures) float64 {
			return fraction(p.ours)(f) / fraction(p.theirs)(f)
		})
		table.Add(append([]string{r.codec(p.ours).Label, r.codec(p.theirs).Label}, ratios...)...)
	}
	return captioned(table, "Our size over the peer's: below 1, ours is smaller. The mean is geometric.%s",
		r.partialNote())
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
	for _, c := range r.codecs {
		if !strings.HasPrefix(c.Name, "plzw-") { // the command's rows stand for the library too
			add(c.Label, func(f measure.Figures) int64 { return f.Results[c.Name].Size })
		}
	}
	return captioned(table, "Total bytes, with each file compressed alone.")
}
