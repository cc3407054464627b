// Command gendocs measures plzw and its peers, and rewrites the generated
// blocks in README.md and docs, and the plots. Run it through scripts/figures.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"maps"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/plzw/plzw/bench"
	"github.com/plzw/plzw/bench/internal/replace"
	"github.com/plzw/plzw/internal/printable"
)

// settings is the command line.
type settings struct {
	root    string
	runs    int
	sources []string
	trial   string // the folder for a trial's output, or empty
	// older and newer are two versions of a source tree.
	older, newer string
	scratch      string // a temporary folder
}

func main() {
	var s settings
	pflag.StringVar(&s.root, "root", ".", "the checkout is in `DIR`")
	pflag.IntVar(&s.runs, "runs", bench.DefaultRuns, "take the median of `N` runs")
	pflag.StringArrayVar(&s.sources, "sources", nil,
		"also count wins by file size on `NAME=DIR/PATTERN`, such as 'C=/usr/include/*.h'")
	pflag.StringVar(&s.older, "older", "golang.org/x/tools@v0.52.0", "patch from this `TREE`: a folder or a Go module")
	pflag.StringVar(&s.newer, "newer", "golang.org/x/tools@v0.54.0", "patch to this `TREE`")
	pflag.StringVar(&s.trial, "trial", "",
		"measure only the start of each file, and write into `DIR`, not the checkout")
	pflag.Usage = func() {
		fmt.Fprint(os.Stderr, "Usage: scripts/figures [FLAGS]\n\n")
		pflag.PrintDefaults()
	}
	pflag.Parse()
	log.SetFlags(log.Ltime)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, stop)
	if err := s.run(ctx); err != nil {
		log.Fatal("gendocs: ", printable.String(err.Error()))
	}
}

func (s settings) run(ctx context.Context) error {
	switch {
	case pflag.NArg() > 0:
		return fmt.Errorf("unexpected argument %s", pflag.Arg(0))
	case s.runs < 1:
		return errors.New("--runs must be at least 1")
	case pflag.CommandLine.Changed("trial") && s.trial == "":
		return errors.New("--trial needs a folder")
	}
	// A broken marker should show now, not after minutes of measuring.
	if _, err := filledPages(s.root, func(block) string { return "" }); err != nil {
		return err
	}
	var err error
	if s.scratch, err = os.MkdirTemp("", "plzw-figures-*"); err != nil {
		return err
	}
	defer os.RemoveAll(s.scratch) //nolint:errcheck // temporary
	r, err := s.measure(ctx)
	if err != nil {
		return err
	}
	files, err := filledPages(s.root, func(b block) string { return b(r) })
	if err != nil {
		return err
	}
	plots, err := r.plots()
	if err != nil {
		return err
	}
	maps.Copy(files, plots)
	out := cmp.Or(s.trial, s.root)
	if err := os.MkdirAll(filepath.Join(out, plotsDir), 0o777); err != nil {
		return err
	}
	log.Print("writing the pages and plots")
	return replace.Files(out, files)
}
