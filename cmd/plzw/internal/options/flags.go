package options

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/plzw/plzw/cmd/internal/report"
	"github.com/plzw/plzw/lzw"
)

// Flag is the definition of one flag.
type Flag struct {
	Short    string   // without its dash; may be empty
	Long     string   // without its dashes; may be empty
	Value    string   // what the help calls its value; empty if it takes none
	Optional bool     // the value may be left out, and so must follow an equals sign
	Choices  []string // the values, where they can be listed
	Summary  string   // one line, for the help and completions
	Detail   string   // further sentences, for the manual page
	Minor    bool     // left out of the help and the manual page, where another line covers it
	Rare     bool     // left out of --help, to keep that short, but not of --long-help

	modes      Mode // where it means something; zero for everywhere
	plzwFormat bool // means nothing with -Z
	set        setter
	borrowed   bool   // made from BorrowedFlags
	instead    string // if set, the flag is refused with this advice
}

// These are the Value of a flag that takes the name of a file or a directory.
const (
	FileValue = "FILE"
	DirValue  = "DIR"
)

// Name returns the flag as it is typed, in its long form if it has one.
func (f *Flag) Name() string {
	if f.Long == "" {
		return "-" + f.Short
	}
	return "--" + f.Long
}

// Spellings returns the ways to type the flag, the short one first.
func (f *Flag) Spellings() []string {
	if f.Short != "" && f.Long != "" {
		return []string{"-" + f.Short, f.Name()}
	}
	return []string{f.Name()}
}

// Synopsis returns the spellings and the value, as in "-o, --output FILE".
func (f *Flag) Synopsis() string {
	names := strings.Join(f.Spellings(), ", ")
	if f.Optional {
		return names + "[=" + f.Value + "]"
	}
	return strings.TrimSpace(names + " " + f.Value)
}

const (
	// writing is the modes that have an output. Decompress accepts the settings
	// for compression too, because tar -I 'plzw -9' extracts with plzw -9 -d.
	writing  = Compress | Decompress
	decoding = Decompress | Test
	// anyFile is the modes that take each file by itself.
	anyFile = writing | Test | List | Repair
)

// Flags lists every flag, in the order of the help.
var Flags = []*Flag{
	{
		Short: "z", Long: "compress", Rare: true, Summary: "compress (the default)",
		Detail: "Undoes an earlier -d, -t, -l, --repair or --train.",
		set:    on(func(o *Options) { o.Mode = 0 }),
	}, {
		Short: "d", Long: "decompress", Summary: "restore .plzw and .Z files",
		Detail: "The format is recognised by content. If there is no FILE of that name, FILE.plzw or FILE.Z is taken.",
		set:    on(func(o *Options) { o.Mode |= Decompress }),
	}, {
		Short: "t", Long: "test", Summary: "check files, writing nothing",
		Detail: "Checks any parity too, and says whether --repair can mend the damage. " +
			"A .Z file has no checksum, so a cut or damaged one may pass.",
		set: on(func(o *Options) { o.Mode |= Test }),
	}, {
		Short: "l", Long: "list", Summary: "show sizes and methods; with -v, blocks",
		Detail: "Nothing is decoded.",
		set:    on(func(o *Options) { o.Mode |= List }),
	}, {
		Long: "repair", Summary: "mend files in place; with --parity, change theirs",
		Detail: "Uses the parity, and puts single wrong bytes right. " +
			"A file is replaced only when all of it is mended, decoded and on disk, " +
			"and keeps its mode, owner and time. With -c or -o it is left alone, and copied. " +
			"With --parity, it gets that much parity without being compressed again; --parity=0 takes it off.",
		set: on(func(o *Options) { o.Mode |= Repair }),
	}, {
		Long: "train", Summary: "make a dictionary from samples, for -D",
		Detail: "Each FILE is a sample of the small records to come; a lone one is cut into lines. " +
			"The dictionary goes to -o or -c, or else to the file dictionary. " +
			"Prints what it gains on samples that were held out.",
		set: on(func(o *Options) { o.Mode |= Train }),
	}, {
		Long: "maxdict", Value: "SIZE", Rare: true, Summary: "with --train, the largest size (default 110KiB)",
		modes: Train, set: setMaxDictionary,
	}, {
		Long: "lines", Rare: true, Summary: "with --train, take each line as a sample",
		modes: Train, set: on(func(o *Options) { o.Lines = true }),
	}, {
		Short: "D", Long: "dictionary", Value: FileValue, Summary: "use a dictionary, or any file as one",
		Detail: "Restoring needs the same one, so keep it. -l shows which one a file needs. Not at level 1.",
		modes:  anyFile, plzwFormat: true, set: setDictionary,
	}, {
		Long: "json", Rare: true, Summary: "with -l, print JSON",
		modes: List, set: on(func(o *Options) { o.JSON = true }),
	}, {
		Short: "c", Long: "stdout", Summary: "write to standard output",
		modes: writing | Repair | Train, set: on(func(o *Options) { o.stdout = true }),
	}, {
		Short: "o", Long: "output", Value: FileValue, Summary: "write to FILE",
		Detail: "Takes one input. A device or named pipe is written into, not replaced.",
		modes:  writing | Repair | Train, set: setOutput,
	}, {
		Long: "output-dir", Value: DirValue, Summary: "write into DIR; with -r, mirror the tree",
		Detail: "DIR is created if it is missing. Symbolic links inside it are not followed.",
		modes:  writing, set: setOutputDir,
	}, {
		Long: "no-sparse", Rare: true, Summary: "restore zeros as data, not as holes",
		Detail: "Only new files get holes.",
		modes:  writing | Test, set: on(func(o *Options) { o.NoSparse = true }),
	}, {
		Short: "k", Long: "keep", Summary: "keep the input (the default)",
		set: on(func(o *Options) { o.Remove = false }),
	}, {
		Long: "rm", Summary: "remove the input once its output is on disk",
		Detail: "The input stays if it changed while it was read, and with -c or --recover.",
		modes:  writing, set: on(func(o *Options) { o.Remove = true }),
	}, {
		Long: "only-smaller", Summary: "leave a file alone if it would not shrink",
		Detail: "It then gets no output and is not removed, and the exit status is 0. " +
			"The input and the output must be named files.",
		modes: writing, set: on(func(o *Options) { o.OnlySmaller = true }),
	}, {
		Long: "synchronous", Rare: true, Summary: "wait until each output file is on disk",
		Detail: "Without it, plzw waits only before it removes or replaces a file.",
		set:    on(func(o *Options) { o.Sync = true }),
	}, {
		Short: "f", Long: "force", Summary: "replace files; allow terminals and links",
		Detail: "Also compresses a named file whose suffix says that it is compressed already. " +
			"With -dc, copies a file that is not compressed through unchanged, " +
			"unless its suffix or its first bytes say that it is a damaged one.",
		set: on(func(o *Options) { o.Force = true }),
	}, {
		Short: "r", Long: "recursive", Summary: "do the files under each directory",
		Detail: "Follows no symbolic links, and skips devices, sockets and pipes. " +
			"With -dc, -t or -l, finds compressed files by content, whatever their suffix.",
		set: on(func(o *Options) { o.Recursive = true }),
	}, {
		Long: "files-from", Value: FileValue, Summary: "do the files that FILE lists, one to a line",
		Detail: "FILE may be - for standard input. Empty lines are skipped, and CRLF ends a line too.",
		set:    addList('\n'),
	}, {
		Long: "files0-from", Rare: true, Value: FileValue, Summary: "the same, with a NUL after each name",
		Detail: "That is what find -print0 writes.",
		set:    addList(0),
	}, {
		Short: "S", Long: "suffix", Value: "SUFFIX", Summary: "use SUFFIX in place of .plzw",
		set: setSuffix,
	}, {
		Short: "T", Long: "threads", Value: "N", Summary: "use N threads (default 0: all cores)",
		Detail: "The output is the same for any number. " +
			"The default takes no more than fit in 1 GiB, the memory limit of the cgroup, and GOMEMLIMIT.",
		modes: writing | Test | Repair | Train, set: setThreads,
	},
	level(1, "fast", "classic LZW; -2 is faster and smaller (default -6)"),
	level(2, "", ""), level(3, "", ""), level(4, "", ""), level(5, "", ""),
	level(6, "", ""), level(7, "", ""), level(8, "", ""),
	level(9, "best", "smallest"),
	{
		Long: "method", Rare: true, Value: "NAME", Choices: methodNames, Summary: oneOf(methodNames),
		Detail: "By default the level chooses.",
		modes:  writing, plzwFormat: true, set: setMethod,
	}, {
		Long: "code", Rare: true, Value: "NAME", Choices: codeNames, Summary: "for classic: " + oneOf(codeNames),
		Detail: "With auto, each block takes the code that makes it smallest.",
		modes:  writing, plzwFormat: true, set: setCode,
	}, {
		Short: "b", Long: "bits", Value: "N", Summary: "for classic and -Z: a dictionary of 2^N entries",
		Detail: fmt.Sprintf("From %d to %d; with -Z, at most 16, and at least 12 for macOS and FreeBSD to read it.",
			lzw.MinBits, lzw.MaxBits),
		modes: writing, set: setBits,
	}, {
		Long: "block-size", Value: "SIZE", Summary: "compress in blocks of SIZE, such as 4MiB",
		Detail: "Smaller blocks compress less, but make --range quicker and lose less to damage. " +
			"With --train, cuts the inputs into samples of that size.",
		modes: writing | Train, plzwFormat: true, set: setBlockSize,
	}, {
		Long: "long", Value: "WINDOW", Optional: true, Summary: "find repeats up to WINDOW back (default 128MiB)",
		Detail: "WINDOW is a size up to 2GiB, which is rounded up to a power of two, or such a power: 27 is 128MiB. " +
			"Restoring needs no flag, and up to that much memory. Not with -1 or --rsyncable.",
		plzwFormat: true, set: setWindow,
	}, {
		Long: "patch-from", Value: FileValue, Summary: "write or read a patch against FILE",
		Detail:     "FILE may be of any size, and must be the same in both directions. Implies --long.",
		plzwFormat: true, set: setBase,
	}, {
		Long: "rsyncable", Summary: "end blocks where the content says",
		Detail: "After a change to the input, most of the output stays the same, " +
			"for rsync or a backup program to find. The output is a few percent larger.",
		modes: writing, plzwFormat: true, set: on(func(o *Options) { o.Rsyncable = true }),
	}, {
		Long: "no-transform", Summary: "do not look for binary records and text tables", Rare: true,
		Detail: "Levels 3 and up find the columns in sound, images, measurements, tables and logs. " +
			"Without that, the first release of format version 2 can read the output.",
		modes: writing, plzwFormat: true, set: on(func(o *Options) { o.NoTransform = true }),
	}, {
		Long: "parity", Value: "N%", Optional: true, Summary: "add N% (default 2%), to outlive lost sectors",
		Detail: "From 1% to 50%. It mends one burst of two thirds of that share of the file, of which 8 MiB count, " +
			"or scattered sectors. At 5% that is up to 273 KiB, or a dozen sectors in 10 MB.",
		modes: writing | Repair, plzwFormat: true, set: setParity,
	}, {
		Long: "flush-timeout", Rare: true, Value: "TIME", Summary: "flush data that has waited TIME, such as 2s",
		Detail: "A bare number is milliseconds, and 0 means never. The flush comes once the input has nothing ready, " +
			"and keeps the dictionary. Even without it, each block is written as soon as it is compressed.",
		modes: writing, plzwFormat: true, set: setFlushTimeout,
	}, {
		Short: "Z", Summary: "write the .Z format of Unix compress",
		modes: writing, set: on(func(o *Options) { o.UnixZ = true }),
	}, {
		Long: "range", Value: "OFFSET:LENGTH", Summary: "with -dc, restore only that part",
		Detail: "Both are sizes, counted in the original data. Without LENGTH the part runs to the end. " +
			"A negative OFFSET counts from the end: --range=-1K: is the last 1024 bytes. " +
			"If the file's index is damaged, the whole file is scanned instead.",
		modes: Decompress, set: setRange,
	}, {
		Long: "recover", Summary: "with -d, repair damage and restore what is left",
		Detail: "Uses any parity first. " +
			"Puts single wrong bytes right, and reports them and any damage that cost nothing. " +
			"Prints the lost ranges, and fills them with zeros where their length is known. " +
			"If anything was lost the exit status is 1, and the output is kept. " +
			"It then replaces no file, even with -f: if NAME exists, it is written to NAME.recovered.",
		modes: decoding, set: on(func(o *Options) { o.Recover = true }),
	}, {
		Long: "max-output", Rare: true, Value: "SIZE", Summary: "refuse a file that expands beyond SIZE",
		modes: decoding | Repair, set: setLimit(func(o *Options) *int64 { return &o.MaxOutput }),
	}, {
		Long: "max-memory", Value: "SIZE", Summary: "use fewer threads, or refuse, to stay within SIZE",
		Detail: "An ordinary file of the default level is restored within 100MiB.",
		modes:  anyFile, set: setLimit(func(o *Options) *int64 { return &o.MaxMemory }),
	}, {
		Short: "q", Long: "quiet", Summary: "print only errors",
		set: on(func(o *Options) { o.Verbosity = Quiet }),
	}, {
		Short: "v", Long: "verbose", Summary: "print sizes, ratio and speed",
		set: on(func(o *Options) { o.Verbosity = Verbose }),
	}, {
		Long: "progress", Rare: true, Summary: "always show the progress bar",
		set: on(func(o *Options) { o.Progress = report.ProgressAlways }),
	}, {
		Long: "no-progress", Rare: true, Summary: "never show the progress bar",
		set: on(func(o *Options) { o.Progress = report.ProgressNever }),
	}, {
		Short: "n", Long: "no-name", Rare: true, Summary: "do nothing: no name or time is ever stored",
		set: on(func(*Options) {}),
	}, {
		Short: "h", Long: "help", Summary: "print the help; --long-help has every flag",
		set: on(func(o *Options) { o.Help = true }),
	}, {
		Long: "long-help", Rare: true, Summary: "print the help, with the rarer flags",
		set: on(func(o *Options) { o.Help, o.LongHelp = true, true }),
	}, {
		Short: "V", Long: "version", Summary: "print the version",
		set: on(func(o *Options) { o.Version = true }),
	},
}

func level(n int, long, summary string) *Flag {
	digit := strconv.Itoa(n)
	flag := &Flag{
		Short: digit, Long: long, Summary: summary,
		modes: writing | Train, plzwFormat: true,
		set: func(o *Options, typed string) error {
			o.Level, o.excessLevel = n, typed
			return nil
		},
	}
	if summary == "" {
		flag.Summary, flag.Minor = "compress at level "+digit, true
	}
	return flag
}
