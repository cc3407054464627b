package codec

import (
	"fmt"
	"strconv"

	"github.com/plzw/plzw/cmd/internal/flags"
	"github.com/plzw/plzw/lzw"
)

// Holder is a command's options, which embed Settings.
type Holder interface{ settings() *Settings }

func (s *Settings) settings() *Settings { return s }

// Flags returns the flags that set the Settings in an O, in the order of the help.
func Flags[O Holder]() []*flags.Flag[O] {
	set := func(set flags.Setter[*Settings]) flags.Setter[O] {
		return func(o O, value string) error { return set(o.settings(), value) }
	}
	on := func(change func(*Settings)) flags.Setter[O] { return set(flags.On(change)) }
	return []*flags.Flag[O]{
		{
			Short: "T", Long: "threads", Value: "N", Summary: "use N threads (default 0: all cores)",
			Detail: "The output is the same for any number. " +
				"The default takes no more than fit in 1 GiB, the memory limit of the cgroup, and GOMEMLIMIT.",
			Modes: Writing | Test | Repair | Train, Set: set(setThreads),
		},
		level[O](1, "fast", "classic LZW; -2 is faster and smaller (default -6)"),
		level[O](2, "", ""), level[O](3, "", ""), level[O](4, "", ""), level[O](5, "", ""),
		level[O](6, "", ""), level[O](7, "", ""), level[O](8, "", ""),
		level[O](9, "best", "smallest"),
		{
			Long: "method", Rare: true, Value: "NAME", Choices: methodNames, Summary: oneOf(methodNames),
			Detail: "By default the level chooses.",
			Modes:  Writing, PlzwFormat: true, Set: set(setMethod),
		}, {
			Long: "code", Rare: true, Value: "NAME", Choices: codeNames, Summary: "for classic: " + oneOf(codeNames),
			Detail: "With auto, each block takes the code that makes it smallest.",
			Modes:  Writing, PlzwFormat: true, Set: set(setCode),
		}, {
			Short: "b", Long: "bits", Rare: true, Value: "N",
			Summary: "for classic and -Z: a dictionary of 2^N entries",
			Detail: fmt.Sprintf("From %d to %d; with -Z, at most 16, and at least 12 for macOS and FreeBSD to read it.",
				lzw.MinBits, lzw.MaxBits),
			Modes: Writing, Set: set(setBits),
		}, {
			Long: "block-size", Value: "SIZE", Summary: "compress in blocks of SIZE, such as 4MiB",
			Detail: "Smaller blocks compress less, but make --range quicker and lose less to damage. " +
				"With --train, cuts the inputs into samples of that size.",
			Modes: Writing | Train, PlzwFormat: true, Set: set((*Settings).SetBlockSize),
		}, {
			Long: "long", Value: "WINDOW", Optional: true, Summary: "find repeats up to WINDOW back (alone, 128MiB)",
			Detail: "WINDOW is a size up to 2GiB, which is rounded up to a power of two, " +
				"or such a power: 27 is 128MiB. Without the flag, levels 3 to 7 have 32MiB, " +
				"and 8 and 9 have 128MiB, or less under a limit on memory. " +
				"Restoring needs no flag, and up to that much memory. Not with -1, --rsyncable or -D.",
			PlzwFormat: true, Set: set(setWindow),
		}, {
			Long: "no-long", Rare: true, Summary: "let no block copy from another",
			Detail: "The file is larger, but needs less memory, and damage costs only the block that it hits. " +
				"--rsyncable, --block-size, -D and --no-transform imply this, unless --long is given.",
			Set: on(func(s *Settings) { s.Window, s.noLong = 0, true }),
		}, {
			Long: "patch-from", Value: flags.FileValue, Summary: "write or read a patch against FILE",
			Detail: "FILE may be of any size. If it is a plzw file, the patch is against what that holds, " +
				"and either form restores it. The patch records FILE's name, size and SHA-256. Implies --long.",
			PlzwFormat: true, Set: set(setBase),
		}, {
			Long: "rsyncable", Summary: "end blocks where the content says",
			Detail: "After a change to the input, most of the output stays the same, " +
				"for rsync or a backup program to find. The output is a few percent larger.",
			Modes: Writing, PlzwFormat: true, Set: on(func(s *Settings) { s.Rsyncable = true }),
		}, {
			Long: "inflate", Summary: "open gz, zip, jar, PDF and Office files (on at -9)",
			Detail: "Their text is compressed, and they come back bit for bit. Restoring needs no flag, " +
				"but is about as slow as deflating was. Not with -1, --rsyncable or -D.",
			Modes: Writing, PlzwFormat: true, Set: on(func(s *Settings) { s.inflateChoice = yes }),
		}, {
			Long: "no-inflate", Summary: "leave such files as they are, even at -9", Rare: true,
			Detail: "So does --no-transform, unless --inflate is given.",
			Modes:  Writing, Set: on(func(s *Settings) { s.inflateChoice = no }),
		}, {
			Long: "no-transform", Summary: "write what every reader of format 2 opens", Rare: true,
			Detail: "Levels 3 and up find the columns in sound, images, tables, logs, JSON and XML. " +
				"This turns that off, and the window, the catalog and the inflating that no flag has asked for.",
			Modes: Writing, PlzwFormat: true, Set: on(func(s *Settings) { s.NoTransform = true }),
		}, {
			Long: "no-catalog", Rare: true, Summary: "give a tar no catalog of its members",
			Detail: "A tar of more than one block gets one, for plzw-tar and to name the files that damage costs. " +
				"A plzw from before catalogs cannot read such a file to its end.",
			Modes: Writing, Set: on(func(s *Settings) { s.NoCatalog = true }),
		}, {
			Long: "parity", Value: "N%", Optional: true, Summary: "add N% (default 2%), to outlive lost sectors",
			Detail: "From 1% to 50%. It mends one burst of two thirds of that share of the file, " +
				"of which 8 MiB count, or scattered sectors. At 5% that is up to 273 KiB, or a dozen sectors in 10 MB.",
			Modes: Writing | Repair, PlzwFormat: true, Set: set(setParity),
		}, {
			Short: "D", Long: "dictionary", Value: flags.FileValue, Summary: "use a dictionary, or any file as one",
			Detail: "Restoring needs the same one, so keep it. " +
				"-l shows which one a file needs, and a dictionary's own ID. " +
				"To restore, -D may be repeated, and each stream takes the one that it names. Not at level 1.",
			Modes: anyFile, PlzwFormat: true, Set: set(setDictionary),
		}, {
			Long: "max-output", Rare: true, Value: "SIZE", Summary: "refuse a file that expands beyond SIZE",
			Modes: Decoding | Repair, Set: set(setMaxOutput),
		}, {
			Long: "max-memory", Value: "SIZE", Summary: "use fewer threads, or refuse, to stay within SIZE",
			Detail: "An ordinary file of the default level is restored within 100MiB.",
			Modes:  anyFile, Set: set(setMaxMemory),
		},
	}
}

func level[O Holder](n int, long, summary string) *flags.Flag[O] {
	digit := strconv.Itoa(n)
	flag := &flags.Flag[O]{
		Short: digit, Long: long, Summary: summary,
		Modes: Writing | Train, PlzwFormat: true,
		Set: func(o O, typed string) error {
			o.settings().Level, o.settings().ExcessLevel = n, typed
			return nil
		},
	}
	if summary == "" {
		flag.Summary, flag.Minor = "compress at level "+digit, true
	}
	return flag
}
