// Package options defines plzw's flags, once, and turns a command line into
// checked Options. The help, manual page and completions are made from Flags.
package options

import (
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/report"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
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
	Repair
	Train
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
	Help, Version bool // if either is set, the rest is unchecked
	LongHelp      bool

	Mode      Mode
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
	Threads   int // at least 1, or lzw.AllCores
	JSON      bool

	Sync           bool
	OnlySmaller    bool
	SkipCompressed bool

	UnixZ       bool
	Level       int
	Method      lzw.Method
	Code        lzw.Code
	Bits        int
	BlockSize   int
	Rsyncable   bool
	NoTransform bool
	Parity      int // in percent

	Window        int64      // 0 without --long
	BaseName      string     // of --patch-from
	Dictionary    Dictionary // its Name is "" for none
	MaxDictionary int        // for --train
	Lines         bool

	FlushTimeout time.Duration // 0 for no flushes

	Range     *Range
	Recover   bool
	MaxOutput int64 // 0 for no limit
	MaxMemory int64 // likewise

	base          io.ReaderAt
	baseInfo      fs.FileInfo
	stdout        bool
	sampleSize    string // of -B
	parityGiven   bool
	lists         []nameList
	flatOutputDir bool
	passThrough   *bool  // nil leaves it to Force
	excessLevel   string // the level as typed, if it is above the highest
}

// WriterConfig returns the library's settings for the given number of threads.
func (o *Options) WriterConfig(threads int) lzw.WriterConfig {
	return lzw.WriterConfig{Method: o.Method, Code: o.Code, Bits: o.Bits, BlockSize: o.BlockSize,
		Rsyncable: o.Rsyncable, NoTransform: o.NoTransform, Threads: threads, Window: o.Window, Base: o.base,
		Dictionary: o.Dictionary.Dictionary}
}

// ReaderConfig returns the library's settings for decoding, with the given threads and most output.
func (o *Options) ReaderConfig(threads int, maxOutput int64) lzw.ReaderConfig {
	return lzw.ReaderConfig{Threads: threads, MaxOutput: maxOutput, MaxMemory: o.MaxMemory, Base: o.base,
		Dictionary: o.Dictionary.Dictionary}
}

// UsesParity reports whether the inputs' parity is checked, and mends them.
func (o *Options) UsesParity() bool { return o.Recover || o.Mode == Test || o.Mode == Repair }

// ChangesParity reports whether --repair is to replace the parity that a file has, if any.
func (o *Options) ChangesParity() bool { return o.Mode == Repair && o.parityGiven }

// NewParityMemory returns the most that writing the parity of --parity takes.
func (o *Options) NewParityMemory() int64 {
	if o.Parity == 0 || o.Mode == Decompress {
		return 0
	}
	return parity.Memory(o.Parity)
}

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

// Notice returns what the user should know about how the command line was
// understood, or "".
func (o *Options) Notice() string {
	if o.Dictionary.cut && o.Mode == Compress {
		return fmt.Sprintf("only the last %d MiB of the dictionary are used", lzw.MaxDictionarySize>>20)
	}
	if o.excessLevel == "" || o.Mode != Compress {
		return ""
	}
	return fmt.Sprintf("there is no level %s; using %d, the highest", o.excessLevel, o.Level)
}

// Parse reads the arguments that follow the command's name. The error is an
// *fs.PathError if a list of files, a base or a dictionary cannot be read, and otherwise a usage error.
func Parse(args []string) (*Options, error) {
	uses, names, err := scan(args)
	if err != nil {
		return nil, err
	}
	o := &Options{Level: lzw.DefaultCompression, Threads: lzw.AllCores}
	for _, use := range uses {
		if err := use.flag.set(o, use.value); err != nil {
			return nil, fmt.Errorf("%s '%s': %w", use.flag.Name(), use.value, err)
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
