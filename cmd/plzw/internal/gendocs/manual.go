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
		form := `\fB` + strings.ReplaceAll(roff(strings.Join(flag.Spellings(), ", ")), ", ", `\fR, \fB`) + `\fR`
		if flag.Value != "" {
			form += ` \fI` + flag.Value + `\fR`
		}
		text := strings.TrimSpace(sentence(flag.Summary) + " " + flag.Detail)
		fmt.Fprintf(&flags, ".TP\n%s\n%s\n", form, roff(text))
	}
	for _, example := range options.Examples {
		fmt.Fprintf(&examples, ".TP\n.B %s\n%s\n", roff(example.Command), roff(sentence(example.Effect)))
	}
	return strings.NewReplacer(
		"@VERSION@", roff(version), "@FLAGS@\n", flags.String(), "@EXAMPLES@\n", examples.String(),
	).Replace(manualOutline)
}

func sentence(text string) string { return strings.ToUpper(text[:1]) + text[1:] + "." }
