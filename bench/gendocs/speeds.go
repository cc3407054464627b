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
	timed := measure.Total(r.timed)
	for _, p := range speedPairs {
		add(r.codec(p.ours).Label, r.codec(p.theirs).Label, p, timed)
	}
	add("plzw -Z", "compress", pair{unixZCommand, "compress"}, timed)
	add("plzw -T2, all as one file", "plzw -T1", pair{twoThreadCommand, "command-6"}, r.joined)
	add(fmt.Sprintf("plzw -r, %s files of %d KiB", humanize.Comma(smallFileCount), smallFileSize>>10), "gzip -rk",
		pair{"plzw", "gzip"}, r.smallFiles)
	return captioned(table, "On %s together. Above 1 ×, ours is faster; the speeds are ours, then the other's.",
		series(r.timed))
}

func (r *results) speeds() string {
	timed := measure.Total(r.timed)
	libraries := report.Table{Labels: 1, Rows: [][]string{{"library", "compress", "decompress"}}}
	commands := report.Table{Labels: 1, Rows: [][]string{{"command", "compress", "decompress"}}}
	for _, c := range r.codecs {
		table, result := &libraries, timed.Results[c.Name]
		if c.Program != nil {
			table = &commands
		}
		table.Add(c.Label, speed(result.Compress, timed.Size), speed(result.Decompress, timed.Size))
	}
	return commands.Markdown() + "\n" + captioned(libraries,
		"MB/s on %s together: the median of %s, or a single run where no ± is given.",
		series(r.timed), english.Plural(r.runs, "run", ""))
}
