// Command gendocs measures plzw and its peers, and rewrites the generated blocks in README.md and docs, and the plots.
// Run it through scripts/figures. comparisons.go says what the tables compare.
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
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/plzw/plzw/bench"
	"github.com/plzw/plzw/bench/internal/replace"
	"github.com/plzw/plzw/internal/printable"
)

func main() {
	l := &lab{jobs: map[jobKey]*job{}, plots: map[string][]byte{}}
	cache, _ := os.UserCacheDir() // Without one, the inputs go below the current folder.
	pflag.StringVar(&l.root, "root", ".", "the checkout is in `DIR`")
	pflag.IntVar(&l.runs, "runs", bench.DefaultRuns, "take the median of up to `N` runs")
	pflag.StringVar(&l.inputs, "inputs", filepath.Join(cache, "plzw", "inputs"), "keep made inputs in `DIR`")
	pflag.StringVar(&l.trial, "trial", "", "measure the start of each file, and write into `DIR`, not the checkout")
	pflag.Usage = func() {
		fmt.Fprintf(os.Stderr, "Usage: scripts/figures [FLAGS] [BLOCK]...\n\nBlocks, by default all: %s\n\n",
			strings.Join(blockNames(), " "))
		pflag.PrintDefaults()
	}
	pflag.Parse()
	log.SetFlags(log.Ltime)
	if l.runs < 1 || pflag.CommandLine.Changed("trial") && l.trial == "" {
		log.Fatal("gendocs: --runs must be at least 1, and --trial needs a folder")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, stop)
	if err := l.renew(ctx, pflag.Args()); err != nil {
		log.Fatal("gendocs: ", printable.String(err.Error()))
	}
}

func blockNames() []string {
	return append(slices.Sorted(maps.Keys(comparisons)), slices.Sorted(maps.Keys(otherBlocks))...)
}

// renew rewrites the named blocks. One that fails keeps its old text, and does not cost the others their run.
func (l *lab) renew(ctx context.Context, names []string) (err error) {
	if len(names) == 0 {
		names = blockNames()
	}
	// A wrong name or a broken marker should show now, not after minutes of measuring.
	texts := map[string]string{}
	for _, name := range names {
		texts[name] = ""
	}
	if _, err := filledPages(l.root, texts); err != nil {
		return err
	}
	if l.scratch, err = os.MkdirTemp("", "plzw-figures-*"); err != nil {
		return err
	}
	defer os.RemoveAll(l.scratch) //nolint:errcheck // temporary
	if err := l.prepare(ctx, names); err != nil {
		return err
	}
	l.measure(ctx)
	var failed error
	for _, name := range names {
		if texts[name], err = l.block(ctx, name); err != nil {
			failed = errors.Join(failed, fmt.Errorf("%s was not renewed: %w", name, err))
			delete(texts, name)
		}
	}
	pages, err := filledPages(l.root, texts)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return err
	}
	log.Print("writing the pages and plots")
	out := cmp.Or(l.trial, l.root)
	return errors.Join(replace.Files(filepath.Join(out, "docs", "plots"), l.plots), replace.Files(out, pages), failed)
}

// filledPages returns the pages that hold the named blocks, by their paths in root, with those blocks' new texts.
// A block is what stands between <!-- NAME --> and <!-- /NAME -->.
func filledPages(root string, texts map[string]string) (map[string][]byte, error) {
	pages := map[string][]byte{}
	unused := maps.Clone(texts)
	for _, path := range []string{"README.md", "docs/benchmarks.md", "docs/dictionaries.md"} {
		data, err := os.ReadFile(filepath.Join(root, path))
		if err != nil {
			return nil, err
		}
		for name, text := range texts {
			opening, closing := "<!-- "+name+" -->", "<!-- /"+name+" -->"
			before, rest, opened := strings.Cut(string(data), opening)
			old, after, closed := strings.Cut(rest, closing)
			if opened && (!closed || strings.Contains(old, "<!--")) {
				return nil, fmt.Errorf("%s: %s is not followed by %s", path, opening, closing)
			}
			if opened {
				data = []byte(before + opening + "\n\n" + text + "\n" + closing + after)
				pages[path] = data
				delete(unused, name)
			}
		}
	}
	if len(unused) > 0 {
		return nil, fmt.Errorf("no page holds the blocks %q; see --help", slices.Sorted(maps.Keys(unused)))
	}
	return pages, nil
}
