// Command figures measures, and rewrites the generated parts of
// docs/benchmarks.md, docs/plots and README.md. Run it through scripts/figures.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/plzw/plzw/bench"
	"github.com/plzw/plzw/bench/internal/chart"
	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/replace"
	"github.com/plzw/plzw/corpus"
	"github.com/plzw/plzw/internal/printable"
)

var defaultCorpora = []string{"calgary", "canterbury", "large", "silesia"}

// timedOnce would take as long as all other codecs together, and are in no ratio.
var timedOnce = []string{"bzip2", "xz"}

// settings is the command line.
type settings struct {
	root, plzw string
	runs       int
	corpora    []string
}

// results is all that the pages show.
type results struct {
	sets  []measure.Set   // sizes for every corpus
	timed *measure.Report // the last corpus, with more runs and more codecs
	// listed is how many of timed.Codecs all sets have; the rest are the plzw command.
	listed     int
	smallFiles smallFileTimes
	joined     *measure.Report // the commands in ratios, on the timed corpus as one file
}

func main() {
	var s settings
	pflag.StringVar(&s.root, "root", ".", "rewrite the pages of the checkout in `DIR`")
	pflag.StringVar(&s.plzw, "plzw", "plzw", "time the plzw command at `PATH`")
	pflag.IntVar(&s.runs, "runs", bench.DefaultRuns, "take the median of `N` runs")
	pflag.Usage = func() {
		fmt.Fprintf(os.Stderr, "Usage: scripts/figures [FLAGS] [CORPUS]...\n\nSpeeds are those of the last corpus. The default is %v.\n\n", defaultCorpora)
		pflag.PrintDefaults()
	}
	pflag.Parse()
	if s.corpora = pflag.Args(); len(s.corpora) == 0 {
		s.corpora = defaultCorpora
	}
	log.SetFlags(0)
	log.SetPrefix("figures: ")
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, stop)
	if err := s.run(ctx); err != nil {
		log.Fatal(printable.String(err.Error()))
	}
}

func (s settings) run(ctx context.Context) error {
	if s.runs < 1 {
		return errors.New("--runs must be at least 1")
	}
	docs, readme := filepath.Join(s.root, "docs", "benchmarks.md"), filepath.Join(s.root, "README.md")
	// A lost marker should show now, not after minutes of measuring.
	if _, err := filled(docs, docsBlocks, nil); err != nil {
		return err
	}
	r, err := s.measure(ctx)
	if err != nil {
		return err
	}
	plots, err := r.plots()
	if err != nil {
		return err
	}
	if err := replace.Files(filepath.Join(s.root, "docs", "plots"), plots); err != nil {
		return err
	}
	if err := rewrite(docs, docsBlocks, r); err != nil {
		return err
	}
	err = rewrite(readme, readmeBlocks, r)
	if errors.Is(err, errNoMarkers) || errors.Is(err, os.ErrNotExist) {
		log.Print("left the README alone: ", printable.String(err.Error()))
		return nil
	}
	return err
}

func (s settings) measure(ctx context.Context) (*results, error) {
	sets, err := input.Resolve(s.corpora, corpus.All())
	if err != nil {
		return nil, err
	}
	codecs, absent, err := codec.Select([]string{"all"})
	if err != nil {
		return nil, err
	}
	if len(absent) > 0 {
		return nil, fmt.Errorf("the figures need programs that are not installed, for %v", absent)
	}
	for i := range codecs {
		codecs[i].Once = slices.Contains(timedOnce, codecs[i].Name)
	}
	r := &results{listed: len(codecs)}
	sized, timed := sets[:len(sets)-1], sets[len(sets)-1:]

	log.Print("timing small files")
	if r.smallFiles, err = timeSmallFiles(ctx, s.plzw, timed[0], s.runs); err != nil {
		return nil, err
	}
	if len(sized) > 0 {
		log.Print("measuring sizes")
		report, err := measure.Plan{Sets: sized, Codecs: codecs, Runs: 1}.Run(ctx)
		if err != nil {
			return nil, err
		}
		r.sets = report.Sets
	}
	plan := measure.Plan{Sets: timed, Codecs: slices.Concat(codecs, commandCodecs(s.plzw)), Runs: s.runs}
	log.Print("timing the corpus as one file")
	if r.joined, err = timeJoined(ctx, plan); err != nil {
		return nil, err
	}
	tenths := int64(-1)
	plan.Progress = func(done, total int64) {
		if now := 10 * done / total; now > tenths {
			tenths = now
			log.Printf("timing %s: %d%%", printable.String(timed[0].Label()), 10*tenths)
		}
	}
	if r.timed, err = plan.Run(ctx); err != nil {
		return nil, err
	}
	r.sets = append(r.sets, r.timed.Sets...)
	return r, nil
}

// plots returns speeds on the timed corpus, and gains on all corpora.
func (r *results) plots() (map[string][]byte, error) {
	listed := *r.timed
	listed.Codecs = listed.Codecs[:r.listed]
	plots, err := chart.All(&listed)
	if err != nil {
		return nil, err
	}
	gain, err := chart.Gain(&measure.Report{Sets: r.sets})
	plots[chart.GainFile] = gain
	return plots, err
}
