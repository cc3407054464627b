package flags

import (
	"fmt"
	"strings"
)

// Example is a command line and what it does.
type Example struct{ Command, Effect string }

// Help returns the flags and the examples of --help, or if long is set, of --long-help.
func Help[O any](flags []*Flag[O], examples []Example, long bool) string {
	var text strings.Builder
	for _, flag := range flags {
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
	width := 0
	for _, example := range examples {
		width = max(width, len(example.Command))
	}
	for _, example := range examples {
		fmt.Fprintf(&text, "  %-*s  # %s\n", width, example.Command, example.Effect)
	}
	return text.String()
}
