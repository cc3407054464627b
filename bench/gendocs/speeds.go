package main

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

// speedPairs set libraries against libraries, and commands against commands.
var speedPairs = []pair{
	{"plzw-1", "lzw-kp"},
	{"plzw-2", "zstd-kp-3"},
	{"plzw-6", "zstd-kp-3"},
	{"command-6", "gzip-6"},
	{"command-6", "zstd-9"},
	{"command-8", "zstd-19"},
	{"command-9", "xz"},
}

// speed shows a median speed and its spread.
func speed(times measure.Times, size int64) string {
	return strings.TrimSpace(report.Speed(times, size) + " " + report.Spread(times))
}

// ratios shows how many times as fast we are as each peer.
func (r *results) ratios() string {
	table := report.Table{Labels: 2}
	table.Add("ours", "against", "compress", "MB/s", "decompress", "MB/s")
	add := func(ourLabel, theirLabel string, p pair, f measure.Figures) {
		row := []string{ourLabel, theirLabel}
		compare := func(ours, theirs measure.Times) {
			row = append(row, fmt.Sprintf("%.2f ×", ours.Speed(f.Size)/theirs.Speed(f.Size)),
				speed(ours, f.Size)+" / "+speed(theirs, f.Size))
		}
		ours, theirs := f.Results[p.ours], f.Results[p.theirs]
		compare(ours.Compress, theirs.Compress)
		compare(ours.Decompress, theirs.Decompress)
		table.Add(row...)
	}
	for _, p := range speedPairs {
		add(named(p.ours).Label, named(p.theirs).Label, p, r.toolchain)
	}
	add("plzw -Z", "compress", pair{unixZCommand, "compress"}, r.toolchain)
	add("plzw -T2, all as one file", "plzw -T1", pair{twoThreadCommand, "command-6"}, r.joined)
	add(fmt.Sprintf("plzw -r, %s files of %d KiB", humanize.Comma(smallFileCount), smallFileSize>>10), "gzip -rk",
		pair{"plzw", "gzip"}, r.smallFiles)
	add("plzw -6, on data", "zstd -9", pair{"command-6", "zstd-9"}, r.data)
	add("plzw -6, on data", "--no-transform", pair{"command-6", noTransformCommand}, r.data)
	return captioned(table, "On toolchain, or on data: numbers and tables together. "+
		"Above 1 ×, ours is faster; the speeds are ours, then the other's.")
}

func (r *results) speeds() string {
	both := func(f measure.Figures, name string) []string {
		return []string{speed(f.Results[name].Compress, f.Size), speed(f.Results[name].Decompress, f.Size)}
	}
	commands, libraries := report.Table{Labels: 1}, report.Table{Labels: 1}
	commands.Add("command", "compress", "decompress", "compress data", "decompress data")
	libraries.Add("library", "compress", "decompress")
	for _, c := range r.codecs {
		row := append([]string{c.Label}, both(r.toolchain, c.Name)...)
		if c.Program == nil {
			libraries.Add(row...)
		} else {
			commands.Add(append(row, both(r.data, c.Name)...)...)
		}
	}
	return commands.Markdown() + "\n" + captioned(libraries,
		"MB/s on toolchain, and on data: the median of %s, or a single run where no ± is given.",
		english.Plural(r.runs, "run", ""))
}
