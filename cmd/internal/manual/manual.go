// Package manual writes a command's manual page and shell completions, from the definition of its flags.
package manual

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/plzw/plzw/cmd/internal/flags"
)

// Command is what the files are made from.
type Command[O any] struct {
	Names    []string // its own, and then those of the links to it
	Outline  string   // of the manual page, with @VERSION@, @FLAGS@ and @EXAMPLES@
	Flags    []*flags.Flag[O]
	Borrowed []*flags.Flag[O] // Those that have a Summary are completed too.
	Examples []flags.Example
}

// Main is a program that takes the arguments DIRECTORY [VERSION], and writes the files there.
func (c *Command[O]) Main() {
	args := os.Args[1:]
	if len(args) < 1 || len(args) > 2 {
		fmt.Fprintln(os.Stderr, "usage: gendocs DIRECTORY [VERSION]")
		os.Exit(2)
	}
	args = append(args, "")
	if err := c.Write(args[0], args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "gendocs:", err)
		os.Exit(1)
	}
}

// Write writes the files into dir.
func (c *Command[O]) Write(dir, version string) error {
	if err := os.MkdirAll(filepath.Join(dir, "completions"), 0o777); err != nil {
		return err
	}
	for pattern, text := range map[string]string{
		"%s.1":                c.page(version),
		"completions/%s.bash": c.bash(),
		"completions/_%s":     c.zsh(),
		"completions/%s.fish": c.fish(),
	} {
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf(pattern, c.Names[0])), []byte(text), 0o666); err != nil {
			return err
		}
	}
	return nil
}

func (c *Command[O]) offered() []*flags.Flag[O] {
	all := slices.Concat(c.Flags, c.Borrowed)
	return slices.DeleteFunc(all, func(flag *flags.Flag[O]) bool { return flag.Summary == "" })
}

var roff = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "^", `\(ha`).Replace

func (c *Command[O]) page(version string) string {
	var entries, examples strings.Builder
	for _, flag := range c.Flags {
		if !flag.Minor {
			entries.WriteString(Entry(flag, flag.Detail))
		}
	}
	for _, example := range c.Examples {
		fmt.Fprintf(&examples, ".TP\n.B %s\n%s\n", roff(example.Command), roff(sentence(example.Effect)))
	}
	return strings.NewReplacer(
		"@VERSION@", roff(version), "@FLAGS@\n", entries.String(), "@EXAMPLES@\n", examples.String(),
	).Replace(c.Outline)
}

// Entry returns a flag's paragraph in a manual page.
func Entry[O any](flag *flags.Flag[O], detail string) string {
	form := Bold(flag.Spellings())
	switch {
	case flag.Optional:
		form += `[=\fI` + flag.Value + `\fR]`
	case flag.Value != "":
		form += ` \fI` + flag.Value + `\fR`
	}
	return ".TP\n" + form + "\n" + roff(strings.TrimSpace(sentence(flag.Summary)+" "+detail)) + "\n"
}

// Bold returns a list of names for a manual page.
func Bold(names []string) string {
	return `\fB` + strings.ReplaceAll(roff(strings.Join(names, " ")), " ", `\fR, \fB`) + `\fR`
}

func sentence(text string) string { return strings.ToUpper(text[:1]) + text[1:] + "." }
