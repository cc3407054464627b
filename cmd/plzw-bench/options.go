package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/plzw/plzw/bench"
	"github.com/plzw/plzw/corpus"
)

// options is the parsed command line.
type options struct {
	codecs              []string
	runs                int
	plots               string
	markdown, csv, json bool
	help, version       bool
	fetch, records      bool
	operands            []string
}

func (o *options) flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet("plzw-bench", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.StringSliceVar(&o.codecs, "codecs", nil, "measure the codecs in this comma-separated `LIST`")
	flags.IntVar(&o.runs, "runs", bench.DefaultRuns,
		fmt.Sprintf("time each codec `N` times on each file (default %d)", bench.DefaultRuns))
	flags.BoolVar(&o.records, "records", false, "measure preset dictionaries on sets of small records")
	flags.BoolVar(&o.markdown, "markdown", false, "print Markdown")
	flags.BoolVar(&o.csv, "csv", false, "print CSV")
	flags.BoolVar(&o.json, "json", false, "print JSON")
	flags.StringVar(&o.plots, "plots", "", "also write SVG plots into `DIR`")
	flags.BoolVar(&o.version, "version", false, "print the version")
	flags.BoolVarP(&o.help, "help", "h", false, "print this help")
	return flags
}

func parse(args []string) (o options, err error) {
	flags := o.flags()
	if err := flags.Parse(args); err != nil || o.help || o.version {
		return o, err
	}
	o.operands = flags.Args()
	o.fetch = flags.Arg(0) == "fetch" && flags.ArgsLenAtDash() != 0 // after --, it is a file
	if o.fetch {
		o.operands = o.operands[1:]
	}
	switch {
	case o.fetch && flags.NFlag() > 0:
		err = errors.New("fetch takes no flags")
	case o.records && (flags.Changed("codecs") || flags.Changed("plots")):
		err = errors.New("--records takes neither --codecs nor --plots")
	case o.runs < 1:
		err = errors.New("--runs must be at least 1")
	case o.markdown && o.csv, o.markdown && o.json, o.csv && o.json:
		err = errors.New("choose only one of --markdown, --csv and --json")
	case flags.Changed("codecs") && len(o.codecs) == 0:
		err = errors.New("--codecs needs a codec")
	case flags.Changed("plots") && o.plots == "":
		err = errors.New("--plots needs a folder")
	}
	return o, err
}

func help() string {
	var codecs string
	for _, c := range bench.Codecs() {
		if group, _, _ := strings.Cut(c.Name, "-"); group != "plzw" && group != "command" && group != "long" {
			codecs += fmt.Sprintf("  %-16s  %s\n", c.Name, c.About)
		}
	}
	var flags string
	new(options).flags().VisitAll(func(f *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(f)
		flags += fmt.Sprintf("  %-16s  %s\n", "--"+f.Name+" "+value, usage)
	})
	return `Usage: plzw-bench [FLAGS] [FILE|DIR|CORPUS]...
       plzw-bench --records [FLAGS] [SET|DIR]...
       plzw-bench fetch CORPUS...

Compares plzw with standard LZW and other compressors, and shows what phase-in
codes and the transforms gain. With no argument, it measures a few files of
your Go installation.

Flags:
` + flags + `
Corpora: ` + corpusNames(corpus.All()) + `
  They are kept in $PLZW_CORPUS if it is set, or else in your cache folder.
  Two more are made from your Go installation: toolchain, and the large goroot.

Sets of records: log-lines, plugins, projects; by default all three
  They are cut from logs and json. A DIR has folders train and test in it.

Codecs:
  plzw-1 to plzw-9  plzw's library at each level
  command-1 to -9   the program plzw -T1 at each level
` + codecs + `  long              for far repeats: long-2, -6, -9, long-zstd-3, -9, -19, long-xz
  LIST also takes the start of names (plzw, lzw, zstd-kp), "programs", "all"
  and "default", which is all but the programs. Those three leave out long.

Examples:
  plzw-bench --codecs all --plots plots ~/logs
  plzw-bench fetch calgary && plzw-bench --codecs plzw,lzw --csv calgary
`
}

func corpusNames(corpora []corpus.Corpus) string {
	var names []string
	for _, c := range corpora {
		names = append(names, c.Name)
	}
	return strings.Join(names, ", ")
}
