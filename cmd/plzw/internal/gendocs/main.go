// Gendocs writes plzw's manual page and shell completions into a directory,
// from the definition of its flags.
//
// Usage:
//
//	go run ./cmd/plzw/internal/gendocs DIRECTORY [VERSION]
package main

import (
	_ "embed"
	"maps"
	"slices"
	"strings"

	"github.com/plzw/plzw/cmd/internal/manual"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

//go:embed plzw.1.in
var outline string

func main() { command().Main() }

func command() *manual.Command[*options.Options] {
	c := &manual.Command[*options.Options]{
		Names:   append([]string{"plzw"}, slices.Sorted(maps.Keys(options.OtherNames))...),
		Outline: strings.Replace(outline, "@BORROWED@\n", borrowed(), 1),
		Flags:   options.Flags, Examples: options.Examples,
	}
	for _, set := range options.BorrowedFlags {
		c.Borrowed = append(c.Borrowed, set.Flags()...)
	}
	return c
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
				working.WriteString(manual.Entry(flag, ""))
			}
		}
	}
	return working.String() + ".PP\nThese are accepted, and change nothing here:\n" + manual.Bold(ignored) + ".\n" +
		".PP\nThese are refused, with a line that says what to use:\n" + manual.Bold(refused) + ".\n"
}
