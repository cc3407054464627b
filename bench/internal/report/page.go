// Package report writes measurements as text, Markdown, CSV and JSON.
package report

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/internal/printable"
)

// A section is a part of the page that people read. Each of its parts is optional.
type section struct {
	title string
	notes []string // each starts with our own words, never with a user's
	table Table
}

// Text writes the report for a terminal.
func Text(w io.Writer, r *measure.Report) error {
	var parts []string
	for _, s := range sections(r) {
		var part string
		for _, line := range append([]string{"== " + s.title}, s.notes...) {
			part += printable.String(line) + "\n"
		}
		if s.table.Rows != nil {
			part += s.table.Text()
		}
		parts = append(parts, part)
	}
	_, err := io.WriteString(w, strings.Join(parts, "\n"))
	return err
}

// Markdown writes the same page as Text, in Markdown.
func Markdown(w io.Writer, r *measure.Report) error {
	var parts []string
	for _, s := range sections(r) {
		parts = append(parts, "## "+EscapeMarkdown(s.title)+"\n")
		if s.notes != nil {
			parts = append(parts, Bullets(s.notes))
		}
		if s.table.Rows != nil {
			parts = append(parts, s.table.Markdown())
		}
	}
	_, err := io.WriteString(w, strings.Join(parts, "\n"))
	return err
}

// Bullets returns notes as a Markdown list.
func Bullets(notes []string) string {
	var list string
	for _, note := range notes {
		list += "- " + EscapeMarkdown(note) + "\n"
	}
	return list
}

// sections puts the totals last, where they stay on the screen.
func sections(r *measure.Report) []section {
	var details, totals []section
	for _, set := range r.Sets {
		gains := PhaseInTable("file")
		for _, file := range set.PerFile {
			gains.AddPhaseIn(file.File, file)
			if len(set.PerFile) > 1 {
				title := fmt.Sprintf("%s: %s, %s", set.Label(), file.File, size(file.Size))
				details = append(details, section{title: title, table: codecTable(r.Codecs, file)})
			}
		}
		what := set.PerFile[0].File
		if len(set.PerFile) > 1 {
			gains.AddPhaseIn("(total)", set.Total)
			what = fmt.Sprintf("total of %d files", len(set.PerFile))
		}
		details = append(details, section{set.Label() + ": what phase-in codes gain", []string{
			"The same classic dictionary and parse under each code, and the change against fixed.",
			"The ideal is the sum of lg N over all indices, with no framing. A block that would grow is stored, under any code.",
		}, gains})
		title := fmt.Sprintf("%s: %s, %s", set.Label(), what, size(set.Total.Size))
		totals = append(totals, section{title, setNotes(set), codecTable(r.Codecs, set.Total)})
	}
	return slices.Concat(details, []section{{title: "Method", notes: methodNotes(r)}}, totals)
}

func methodNotes(r *measure.Report) []string {
	notes := append(MachineNotes(r.Machine),
		"Every output was decompressed and compared. \"vs LZW\" is the change in size against Unix .Z at 16 bits.",
		fmt.Sprintf("Speeds are MB/s of original data on one thread: the median of %s, ± half the range.",
			english.Plural(r.Runs, "interleaved run", "")))
	if len(r.Absent) > 0 {
		notes = append(notes, "Not installed, so left out: "+strings.Join(r.Absent, ", "))
	}
	return notes
}

// MachineNotes names the hardware and the versions.
func MachineNotes(m measure.Machine) []string {
	var versions []string
	for _, name := range slices.Sorted(maps.Keys(m.Versions)) {
		versions = append(versions, name+" "+m.Versions[name])
	}
	return []string{
		fmt.Sprintf("Machine: %s, %s, %s", m.CPU, english.Plural(m.Cores, "core", ""), m.System),
		"Versions: " + strings.Join(versions, ", "),
	}
}

func setNotes(set measure.Set) []string {
	var notes []string
	if set.About != "" {
		notes = append(notes, set.About)
	}
	list := func(what string, names []string) {
		if len(names) > 0 {
			notes = append(notes, what+": "+strings.Join(names, ", "))
		}
	}
	list("Partial, without", set.Missing)
	list("Skipped as empty or not regular files", set.Skipped)
	return notes
}

func codecTable(codecs []codec.Codec, f measure.Figures) Table {
	table := Table{Labels: 1}
	table.Add("codec", "size", "ratio", "bits/byte", "vs LZW", "compress", "", "decompress", "")
	for i, result := range f.Results {
		table.Add(codecs[i].Name, size(result.Size),
			fmt.Sprintf("%.2f", float64(f.Size)/float64(result.Size)),
			fmt.Sprintf("%.3f", 8*float64(result.Size)/float64(f.Size)),
			Change(result.Size, f.Baseline),
			Speed(result.Compress, f.Size), Spread(result.Compress),
			Speed(result.Decompress, f.Size), Spread(result.Decompress))
	}
	return table
}

// PhaseInTable returns the header of the phase-in table.
func PhaseInTable(label string) Table {
	header := []string{label, "bits"}
	for _, code := range measure.Codes {
		header = append(header, code.String())
	}
	return Table{Labels: 1, Rows: [][]string{append(header, "ideal")}}
}

// AddPhaseIn appends a row for each width to the phase-in table.
func (t *Table) AddPhaseIn(label string, f measure.Figures) {
	for _, row := range f.PhaseIn {
		fixed := row.Sizes[0]
		cells := []string{label, strconv.Itoa(row.Bits), humanize.Comma(fixed)}
		for _, other := range append(row.Sizes[1:], row.Ideal) {
			cells = append(cells, fmt.Sprintf("%s (%s)", humanize.Comma(other), Change(other, fixed)))
		}
		t.Add(cells...)
	}
}

// size shows four digits, as the codecs often differ only in the third.
func size(bytes int64) string {
	if bytes < 1000 {
		return fmt.Sprint(bytes, " B")
	}
	return humanize.BytesN(uint64(bytes), 4)
}

// Change shows how much larger size is than base.
func Change(size, base int64) string {
	return fmt.Sprintf("%+.1f%%", measure.Change(size, base))
}

// Speed shows the median speed in MB/s.
func Speed(times measure.Times, size int64) string {
	switch speed := times.Speed(size); {
	case speed < 1:
		return fmt.Sprintf("%.3f", speed)
	case speed < 100:
		return fmt.Sprintf("%.1f", speed)
	default:
		return fmt.Sprintf("%.0f", speed)
	}
}

// Spread shows the spread of the times, or nothing for one run.
func Spread(times measure.Times) string {
	if percent, ok := times.Spread(); ok {
		return fmt.Sprintf("±%.0f%%", percent)
	}
	return ""
}
