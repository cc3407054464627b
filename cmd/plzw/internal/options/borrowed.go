package options

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/plzw/plzw/cmd/internal/flags"
)

// Borrowed is a set of flags of gzip, pigz, zstd or xz that plzw treats alike.
// They stand for one of its own, do a job of their own, or are refused. If none
// of those fields is set, they are accepted and change nothing.
type Borrowed struct {
	Names    string // with their dashes, separated by spaces
	Value    string // as in Flag
	Optional bool   // as in Flag

	Means   string // the flag of ours that they stand for
	Effect  string // what set does
	Instead string // the advice with which they are refused

	choices []string // as in Flag
	set     flags.Setter[*Options]
}

const (
	// lowestLevel stands for -0 until the other flags are known.
	lowestLevel = 0
	// reading is the modes that read compressed files.
	reading = Decompress | Test | List | Repair
)

// checkNames are xz's kinds of checksum.
var checkNames = []string{"none", "crc32", "crc64", "sha256"}

// BorrowedFlags lists the flags of other compressors that are not in Flags.
var BorrowedFlags = []Borrowed{
	{Names: "--to-stdout", Means: "--stdout"},
	{Names: "--uncompress", Means: "--decompress"},
	{Names: "--silent", Means: "--quiet"},
	{
		Names: "-0", Effect: "as -1, or as -2 where level 1 would be refused",
		set: flags.On(func(o *Options) { o.Level, o.ExcessLevel = lowestLevel, "" }),
	},
	{Names: "--max", Means: "--best"},
	{Names: "-p --processes", Means: "--threads"},
	{
		Names: "-M --memory --memlimit", Value: "LIMIT", set: setMemoryLimit,
		Effect: "as --max-memory, or N% of the machine's, or 0 or max for none; with --train, the most samples to hold",
	},
	{Names: "--memlimit-compress", Value: "LIMIT", Effect: "as -M, but only to compress", set: addModeLimit(Compress)},
	{Names: "--memlimit-decompress", Value: "LIMIT", Effect: "as -M, but only to read", set: addModeLimit(reading)},
	{Names: "-R", Means: "--rsyncable"},
	{Names: "-Y", Means: "--synchronous"},
	{Names: "--filelist", Means: "--files-from"},
	{
		Names: "--files", Value: flags.FileValue, Optional: true, Effect: "as --files-from; by default, standard input",
		set: func(o *Options, name string) error { return addList('\n')(o, cmp.Or(name, Standard)) },
	}, {
		Names: "--files0", Value: flags.FileValue, Optional: true,
		Effect: "as --files0-from; by default, standard input",
		set:    func(o *Options, name string) error { return addList(0)(o, cmp.Or(name, Standard)) },
	}, {
		Names: "--output-dir-flat", Value: flags.DirValue, Effect: "as --output-dir, but not with -r",
		set: func(o *Options, name string) error {
			o.flatOutputDir = true
			return setOutputDir(o, name)
		},
	},
	{
		Names: "-B", Value: "SIZE", Effect: "with --train, as --block-size; otherwise nothing",
		set: func(o *Options, size string) error {
			o.sampleSize = size
			return nil
		},
	},
	{Names: "--single-thread", Effect: "as -T1", set: flags.On(func(o *Options) { o.Threads = 1 })},
	{Names: "--sparse", Effect: "undo --no-sparse", set: flags.On(func(o *Options) { o.NoSparse = false })},
	{
		Names: "--pass-through", Effect: "with -dc, copy plain files through, even without -f",
		set: flags.On(func(o *Options) { o.passThrough = new(true) }),
	}, {
		Names: "--no-pass-through", Effect: "with -dc, refuse plain files, even with -f",
		set: flags.On(func(o *Options) { o.passThrough = new(false) }),
	}, {
		Names: "--exclude-compressed", Effect: "skip compressed files by their suffix, even with -f, -c or -o",
		set: flags.On(func(o *Options) { o.SkipCompressed = true }),
	},

	{Names: "-N --name -m --no-time --time -a --ascii -Q --no-warn --no-sync --no-adjust --ultra -e --extreme"},
	{Names: "-i --independent --no-check --ignore-check --asyncio --no-asyncio --no-dictID --mmap-dict --no-mmap-dict"},
	{Names: "--content-size --no-content-size --compress-literals --no-compress-literals"},
	{Names: "--row-match-finder --no-row-match-finder"},
	{Names: "--blocksize --stream-size --size-hint --target-compressed-block-size", Value: "SIZE"},
	{Names: "--auto-threads --priority", Value: "NAME"},
	{Names: "--check", Value: "CHECK", Optional: true, choices: checkNames},
	{Names: "--adapt --delta", Value: "SETTINGS", Optional: true},
	{Names: "--x86 --arm --armthumb --arm64 --powerpc --ia64 --sparc --riscv", Value: "SETTINGS", Optional: true},
	{
		Names: "-C", Value: "CHECK",
		set: accept("plzw stores no comment; use tar to keep one", checkNames...),
	}, {
		Names: "-F --format", Value: "FORMAT",
		set: accept("plzw has only its own format and -Z; use that format's own tool", "auto", "plzw"),
	},

	{Names: "--output-dir-mirror", Instead: "use -r --output-dir DIR, which mirrors each named directory"},
	{Names: "--single-stream", Instead: "use -dc --range 0:LENGTH; -lv shows the lengths"},
	{Names: "--block-list", Instead: "use --block-size"},
	{Names: "--robot", Instead: "use -l --json"},
	{Names: "--trace", Instead: "use -v"},
	{Names: "--info-memory", Instead: "use man plzw, which gives the limits"},
	{Names: "-L --license", Instead: "plzw is under the MIT licence; use -V for its version"},
	{Names: "-K --zip -A --alias --zlib", Instead: "use pigz for the zip and zlib formats"},
	{Names: "--comment", Instead: "plzw stores no comment; use tar to keep one"},
	{Names: "-H", Instead: "use --long-help for every flag, or -2 for speed"},
	{Names: "--huffman -U --rle", Instead: "use -2 for speed"},
	{Names: "--first -I --iterations -J --maxsplits -O --oneblock", Instead: "use -9 for the smallest output"},
	{Names: "--zstd --lzma1 --lzma2 --filters", Instead: "use a level from -1 to -9"},
	{Names: "--train-cover --train-fastcover --train-legacy --dictID", Instead: "use --train alone"},
}

// accept makes the setter of a flag that changes nothing with one of values,
// and is refused with any other.
func accept(advice string, values ...string) flags.Setter[*Options] {
	return func(_ *Options, value string) error {
		if slices.Contains(values, value) {
			return nil
		}
		return flags.Refusal{Err: errors.New(advice)}
	}
}

// Flags returns a Flag for each name. Its Summary is empty unless it has an effect.
func (b Borrowed) Flags() (list []*Flag) {
	for name := range strings.FieldsSeq(b.Names) {
		flag := Flag{Value: b.Value, Optional: b.Optional, Choices: b.choices, Summary: b.Effect, Set: b.set}
		if b.Means != "" {
			flag = *flags.Find(Flags, b.Means)
			flag.Summary = "as " + b.Means
		} else if b.set == nil {
			flag.Set = flags.On(func(*Options) {})
		}
		flag.Short, flag.Long = name[1:], ""
		flag.Borrowed, flag.Instead = true, b.Instead
		if long, ok := strings.CutPrefix(name, "--"); ok {
			flag.Short, flag.Long = "", long
		}
		list = append(list, &flag)
	}
	return list
}

func lookUp(spelling string) *Flag {
	flag := flags.Find(Flags, spelling)
	for i := 0; flag == nil && i < len(BorrowedFlags); i++ {
		flag = flags.Find(BorrowedFlags[i].Flags(), spelling)
	}
	return flag
}
