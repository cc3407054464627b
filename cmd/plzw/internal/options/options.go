// Package options defines plzw's flags, once, and turns a command line into
// checked Options. The help, manual page and completions are made from Flags.
package options

import (
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/flags"
	"github.com/plzw/plzw/cmd/internal/report"
)

// Standard is the file name that stands for standard input or output.
const Standard = "-"

// The modes.
const (
	Compress   = codec.Compress
	Decompress = codec.Decompress
	Test       = codec.Test
	List       = codec.List
	Repair     = codec.Repair
	Train      = codec.Train
)

// Verbosity is how much the command says.
type Verbosity int8

// The verbosities.
const (
	Quiet Verbosity = iota - 1
	Normal
	// Interactive is what Normal becomes on a terminal. It adds the notices that ask
	// nothing of the user, which cron and logrotate would mail as errors.
	Interactive
	Verbose
)

// Range is a part of the original data.
type Range struct {
	Offset, Length int64
	FromEnd        bool // Offset counts back from the end
}

// Options is a parsed and checked command line.
type Options struct {
	codec.Settings

	Help, Version bool // if either is set, the rest is unchecked
	LongHelp      bool

	Files     []string // empty only if the lists of --files-from were
	Recursive bool
	Output    string // a name, Standard, or "" for a name made from each input's
	OutputDir string // "" for beside each input
	Suffix    string // "" for the format's own
	Force     bool
	Remove    bool
	NoSparse  bool
	Verbosity Verbosity
	Progress  report.Progress
	JSON      bool

	Sync           bool
	OnlySmaller    bool
	SkipCompressed bool

	UnixZ bool

	MaxDictionary int // for --train
	Lines         bool

	FlushTimeout time.Duration // 0 for no flushes

	Range   *Range
	Recover bool

	stdout        bool
	sampleSize    string // of -B
	lists         []nameList
	modeLimits    []modeLimit
	flatOutputDir bool
	passThrough   *bool // nil leaves it to Force
}

// UsesParity reports whether the inputs' parity is checked, and mends them.
func (o *Options) UsesParity() bool { return o.Recover || o.Mode == Test || o.Mode == Repair }

// CopiesThrough reports whether -dc copies a plain file unchanged.
func (o *Options) CopiesThrough() bool {
	if o.passThrough != nil {
		return *o.passThrough
	}
	return o.Force
}

// OtherNames maps the names of the links to plzw to the flags that they imply.
var OtherNames = map[string]string{"unplzw": "-d", "plzwcat": "-dc"}

// Implied returns the flags that the command's name stands for.
func Implied(command string) []string {
	return strings.Fields(OtherNames[strings.TrimSuffix(strings.ToLower(filepath.Base(command)), ".exe")])
}

// Parse reads the arguments that follow the command's name. The error is an
// *fs.PathError if a list of files, a base or a dictionary cannot be read, and otherwise a usage error.
func Parse(args []string) (*Options, error) {
	uses, names, err := flags.Table[*Options](lookUp).Scan(args)
	if err != nil {
		return nil, err
	}
	o := &Options{Settings: codec.Defaults}
	for _, use := range uses {
		if err := use.Apply(o); err != nil {
			return nil, err
		}
	}
	if o.Help || o.Version {
		return o, nil
	}
	for _, name := range names {
		if runtime.GOOS == "windows" {
			o.Files = append(o.Files, files.Glob(name)...)
		} else {
			o.Files = append(o.Files, name)
		}
	}
	if err := o.resolve(uses); err != nil {
		return nil, err
	}
	return o, nil
}
