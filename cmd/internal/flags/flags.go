// Package flags has what the commands' tables of flags are made of, and reads a command line by such a table.
package flags

import (
	"fmt"
	"strings"
)

// Flag is the definition of one flag, which sets something in an O.
type Flag[O any] struct {
	Short    string   // without its dash; may be empty
	Long     string   // without its dashes; may be empty
	Value    string   // what the help calls its value; empty if it takes none
	Optional bool     // the value may be left out, and so must follow an equals sign, or be one of Choices
	Choices  []string // the values, where they can be listed
	Summary  string   // one line, for the help and completions
	Detail   string   // further sentences, for the manual page
	Minor    bool     // left out of the help and the manual page, where another line covers it
	Rare     bool     // left out of --help, to keep that short, but not of --long-help

	Modes      Mode // where it means something; zero for everywhere
	PlzwFormat bool // it means nothing with -Z
	Set        Setter[O]
	Borrowed   bool   // it is another program's flag
	Instead    string // if set, the flag is refused with this advice
}

// Mode is what a command does. Modes combine into sets with |.
type Mode uint8

// A Setter stores a flag's value, or says what it wants instead.
type Setter[O any] func(o O, value string) error

// On makes the Setter of a flag that takes no value.
func On[O any](set func(O)) Setter[O] {
	return func(o O, _ string) error {
		set(o)
		return nil
	}
}

// Refusal is the error for a flag of another program that ours cannot honour.
// It says what to use, so the help has nothing to add.
type Refusal struct{ Err error }

func (r Refusal) Error() string { return r.Err.Error() }

// Find returns the flag that has a spelling, or nil.
func Find[O any](flags []*Flag[O], spelling string) *Flag[O] {
	for _, flag := range flags {
		if flag.Short != "" && spelling == "-"+flag.Short || flag.Long != "" && spelling == "--"+flag.Long {
			return flag
		}
	}
	return nil
}

// These are the Value of a flag that takes the name of a file or a directory.
const (
	FileValue = "FILE"
	DirValue  = "DIR"
)

// Name returns the flag as it is typed, in its long form if it has one.
func (f *Flag[O]) Name() string {
	if f.Long == "" {
		return "-" + f.Short
	}
	return "--" + f.Long
}

// Spellings returns the ways to type the flag, the short one first.
func (f *Flag[O]) Spellings() []string {
	if f.Short != "" && f.Long != "" {
		return []string{"-" + f.Short, f.Name()}
	}
	return []string{f.Name()}
}

// Synopsis returns the spellings and the value, as in "-o, --output FILE".
func (f *Flag[O]) Synopsis() string {
	names := strings.Join(f.Spellings(), ", ")
	if f.Optional {
		return names + "[=" + f.Value + "]"
	}
	return strings.TrimSpace(names + " " + f.Value)
}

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
