package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/report"
)

func (r *results) machine() string { return report.Bullets(report.MachineNotes(r.host)) }

func (r *results) credits() string {
	var list string
	for _, set := range append(slices.Clone(r.sets), r.tar.Set) {
		list += wrapped(fmt.Sprintf("- **%s**, %s, %s. %s.", set.Label(), english.Plural(len(set.Files), "file", ""),
			humanize.Bytes(uint64(set.Total.Size)), report.EscapeMarkdown(strings.Join(report.SetNotes(set),
				". "))), "  ")
	}
	return list
}

// captioned returns a table with a paragraph of plain text below it.
func captioned(table report.Table, format string, args ...any) string {
	return table.Markdown() + "\n" + wrapped(report.EscapeMarkdown(fmt.Sprintf(format, args...)), "")
}

var fullLine = regexp.MustCompile(`(.{1,118})(?: |$)`)

// wrapped breaks a paragraph into lines, and indents all but the first.
func wrapped(text, indent string) string {
	return strings.TrimSuffix(fullLine.ReplaceAllString(text, "$1\n"+indent), indent)
}

// series names sets in a sentence.
func series(sets []measure.Set) string { return english.WordSeries(labels(sets), "and") }
