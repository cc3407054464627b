package main

import (
	"cmp"

	"github.com/plzw/plzw/bench/internal/chart"
	"github.com/plzw/plzw/bench/internal/measure"
)

const plotsDir = "docs/plots/"

// The plots leave out codecs that would hide others. The tables have them all.
var (
	plottedCommands = []string{"command-1", "command-2", "command-4", "command-6", "command-7", "command-8",
		"command-9",
		"compress", "gzip-6", "zstd-3", "zstd-9", "zstd-19", "xz"}
	plottedLibraries = []string{"plzw-1", "plzw-2", "plzw-6", "plzw-7", "plzw-9",
		"lzw-kp", "gzip-kp-6", "zstd-kp-3", "zstd-kp-11", "s2"}
)

// plots returns every plot by its path.
func (r *results) plots() (map[string][]byte, error) {
	row := func(data string, f measure.Figures, names []string) chart.Row {
		row := chart.Row{Data: data}
		for _, name := range names {
			row.Points = append(row.Points, chart.NewPoint(named(name), f))
		}
		return row
	}
	plots := map[string][]byte{}
	var errs [4]error
	plots[plotsDir+"commands.svg"], errs[0] = chart.BothDirections("Commands: size against speed, on one thread",
		"Above, data: the sets numbers and tables. Below, toolchain: source code, a program and lists.",
		row("data", r.data, plottedCommands), row("toolchain", r.toolchain, plottedCommands))
	plots[plotsDir+"libraries.svg"], errs[1] = chart.BothDirections(
		"Go libraries: size against speed in memory, on one thread",
		"The set toolchain: source code, a program and lists.", row("toolchain", r.toolchain, plottedLibraries))
	plots[plotsDir+"phase-in-gain.svg"], errs[2] = chart.Gain(r.setsNamed(gainSets...))
	plots[plotsDir+"flat-code-length.svg"], errs[3] = chart.FlatLength()
	return plots, cmp.Or(errs[:]...)
}
