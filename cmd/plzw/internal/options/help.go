package options

import (
	"fmt"
	"strings"
)

// Example is a command line and what it does.
type Example struct{ Command, Effect string }

// Examples appear in the help and the manual page.
var Examples = []Example{
	{"plzw -9 notes.txt", "write notes.txt.plzw, keep notes.txt"},
	{"plzw -d notes.txt.plzw", "restore notes.txt"},
	{"tar -I plzw -cf d.tar.plzw d", "archive the directory d"},
}

// Help returns the text of --help, or if long is set, of --long-help.
func Help(long bool) string {
	var text strings.Builder
	text.WriteString("Usage: plzw [FLAG]... [FILE]...\n" +
		"Compress each FILE to FILE.plzw. With no FILE, or -, be a filter.\n\n")
	for _, flag := range Flags {
		if flag.Minor || flag.Rare && !long {
			continue
		}
		form := flag.Synopsis()
		if flag.Short == "" {
			form = "    " + form
		}
		fmt.Fprintf(&text, "  %-26s %s\n", form, flag.Summary)
	}
	text.WriteString("\nExamples:\n")
	for _, example := range Examples {
		fmt.Fprintf(&text, "  %-30s # %s\n", example.Command, example.Effect)
	}
	return text.String()
}
