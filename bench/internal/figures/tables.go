package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

// headlineCodecs are the rows of the README's table, and what it calls them.
var headlineCodecs = []struct{ name, label string }{
	{"compress", "compress (standard LZW)"},
	{fastestCommand, "plzw -1"},
	{defaultCommand, "plzw -6 (default)"},
	{bestCommand, "plzw -9"},
	{"gzip-6", "gzip -6"},
	{"gzip-9", "gzip -9"},
	{"zstd-3", "zstd -3"},
	{"xz", "xz -6"},
}

func (r *results) timedSet() measure.Set { return r.timed.Sets[0] }

// result returns how a codec did on the whole timed corpus.
func (r *results) result(name string) measure.Result { return totalOf(r.timed, name) }

func totalOf(of *measure.Report, name string) measure.Result {
	return of.Sets[0].Total.Results[slices.IndexFunc(of.Codecs, func(c codec.Codec) bool { return c.Name == name })]
}

// speed shows a speed on the timed corpus, with its spread.
func (r *results) speed(times measure.Times) string { return speed(times, r.timedSet().Total.Size) }

func speed(times measure.Times, size int64) string {
	return strings.TrimSpace(report.Speed(times, size) + " " + report.Spread(times))
}

func (r *results) machine() string {
	notes := report.MachineNotes(r.timed.Machine)
	for _, set := range r.sets {
		note := "Corpus " + set.Label() + ": " + english.Plural(len(set.Files), "file", "")
		if set.Partial() {
			note += ", without " + strings.Join(set.Missing, ", ")
		}
		if set.About != "" {
			note += ". " + set.About
		}
		notes = append(notes, note)
	}
	return report.Bullets(notes)
}

func (r *results) totals() string {
	header, original := []string{"codec"}, []string{"(original)"}
	for _, set := range r.sets {
		header = append(header, set.Label())
		original = append(original, humanize.Comma(set.Total.Size))
	}
	table := report.Table{Labels: 1}
	table.Add(append(header, "vs LZW", "compress", "decompress")...)
	table.Add(append(original, "", "", "")...)
	for i, c := range r.timed.Codecs[:r.listed] {
		row := []string{c.Name}
		for _, set := range r.sets {
			row = append(row, humanize.Comma(set.Total.Results[i].Size))
		}
		result := r.result(c.Name)
		table.Add(append(row, report.Change(result.Size, r.timedSet().Total.Baseline), r.speed(result.Compress), r.speed(result.Decompress))...)
	}
	return fmt.Sprintf("Sizes are in bytes. The last three columns are for %s; speeds are MB/s on one thread, the median of %s (one for %s).\n\n%s",
		report.EscapeMarkdown(r.timedSet().Label()), english.Plural(r.timed.Runs, "run", ""), english.WordSeries(timedOnce, "and"), table.Markdown())
}

func (*results) speedPlots() string {
	return "![Size against compression speed](plots/compress-speed.svg)\n\n![Size against decompression speed](plots/decompress-speed.svg)\n"
}

func (r *results) phaseIn() string {
	table := report.PhaseInTable("corpus")
	for _, set := range r.sets {
		table.AddPhaseIn(set.Label(), set.Total)
	}
	return table.Markdown() + "\n![What each code saves, file by file](plots/phase-in-gain.svg)\n"
}

// headline compares like with like: every row is a command.
func (r *results) headline() string {
	set := r.timedSet()
	table := report.Table{Labels: 1}
	table.Add("command", "size, MB", "vs compress", "compress, MB/s", "decompress, MB/s")
	for _, row := range headlineCodecs {
		result := r.result(row.name)
		table.Add(row.label, fmt.Sprintf("%.2f", float64(result.Size)/1e6), report.Change(result.Size, r.result("compress").Size),
			report.Speed(result.Compress, set.Total.Size), report.Speed(result.Decompress, set.Total.Size))
	}
	files := english.Plural(len(set.Files), "file", "")
	if set.Partial() {
		files = fmt.Sprintf("%d of its %d files", len(set.Files), len(set.Files)+len(set.Missing))
	}
	caption := fmt.Sprintf("The corpus %s, %s, %s; a process for each file, on one thread of %s.", set.Label(), files, humanize.Bytes(uint64(set.Total.Size)), r.timed.Machine.CPU)
	return table.Markdown() + "\n" + report.EscapeMarkdown(caption) + "\n"
}
