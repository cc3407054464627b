package options

import (
	"math"
	"os"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/plzw/plzw/cmd/internal/report"
	"github.com/plzw/plzw/lzw"
)

func TestParse(t *testing.T) {
	for line, change := range map[string]func(*Options){
		"":                func(*Options) {},
		"-T3 -T0 --rm -k": func(*Options) {},
		"a -9v -- -d": func(o *Options) {
			o.Files, o.Level, o.Verbosity = []string{"a", "-d"}, 9, Verbose
		},
		"--best --fast -q":         func(o *Options) { o.Level, o.Verbosity = 1, Quiet },
		"-dt":                      func(o *Options) { o.Mode = Test },
		"-ld":                      func(o *Options) { o.Mode = List },
		"-9 -T2 -d":                func(o *Options) { o.Mode, o.Level, o.Threads = Decompress, 9, 2 },
		"-o -test.out":             func(o *Options) { o.Output = "-test.out" },
		"-1b9 --code=flat":         func(o *Options) { o.Level, o.Bits, o.Code = 1, 9, lzw.CodeFlat },
		"-d -z -n":                 func(o *Options) { o.NoName = true },
		"--compress --no-name -d":  func(o *Options) { o.Mode, o.NoName = Decompress, true },
		"--progress --no-progress": func(o *Options) { o.Progress = report.ProgressNever },
		"-12":                      func(o *Options) { o.Level, o.ExcessLevel = 9, "12" },
		"-f10T2": func(o *Options) {
			o.Force, o.Level, o.ExcessLevel, o.Threads = true, 9, "10", 2
		},
		"-99999999999999999999 -3": func(o *Options) { o.Level = 3 },
		"-1 -2":                    func(o *Options) { o.Level = 2 },
		"-04":                      func(o *Options) { o.Level = 4 },
		"-T12":                     func(o *Options) { o.Threads = 12 },
		"-T=3":                     func(o *Options) { o.Threads = 3 },
		"-S -12x -o -":             func(o *Options) { o.Suffix, o.Output = "-12x", Standard },
		"--output=-f":              func(o *Options) { o.Output = "-f" },
		"-o-f":                     func(o *Options) { o.Output = "-f" },
		"-d --range 0:2.01kB":      func(o *Options) { o.Mode, o.Range = Decompress, &Range{0, 2010, false} },
		"-d --range 9007199254740993:1.5K": func(o *Options) {
			o.Mode, o.Range = Decompress, &Range{1<<53 + 1, 1536, false}
		},
		"-d --range -1K:5":    func(o *Options) { o.Mode, o.Range = Decompress, &Range{1024, 5, true} },
		"--flush-timeout 250": func(o *Options) { o.FlushTimeout = 250 * time.Millisecond },
		"--flush-timeout=2s":  func(o *Options) { o.FlushTimeout = 2 * time.Second },
		"--flush-timeout 0":   func(*Options) {},
		"-Zb16":               func(o *Options) { o.UnixZ, o.Bits = true, 16 },
		"--block-size 4M":     func(o *Options) { o.BlockSize = 4 << 20 },
		"--block-size 4MB":    func(o *Options) { o.BlockSize = 4_000_000 },
		"-t --max-output 1.5TiB": func(o *Options) {
			o.Mode, o.MaxOutput = Test, 3<<39
		},
		"-d --range 5G:": func(o *Options) { o.Mode, o.Range = Decompress, &Range{5 << 30, math.MaxInt64, false} },
	} {
		want := &Options{Files: []string{Standard}}
		want.Mode = Compress
		want.Level, want.Threads = lzw.DefaultCompression, lzw.AllCores
		change(want)
		if !want.UnixZ && want.Load() != nil {
			t.Fatalf("plzw %s: the settings are refused", line)
		}
		if got, err := Parse(strings.Fields(line)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("plzw %s: got %+v, %v; want %+v", line, got, err, want)
		}
	}
}

func TestWindowByDefault(t *testing.T) {
	const none, small, large = 0, 32 << 20, 128 << 20
	for line, want := range map[string]int64{
		"": small, "-3": small, "-7": small, "-8": large, "-9": large, "--parity": small, "--inflate": small,
		"-1": none, "-2": none, "--method stored": none, "--method classic": none, "-3 --bits 12": none,
		"--no-long": none, "--rsyncable": none, "--block-size 1M": none, "--no-transform": none,
		"-D options_test.go": none, "--long --no-long": none, "--no-long --long": large, "--long=20": 1 << 20,
		"-2 --inflate": small, "--inflate --no-long": none,
		"--no-transform --long": large, "-9 --max-memory 2G": large, "--patch-from options_test.go -2": large,
	} {
		if o, err := Parse(strings.Fields(line)); err != nil {
			t.Errorf("plzw %s: %v", line, err)
		} else if got := o.WriterConfig(1).Window; got != want {
			t.Errorf("plzw %s: a window of %d, want %d", line, got, want)
		}
	}
}

func TestWindowNeverCausesARefusal(t *testing.T) {
	for _, level := range []string{"-3", "-6", "-8", "-9"} {
		windows := map[int64]bool{}
		for limit := int64(8 << 20); limit < 2<<30; limit += limit / 32 {
			args := []string{level, "--max-memory", strconv.FormatInt(limit, 10)}
			_, errWithout := Parse(append(args, "--no-long"))
			o, err := Parse(args)
			if (err == nil) != (errWithout == nil) {
				t.Fatalf("plzw %q: %v, but with --no-long: %v", args, err, errWithout)
			}
			if err == nil {
				windows[o.WriterConfig(1).Window] = true
			}
		}
		if len(windows) < 4 {
			t.Errorf("plzw %s: the window did not shrink by steps: %v", level, windows)
		}
	}
}

func TestUsageErrors(t *testing.T) {
	for line, want := range map[string]string{
		"--1":                             "unknown",
		"-test.txt":                       "unknown",
		"-o":                              "needs an argument",
		"-dé":                             "unknown flag: -é in -dé",
		"a -o -f":                         "--output needs an argument, but -f looks like a flag",
		"a -o --":                         "looks like a flag",
		"a -S --typo":                     "looks like a flag",
		"a --output-dir -rT2":             "write --output-dir=-rT2",
		"-f=1":                            "--force takes no value",
		"--output-dir= a":                 "want the name of a directory",
		"--output-dir d":                  "needs named files",
		"--output-dir d -c a":             "cannot be combined",
		"--output-dir d -o x a":           "cannot be combined",
		"--output-dir d -t a":             "means nothing with --test",
		"-d --max-output 1.2.3M":          "above 0",
		"-d --max-output .":               "above 0",
		"--output=":                       "want a file name",
		"--force=false":                   "--force takes no value",
		"-tl":                             "cannot be combined",
		"-c -o x":                         "cannot be combined",
		"-o x a b":                        "takes one input",
		"-r -o x a":                       "takes one input",
		"-Z - a -":                        "cannot be joined",
		"-Zc a b":                         "cannot be joined",
		"--json":                          "--json needs --list",
		"--recover":                       "--recover needs --decompress",
		"--max-output 5":                  "--max-output needs --decompress",
		"-t --rm":                         "--rm means nothing with --test",
		"-l9":                             "--best means nothing with --list",
		"-Z3":                             "-3 means nothing with -Z",
		"-Z --block-size 1M":              "--block-size means nothing with -Z",
		"--flush-timeout=-1":              "want milliseconds",
		"--flush-timeout 2x":              "want milliseconds",
		"-Z --flush-timeout 1":            "means nothing with -Z",
		"-d --range=--1:":                 "want OFFSET:LENGTH",
		"-Zb17":                           "from 9 to 16",
		"-1b0":                            "from 9 to 24",
		"-1b25":                           "from 9 to 24",
		"-d -1b25":                        "from 9 to 24",
		"-b12":                            "--bits applies only to --method classic",
		"-1 --method context --code auto": "--code applies only to --method classic",
		"--method lz77":                   "want stored, classic, prefix or context",
		"-1 --code=":                      "want auto,",
		"-T-1":                            "from 0 to",
		"-S a/b":                          "want an ending",
		"--suffix=":                       "want an ending",
		"--block-size 1023":               "from 1KiB to 16MiB",
		"--block-size 4097M":              "from 1KiB to 16MiB",
		"--block-size 1,5M":               "from 1KiB to 16MiB",
		"-d --max-output 0":               "above 0",
		"-d --max-output 8E":              "above 0",
		"-d --range 5":                    "want OFFSET:LENGTH",
		"-d --range :5":                   "want OFFSET:LENGTH",
		"-d --range 5:-1":                 "want OFFSET:LENGTH",
		"-d --range 0:5 a":                "needs --stdout or --output",
		"-dc --range 0:5 a b":             "takes one input",
		"-d --range 0:5 --rm -o x a":      "cannot be combined",
	} {
		if _, err := Parse(strings.Fields(line)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("plzw %s: got %v, want %q", line, err, want)
		}
	}
}

func TestLibraryKnowsEveryChoice(t *testing.T) {
	for _, flag := range Flags {
		for _, choice := range flag.Choices {
			if _, err := Parse([]string{"-1", flag.Name(), choice}); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestHelpFitsOneScreen(t *testing.T) {
	lines := strings.Split(Help(false), "\n")
	if len(lines) > 42 {
		t.Errorf("the help has %d lines", len(lines))
	}
	for _, line := range lines {
		if len(line) > 80 {
			t.Errorf("too wide: %s", line)
		}
	}
}

func TestReferenceHasEveryFlag(t *testing.T) {
	reference, err := os.ReadFile("../../../../docs/cli.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, flag := range Flags {
		cell := "| `" + strings.ReplaceAll(flag.Synopsis(), ", ", "`, `") + "` |"
		if !flag.Minor && !strings.Contains(string(reference), cell) {
			t.Errorf("docs/cli.md has no row %s", cell)
		}
	}
}
