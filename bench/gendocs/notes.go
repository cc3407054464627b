package main

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

func (r *results) machine() string { return report.Bullets(report.MachineNotes(r.host)) }

func (r *results) credits() string {
	table := report.Table{Labels: 3}
	table.Add("set", "files", "origin")
	for _, set := range r.sets {
		files := fmt.Sprintf("%d, %s", len(set.Files), humanize.Bytes(uint64(set.Total.Size)))
		table.Add(set.Label(), files, strings.Join(report.SetNotes(set), ". "))
	}
	return table.Markdown()
}

// captioned returns a table with a paragraph of plain text below it.
func captioned(table report.Table, format string, args ...any) string {
	return table.Markdown() + "\n" + report.EscapeMarkdown(fmt.Sprintf(format, args...)) + "\n"
}

// series names sets in a sentence.
func series(sets []measure.Set) string { return english.WordSeries(labels(sets), "and") }
