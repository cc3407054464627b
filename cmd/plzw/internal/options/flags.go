package options

import (
	"slices"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/internal/flags"
	"github.com/plzw/plzw/cmd/internal/report"
)

// Flag is one of plzw's flags.
type Flag = flags.Flag[*Options]

// Flags lists every flag, in the order of the help.
var Flags = slices.Concat([]*Flag{
	{
		Short: "z", Long: "compress", Rare: true, Summary: "compress (the default)",
		Detail: "Undoes an earlier -d, -t, -l, --repair or --train.",
		Set:    flags.On(func(o *Options) { o.Mode = 0 }),
	}, {
		Short: "d", Long: "decompress", Summary: "restore .plzw and .Z files",
		Detail: "The format is recognised by content. If there is no FILE of that name, FILE.plzw or FILE.Z is taken.",
		Set:    flags.On(func(o *Options) { o.Mode |= Decompress }),
	}, {
		Short: "t", Long: "test", Summary: "check files, writing nothing",
		Detail: "Checks any parity too, and says whether --repair can mend the damage. " +
			"Parity is checked even without the base or the dictionary that the data needs. " +
			"A .Z file has no checksum, so a cut or damaged one may pass.",
		Set: flags.On(func(o *Options) { o.Mode |= Test }),
	}, {
		Short: "l", Long: "list", Summary: "show sizes and methods; with -v, blocks",
		Detail: "Nothing is decoded.",
		Set:    flags.On(func(o *Options) { o.Mode |= List }),
	}, {
		Long: "repair", Summary: "mend files in place; with --parity, change theirs",
		Detail: "Uses the parity, and puts single wrong bytes right. " +
			"A file is replaced only when all of it is mended, decoded and on disk, " +
			"and keeps its mode, owner and time. With -c or -o it is left alone, and copied. " +
			"With --parity, it gets that much parity without being compressed again; --parity=0 takes it off.",
		Set: flags.On(func(o *Options) { o.Mode |= Repair }),
	}, {
		Long: "train", Summary: "make a dictionary from samples, for -D",
		Detail: "Each FILE is a sample of the small records to come; a lone one is cut into lines. " +
			"The dictionary goes to -o or -c, or else to the file dictionary. " +
			"Prints what it gains on samples that were held out.",
		Set: flags.On(func(o *Options) { o.Mode |= Train }),
	}, {
		Long: "maxdict", Value: "SIZE", Rare: true, Summary: "with --train, the largest size (default 110KiB)",
		Modes: Train, Set: setMaxDictionary,
	}, {
		Long: "lines", Rare: true, Summary: "with --train, take each line as a sample",
		Modes: Train, Set: flags.On(func(o *Options) { o.Lines = true }),
	}, {
		Long: "json", Rare: true, Summary: "with -l, print JSON",
		Modes: List, Set: flags.On(func(o *Options) { o.JSON = true }),
	}, {
		Short: "c", Long: "stdout", Summary: "write to standard output",
		Modes: codec.Writing | Repair | Train, Set: flags.On(func(o *Options) { o.stdout = true }),
	}, {
		Short: "o", Long: "output", Value: flags.FileValue, Summary: "write to FILE",
		Detail: "Takes one input. A device or named pipe is written into, not replaced.",
		Modes:  codec.Writing | Repair | Train, Set: setOutput,
	}, {
		Long: "output-dir", Value: flags.DirValue, Summary: "write into DIR; with -r, mirror the tree",
		Detail: "DIR is created if it is missing. Symbolic links inside it are not followed.",
		Modes:  codec.Writing, Set: setOutputDir,
	}, {
		Long: "no-sparse", Rare: true, Summary: "restore zeros as data, not as holes",
		Detail: "Only new files get holes.",
		Modes:  codec.Writing | Test, Set: flags.On(func(o *Options) { o.NoSparse = true }),
	}, {
		Short: "k", Long: "keep", Summary: "keep the input (the default)",
		Set: flags.On(func(o *Options) { o.Remove = false }),
	}, {
		Long: "rm", Summary: "remove the input once its output is on disk",
		Detail: "The input stays if it changed while it was read, and with -c or --recover.",
		Modes:  codec.Writing, Set: flags.On(func(o *Options) { o.Remove = true }),
	}, {
		Long: "only-smaller", Summary: "leave a file alone if it would not shrink",
		Detail: "It then gets no output and is not removed, and the exit status is 0. " +
			"The input and the output must be named files.",
		Modes: codec.Writing, Set: flags.On(func(o *Options) { o.OnlySmaller = true }),
	}, {
		Long: "synchronous", Rare: true, Summary: "wait until each output file is on disk",
		Detail: "Without it, plzw waits only before it removes or replaces a file.",
		Set:    flags.On(func(o *Options) { o.Sync = true }),
	}, {
		Short: "f", Long: "force", Summary: "replace files; allow terminals and links",
		Detail: "Also compresses a named file whose suffix says that it is compressed already. " +
			"With -dc, copies a file that is not compressed through unchanged, " +
			"unless its suffix or its first bytes say that it is a damaged one.",
		Set: flags.On(func(o *Options) { o.Force = true }),
	}, {
		Short: "r", Long: "recursive", Summary: "do the files under each directory",
		Detail: "Follows no symbolic links, and skips devices, sockets and pipes. " +
			"With -dc, -t or -l, finds compressed files by content, whatever their suffix.",
		Set: flags.On(func(o *Options) { o.Recursive = true }),
	}, {
		Long: "files-from", Value: flags.FileValue, Summary: "do the files that FILE lists, one to a line",
		Detail: "FILE may be - for standard input. Empty lines are skipped, and CRLF ends a line too.",
		Set:    addList('\n'),
	}, {
		Long: "files0-from", Rare: true, Value: flags.FileValue, Summary: "the same, with a NUL after each name",
		Detail: "That is what find -print0 writes.",
		Set:    addList(0),
	}, {
		Short: "S", Long: "suffix", Value: "SUFFIX", Summary: "use SUFFIX in place of .plzw",
		Set: setSuffix,
	},
}, codec.Flags[*Options](), []*Flag{
	{
		Long: "flush-timeout", Rare: true, Value: "TIME", Summary: "flush data that has waited TIME, such as 2s",
		Detail: "A bare number is milliseconds, and 0 means never. The flush comes once the input has nothing ready, " +
			"and keeps the dictionary. Even without it, each block is written as soon as it is compressed.",
		Modes: codec.Writing, PlzwFormat: true, Set: setFlushTimeout,
	}, {
		Short: "Z", Summary: "write the .Z format of Unix compress",
		Modes: codec.Writing, Set: flags.On(func(o *Options) { o.UnixZ = true }),
	}, {
		Long: "range", Value: "OFFSET:LENGTH", Summary: "with -dc, restore only that part",
		Detail: "Both are sizes, counted in the original data. Without LENGTH the part runs to the end. " +
			"A negative OFFSET counts from the end: --range=-1K: is the last 1024 bytes. " +
			"If the file's index is damaged, the whole file is scanned instead. " +
			"With --recover, any parity mends what the part needs, and only the losses in the part count.",
		Modes: Decompress, Set: setRange,
	}, {
		Long: "recover", Summary: "with -d, repair damage and restore what is left",
		Detail: "Uses any parity first. " +
			"Puts single wrong bytes right, and reports them and any damage that cost nothing. " +
			"Prints the lost ranges, and fills them with zeros where their length is known. " +
			"If anything was lost the exit status is 1, and the output is kept. " +
			"It then replaces no file, even with -f: if NAME exists, it is written to NAME.recovered.",
		Modes: codec.Decoding, Set: flags.On(func(o *Options) { o.Recover = true }),
	}, {
		Short: "q", Long: "quiet", Summary: "print only errors",
		Set: flags.On(func(o *Options) { o.Verbosity = Quiet }),
	}, {
		Short: "v", Long: "verbose", Summary: "print sizes, ratio and speed",
		Set: flags.On(func(o *Options) { o.Verbosity = Verbose }),
	}, {
		Long: "progress", Rare: true, Summary: "always show the progress bar",
		Set: flags.On(func(o *Options) { o.Progress = report.ProgressAlways }),
	}, {
		Long: "no-progress", Rare: true, Summary: "never show the progress bar",
		Set: flags.On(func(o *Options) { o.Progress = report.ProgressNever }),
	}, {
		Short: "n", Long: "no-name", Rare: true, Summary: "keep the name of its base out of a patch",
		Detail: "No other name or time is ever stored.",
		Set:    flags.On(func(o *Options) { o.NoName = true }),
	}, {
		Short: "h", Long: "help", Summary: "print the help; --long-help has every flag",
		Set: flags.On(func(o *Options) { o.Help = true }),
	}, {
		Long: "long-help", Rare: true, Summary: "print the help, with the rarer flags",
		Set: flags.On(func(o *Options) { o.Help, o.LongHelp = true, true }),
	}, {
		Short: "V", Long: "version", Summary: "print the version",
		Set: flags.On(func(o *Options) { o.Version = true }),
	},
})

// Examples appear in the help and the manual page.
var Examples = []flags.Example{
	{Command: "plzw -9 notes.txt", Effect: "write notes.txt.plzw, keep notes.txt"},
	{Command: "plzw -d notes.txt.plzw", Effect: "restore notes.txt"},
	{Command: "tar -I plzw -cf d.tar.plzw d", Effect: "archive the directory d; or use plzw-tar"},
}

// Help returns the text of --help, or if long is set, of --long-help.
func Help(long bool) string {
	return "Usage: plzw [FLAG]... [FILE]...\n" +
		"Compress each FILE to FILE.plzw. With no FILE, or -, be a filter.\n\n" + flags.Help(Flags, Examples, long)
}
