package main

import (
	_ "embed"
	"fmt"
	"strings"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

//go:embed plzw.1.in
var manualOutline string

var roff = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "^", `\(ha`).Replace

func manual(version string) string {
	var flags, examples strings.Builder
	for _, flag := range options.Flags {
		if flag.Minor {
			continue
		}
		text := strings.TrimSpace(sentence(flag.Summary) + " " + flag.Detail)
		fmt.Fprintf(&flags, ".TP\n%s\n%s\n", synopsis(flag), roff(text))
	}
	for _, example := range options.Examples {
		fmt.Fprintf(&examples, ".TP\n.B %s\n%s\n", roff(example.Command), roff(sentence(example.Effect)))
	}
	return strings.NewReplacer(
		"@VERSION@", roff(version), "@FLAGS@\n", flags.String(), "@EXAMPLES@\n", examples.String(),
		"@BORROWED@\n", borrowed(),
	).Replace(manualOutline)
}

func synopsis(flag *options.Flag) string {
	form := bold(flag.Spellings())
	switch {
	case flag.Optional:
		form += `[=\fI` + flag.Value + `\fR]`
	case flag.Value != "":
		form += ` \fI` + flag.Value + `\fR`
	}
	return form
}

func bold(names []string) string {
	return `\fB` + strings.ReplaceAll(roff(strings.Join(names, " ")), " ", `\fR, \fB`) + `\fR`
}

// borrowed lists the other compressors' flags that work, then those that change
// nothing, then those that are refused.
func borrowed() string {
	var working strings.Builder
	var ignored, refused []string
	for _, set := range options.BorrowedFlags {
		for _, flag := range set.Flags() {
			switch {
			case set.Instead != "":
				refused = append(refused, flag.Name())
			case flag.Summary == "":
				ignored = append(ignored, flag.Name())
			default:
				fmt.Fprintf(&working, ".TP\n%s\n%s\n", synopsis(flag), roff(sentence(flag.Summary)))
			}
		}
	}
	return working.String() + ".PP\nThese are accepted, and change nothing here:\n" + bold(ignored) + ".\n" +
		".PP\nThese are refused, with a line that says what to use:\n" + bold(refused) + ".\n"
}

func sentence(text string) string { return strings.ToUpper(text[:1]) + text[1:] + "." }
