package report

import (
	"regexp"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/plzw/plzw/internal/printable"
)

// Table is a grid of plain text whose first row is its header.
type Table struct {
	Labels int // how many leading columns hold words; the rest hold numbers
	Rows   [][]string
}

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Text returns the table in aligned columns, for a terminal.
func (t Table) Text() string {
	var out strings.Builder
	for _, row := range t.aligned(printable.String) {
		out.WriteString(strings.TrimRight(strings.Join(row, "  "), " ") + "\n")
	}
	return out.String()
}

// Markdown returns the table in GitHub's dialect.
func (t Table) Markdown() string {
	var out strings.Builder
	for i, row := range t.aligned(EscapeMarkdown) {
		out.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i > 0 {
			continue
		}
		for column, cell := range row {
			rule := "|" + strings.Repeat("-", uniseg.StringWidth(cell)+1)
			if column < t.Labels {
				out.WriteString(rule + "-")
			} else {
				out.WriteString(rule + ":")
			}
		}
		out.WriteString("|\n")
	}
	return out.String()
}

// aligned returns the cells escaped, and padded to their column's width.
func (t Table) aligned(escape func(string) string) [][]string {
	widths := make([]int, len(t.Rows[0]))
	rows := make([][]string, len(t.Rows))
	for i, row := range t.Rows {
		for column, cell := range row {
			rows[i] = append(rows[i], escape(cell))
			widths[column] = max(widths[column], uniseg.StringWidth(rows[i][column]))
		}
	}
	for _, row := range rows {
		for column, cell := range row {
			padding := strings.Repeat(" ", widths[column]-uniseg.StringWidth(cell))
			if column < t.Labels {
				row[column] = cell + padding
			} else {
				row[column] = padding + cell
			}
		}
	}
	return rows
}

var (
	// markup matches what could start emphasis, code, a link, a formula or a
	// mention, or end a cell or a heading.
	markup = regexp.MustCompile("[\\\\`*_~\\[\\]|#$@]")
	// autolink matches what turns a bare address into a link.
	autolink = regexp.MustCompile(`(?i)(www)(\.)|(:)(/)`)
	html     = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")
)

// EscapeMarkdown makes s show as it is, anywhere but at the start of a line.
func EscapeMarkdown(s string) string {
	s = markup.ReplaceAllString(html.Replace(printable.String(s)), `\$0`)
	return autolink.ReplaceAllString(s, `$1$3\$2$4`)
}
