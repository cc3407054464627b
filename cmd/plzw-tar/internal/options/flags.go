package options

import (
	"errors"
	"slices"
	"strconv"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/internal/flags"
	"github.com/plzw/plzw/cmd/internal/report"
)

// Flag is one of plzw-tar's flags.
type Flag = flags.Flag[*Options]

// Flags lists every flag, in the order of the help.
var Flags = slices.Concat([]*Flag{
	{
		Short: "c", Long: "create", Summary: "make an archive of the NAMEs",
		Detail: "Directories are taken with all that is in them, in the order of the names.",
		Set:    flags.On(func(o *Options) { o.Mode |= Create }),
	}, {
		Short: "t", Long: "list", Summary: "list the members; with -v, as ls -l does",
		Detail: "With a catalog, nothing else is read. plzw -t checks an archive.",
		Set:    flags.On(func(o *Options) { o.Mode |= List }),
	}, {
		Short: "x", Long: "extract", Summary: "extract the members",
		Set: flags.On(func(o *Options) { o.Mode |= Extract }),
	}, {
		Short: "d", Long: "diff", Summary: "compare the members with the files on disk",
		Detail: "Prints what differs, and the exit status is then 1. Files that are no members are not looked at.",
		Set:    flags.On(func(o *Options) { o.Mode |= Compare }),
	}, {
		Short: "f", Long: "file", Value: flags.FileValue, Summary: "the archive (default -: standard input or output)",
		Set: setArchive,
	}, {
		Short: "C", Long: "directory", Value: flags.DirValue, Summary: "take later NAMEs from DIR, or extract there",
		Detail: "A second one counts from the first. It does not apply to the files of other flags.",
		Set:    setDir,
	}, {
		Short: "T", Long: "files-from", Value: flags.FileValue, Summary: "take NAMEs from FILE, one to a line",
		Detail: "FILE may be - for standard input.",
		Set:    addNames,
	}, {
		Long: "null", Summary: "the lists after it end each name with a NUL",
		Set: flags.On(func(o *Options) { o.separator = 0 }),
	}, {
		Long: "exclude", Value: "PATTERN", Summary: "leave out the names that match",
		Detail: "It may match a whole name, or from any / on, and takes what is below a directory with it. " +
			"*, ? and [...] match a / too.",
		Set: func(o *Options, pattern string) error { return o.Excluded.exclude(pattern) },
	}, {
		Long: "wildcards", Summary: "the NAMEs of members are patterns",
		Modes: reading, Set: flags.On(func(o *Options) { o.Wildcards = true }),
	}, {
		Long: "no-recursion", Summary: "take a directory without what is in it",
		Set: flags.On(func(o *Options) { o.NoRecursion = true }),
	}, {
		Long: "one-file-system", Summary: "do not go into other file systems",
		Modes: Create, Set: flags.On(func(o *Options) { o.OneFileSystem = true }),
	}, {
		Long: "strip-components", Value: "N", Summary: "drop the first N parts of each name",
		Modes: Extract | Compare, Set: setStrip,
	}, {
		Short: "O", Long: "to-stdout", Summary: "extract the contents to standard output",
		Modes: Extract, Set: flags.On(func(o *Options) { o.ToStdout = true }),
	}, {
		Short: "k", Long: "keep-old-files", Summary: "replace no file, and report those that exist",
		Modes: Extract, Set: flags.On(func(o *Options) { o.KeepOld = true }),
	}, {
		Short: "p", Long: "preserve-permissions", Summary: "ignore the umask (the default for root)",
		Detail: "Without it, the set-user-ID, set-group-ID and sticky bits are dropped too.",
		Set:    flags.On(func(o *Options) { o.SameMode = true }),
	}, {
		Short: "o", Long: "no-same-owner", Summary: "do not restore owners, even as root",
		Set: flags.On(func(o *Options) { o.SameOwner = false }),
	}, {
		Long: "numeric-owner", Summary: "use the numbers of owners, and not their names",
		Set: flags.On(func(o *Options) { o.NumericOwner = true }),
	}, {
		Long: "xattrs", Summary: "store or restore extended attributes",
		Detail: "Those of files and directories, on Linux and macOS. On Linux they include the ACLs.",
		Set:    flags.On(func(o *Options) { o.Xattrs = true }),
	}, {
		Long: "json", Summary: "with -t, print JSON",
		Modes: List, Set: flags.On(func(o *Options) { o.JSON = true }),
	},
}, codecFlags(), []*Flag{
	{
		Short: "v", Long: "verbose", Summary: "print each member's name",
		Set: flags.On(func(o *Options) { o.Verbose = true }),
	}, {
		Long: "progress", Summary: "always show the progress bar",
		Set: flags.On(func(o *Options) { o.Progress = report.ProgressAlways }),
	}, {
		Long: "no-progress", Summary: "never show the progress bar",
		Set: flags.On(func(o *Options) { o.Progress = report.ProgressNever }),
	}, {
		Long: "help", Summary: "print this help",
		Set: flags.On(func(o *Options) { o.Help = true }),
	}, {
		Long: "version", Summary: "print the version",
		Set: flags.On(func(o *Options) { o.Version = true }),
	},
})

// codecFlags returns the flags that plzw has too. As with tar -I, every mode accepts them.
func codecFlags() []*Flag {
	list := codec.Flags[*Options]()
	for _, flag := range list {
		flag.Modes, flag.Detail = 0, ""
		flag.Minor = flag.Minor || flag.Rare        // The manual of plzw has those.
		if flag.Short == "T" || flag.Short == "b" { // which mean something else to tar
			flag.Short = ""
		}
	}
	return list
}

// lookUp also knows some flags of tar's that are refused, with advice.
func lookUp(spelling string) *Flag {
	switch spelling {
	case "-z", "-j", "-J", "-Z", "-a", "-I", "--gzip", "--zstd":
		return &Flag{Short: spelling[1:], Borrowed: true, Instead: "leave it out for plzw; for other formats, use tar"}
	case "-r", "-u", "--append":
		return &Flag{Short: spelling[1:], Borrowed: true, Instead: "make a second archive, and join the two with cat"}
	case "--compare":
		spelling = "-d"
	}
	return flags.Find(Flags, spelling)
}

func setArchive(o *Options, name string) error {
	if name == "" || o.Archive != "" {
		return errors.New("want the name of one archive")
	}
	o.Archive = name
	return nil
}

func addNames(o *Options, path string) error {
	o.HasNames = true
	o.stdinTaken = o.stdinTaken || path == Standard
	names, err := files.ReadList(path, o.separator, "--null")
	for _, name := range names {
		o.Names = append(o.Names, Name{o.Dir, name})
	}
	return err
}

func setDir(o *Options, dir string) error {
	if dir == "" {
		return errors.New("want the name of a directory")
	}
	o.Dir = files.Resolve(o.Dir, dir)
	return nil
}

func setStrip(o *Options, value string) (err error) {
	o.Strip, err = strconv.Atoi(value)
	if err != nil || o.Strip < 0 {
		return errors.New("want a number from 0 up")
	}
	return nil
}

// Examples appear in the help and the manual page.
var Examples = []flags.Example{
	{Command: "plzw-tar -cf home.tar.plzw home", Effect: "archive the directory home"},
	{Command: "plzw-tar -tvf home.tar.plzw", Effect: "list the members"},
	{Command: "plzw-tar -xf home.tar.plzw home/notes.txt", Effect: "extract one"},
}

// Help returns the text of --help.
func Help() string {
	return "Usage: plzw-tar -c|-t|-x|-d [FLAG]... [-f ARCHIVE] [NAME]...\n" +
		"Make, list, extract or compare a tar inside plzw.\n\n" + flags.Help(Flags, Examples, false)
}
