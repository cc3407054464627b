// Package options defines plzw's flags, once, and turns a command line into
// checked Options. The help, manual page and completions are made from Flags.
package options

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/plzw/plzw/lzw"
)

// Standard is the file name that stands for standard input or output.
const Standard = "-"

// Mode is what is done to each file. Modes combine into sets with |.
type Mode uint8

// The modes.
const (
	Compress Mode = 1 << iota
	Decompress
	Test
	List
)

// Verbosity is how much the command says.
type Verbosity int8

// The verbosities.
const (
	Quiet Verbosity = iota - 1
	Normal
	Verbose
)

// Range is a part of the original data.
type Range struct{ Offset, Length int64 }

// Options is a command line that makes sense.
type Options struct {
	Help, Version bool // if either is set, the rest is unchecked

	Mode      Mode
	Files     []string // never empty
	Recursive bool
	Output    string // a name, Standard, or "" for a name made from each input's
	Suffix    string // "" for the format's own
	Force     bool
	Remove    bool
	Verbosity Verbosity
	Threads   int // at least 1, or lzw.AllCores
	JSON      bool

	UnixZ     bool
	Level     int
	Method    lzw.Method
	Code      lzw.Code
	Bits      int
	BlockSize int

	Range     *Range
	Recover   bool
	MaxOutput int64 // 0 for no limit

	stdout bool
}

// WriterConfig returns the library's settings for the given number of threads.
func (o *Options) WriterConfig(threads int) lzw.WriterConfig {
	return lzw.WriterConfig{Method: o.Method, Code: o.Code, Bits: o.Bits, BlockSize: o.BlockSize, Threads: threads}
}

// noValue is what pflag passes for a flag that stands alone. No argument of a
// process can hold it.
const noValue = "\x00"

// Parse reads the arguments that follow the command's name. Every error is a
// usage error.
func Parse(args []string) (*Options, error) {
	set := pflag.NewFlagSet("plzw", pflag.ContinueOnError)
	set.SetOutput(io.Discard)
	defined := make(map[*pflag.Flag]*Flag, len(Flags))
	for _, flag := range Flags {
		// pflag wants a long name. One that starts with a dash cannot be typed.
		name := strings.TrimPrefix(flag.Name(), "--")
		set.StringP(name, flag.Short, "", "")
		if flag.Value == "" {
			set.Lookup(name).NoOptDefVal = noValue
		}
		defined[set.Lookup(name)] = flag
	}

	o := &Options{Level: lzw.DefaultCompression, Threads: lzw.AllCores}
	var given []*Flag
	var values []string
	err := set.ParseAll(args, func(parsed *pflag.Flag, value string) error {
		flag := defined[parsed]
		given, values = append(given, flag), append(values, value)
		if flag.Value == "" && value != noValue {
			return fmt.Errorf("%s takes no value", flag.Name())
		}
		if err := flag.set(o, value); err != nil {
			return fmt.Errorf("%s '%s': %w", flag.Name(), value, err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	o.Files = set.Args()
	for _, arg := range args {
		// pflag drops such a word in silence, taking it for a flag of go test.
		if strings.HasPrefix(arg, "-test.") && !slices.Contains(o.Files, arg) && !slices.Contains(values, arg) {
			return nil, errors.New("unknown flag: " + arg)
		}
	}
	if o.Help || o.Version {
		return o, nil
	}
	if err := o.settle(given); err != nil {
		return nil, err
	}
	return o, nil
}
