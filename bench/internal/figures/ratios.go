package main

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

// The ways in which the plzw command is timed.
const (
	fastestCommand   = "plzw -1 -T1"
	defaultCommand   = "plzw -T1"
	bestCommand      = "plzw -9 -T1"
	unixZCommand     = "plzw -Z"
	twoThreadCommand = "plzw -T2"
)

// commandPair is two codecs that are commands, and what the page calls the second.
type commandPair struct{ ours, theirs, label string }

var commandPairs = []commandPair{
	{defaultCommand, "gzip-6", "gzip -6"},
	{bestCommand, "gzip-9", "gzip -9"},
	{unixZCommand, "compress", "compress"},
	{twoThreadCommand, defaultCommand, defaultCommand},
}

func commandCodecs(path string) []codec.Codec {
	command := func(name, compress, decompress string) codec.Codec {
		return codec.Program{Path: path, CompressFlags: compress, DecompressFlags: decompress, VersionFlag: "--version"}.Codec(name)
	}
	return []codec.Codec{
		command(fastestCommand, "-1 -T1", "-d -T1"),
		command(defaultCommand, "-T1", "-d -T1"),
		command(twoThreadCommand, "-T2", "-d -T2"),
		command(bestCommand, "-9 -T1", "-d -T1"),
		command(unixZCommand, "-Z", "-d -T1"),
	}
}

// ratios shows how many times as fast we are as each rival.
func (r *results) ratios() string {
	table := report.Table{Labels: 2}
	table.Add("ours", "against", "compress", "MB/s", "decompress", "MB/s")
	add := func(ours, theirs string, a, b measure.Result, size int64) {
		row := []string{ours, theirs}
		for _, pair := range [][2]measure.Times{{a.Compress, b.Compress}, {a.Decompress, b.Decompress}} {
			row = append(row, fmt.Sprintf("%.2f ×", pair[0].Speed(size)/pair[1].Speed(size)), speed(pair[0], size)+" / "+speed(pair[1], size))
		}
		table.Add(row...)
	}
	size := r.timedSet().Total.Size
	add("level 1, in process", "klauspost's lzw", r.result("plzw-1"), r.result("lzw-kp"), size)
	for _, p := range commandPairs {
		add(p.ours+", one file", p.label, totalOf(r.joined, p.ours), totalOf(r.joined, p.theirs), size)
		add(p.ours+", file by file", p.label, r.result(p.ours), r.result(p.theirs), size)
	}
	files := fmt.Sprintf("plzw -r, %s files of %d KiB", humanize.Comma(smallFileCount), smallFileSize>>10)
	add(files, "gzip -rk", r.smallFiles.plzw, r.smallFiles.gzip, smallFileCount*smallFileSize)
	return fmt.Sprintf("On %s. Above 1 ×, ours is faster; the speeds are ours, then the other's.\n\n%s",
		report.EscapeMarkdown(r.timedSet().Label()), table.Markdown())
}
