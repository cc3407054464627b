// Package report writes measurements as text, Markdown, CSV and JSON.
package report

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/internal/printable"
)

// A section is a part of the page that people read. Each of its parts is optional.
type section struct {
	title string
	notes []string // none may start with a user's text: see EscapeMarkdown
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
		what := set.PerFile[0].File
		if len(set.PerFile) > 1 {
			what = fmt.Sprintf("total of %d files", len(set.PerFile))
			for _, file := range set.PerFile {
				title := fmt.Sprintf("%s: %s, %s", set.Label(), file.File, byteSize(file.Size))
				details = append(details, section{title: title, table: CodecTable(r.Codecs, file)})
			}
		}
		details = append(details, section{set.Label() + ": what phase-in codes gain", []string{
			"The same classic dictionary and parse under each code, and the change against fixed.",
			"The ideal is the sum of lg N over all indices, with no framing. " +
				"A block that would grow is stored, under any code.",
		}, phaseInTable(set, r.Widths)})
		title := fmt.Sprintf("%s: %s, %s", set.Label(), what, byteSize(set.Total.Size))
		totals = append(totals, section{title, SetNotes(set.Set), CodecTable(r.Codecs, set.Total)})
	}
	method := section{title: "Method", notes: methodNotes(r)}
	gains := section{
		title: fmt.Sprintf("Size against standard LZW, with the same %d-bit dictionary", measure.StandardBits),
		table: GainTable(r.Sets),
	}
	return slices.Concat(details, []section{method}, totals, []section{transformsSection(r.Sets), gains})
}

func methodNotes(r *measure.Report) []string {
	notes := append(MachineNotes(r.Machine),
		"Every output was decompressed and compared. \"vs LZW\" is the change in size against Unix .Z at 16 bits.",
		fmt.Sprintf("Speeds are MB/s of original data on one thread: the median of %s, ± half the range.",
			english.Plural(r.Runs, "interleaved run", "")))
	if slices.ContainsFunc(r.Codecs, func(c codec.Codec) bool { return c.Program != nil }) {
		notes = append(notes, "Programs are timed from start to exit, and libraries in memory: "+
			"compare a speed only with its own kind.")
	}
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

// SetNotes credits a set, and says what it lacks.
func SetNotes(set input.Set) []string {
	var notes []string
	if set.About != "" {
		notes = append(notes, set.About)
	}
	list := func(what string, names []string) {
		if len(names) > 0 {
			notes = append(notes, what+": "+strings.Join(names, ", "))
		}
	}
	list(fmt.Sprintf("Partial, without %.0f%% of its bytes", set.MissingPercent), set.Missing)
	list("Skipped as empty or not regular files", set.Skipped)
	return notes
}
