package main

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"slices"
	"strings"
	"sync"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/records"
	"github.com/plzw/plzw/corpus"
)

// Sizes come from all the sets, and speeds from those that are large enough to time.
var (
	untimedSets = []string{"calgary", "canterbury", "large", "logs", "json"}
	timedSets   = []string{"silesia", "toolchain"}
)

// slowCodecs are timed once. Together they take most of the time even so.
var slowCodecs = []string{"plzw-7", "plzw-8", "plzw-9", "zstd-kp-11", "command-7", "command-8", "command-9", "gzip-9",
	"zstd-19", "bzip2", "xz"}

// The plzw command in settings that plzw-bench does not offer.
const (
	unixZCommand     = "command-Z"
	twoThreadCommand = "command-T2"
)

// trialFileSize is how much of each file a trial measures.
const trialFileSize = 64 << 10

// results is all that the pages show.
type results struct {
	host   measure.Machine
	runs   int
	codecs []codec.Codec // measured on all sets
	sets   []measure.Set
	timed  []measure.Set // these have unixZCommand too
	// joined is the timed sets as one file, under the default command on one and two threads.
	joined     measure.Figures
	smallFiles measure.Figures
	startUp    measure.Figures
	sources    []sourceResults
	records    []records.Row
}

func (s settings) measure(ctx context.Context) (*results, error) {
	codecs, absent, err := codec.Select([]string{"all"})
	if err != nil {
		return nil, err
	}
	if len(absent) > 0 {
		return nil, fmt.Errorf("programs are missing for %s", strings.Join(absent, ", "))
	}
	for i := range codecs {
		codecs[i].Once = slices.Contains(slowCodecs, codecs[i].Name)
	}
	untimed, untimedErr := s.load(untimedSets)
	timed, timedErr := s.load(timedSets)
	sources, sourcesErr := s.findSources()
	if err := cmp.Or(untimedErr, timedErr, sourcesErr); err != nil {
		return nil, err
	}
	r := &results{runs: s.runs, codecs: codecs}
	if err := r.measureSizes(ctx, untimed, sources); err != nil {
		return nil, err
	}
	if r.records, err = s.measureRecords(ctx); err != nil {
		return nil, err
	}
	return r, r.measureSpeeds(ctx, timed)
}

func (s settings) measureRecords(ctx context.Context) ([]records.Row, error) {
	log.Print("measuring records")
	sets, err := records.Resolve(nil)
	if err != nil {
		return nil, err
	}
	return records.Run(ctx, sets, s.runs)
}

func (s settings) load(names []string) (sets []input.Set, err error) {
	for _, name := range names {
		set, err := input.Named(name, corpus.All())
		if err != nil {
			return nil, err
		}
		if s.trial != "" {
			for i, file := range set.Files {
				data, err := file.Read()
				if err != nil {
					return nil, err
				}
				set.Files[i] = input.InMemory(file.Name, data[:min(len(data), trialFileSize)])
			}
		}
		sets = append(sets, set)
	}
	return sets, nil
}

// measureSizes keeps no times, so it can do its two parts at once.
func (r *results) measureSizes(ctx context.Context, sets []input.Set, sources []source) error {
	log.Print("measuring sizes")
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var parts sync.WaitGroup
	parts.Go(func() {
		report, err := measure.Plan{Sets: sets, Codecs: r.codecs, Runs: 1, Widths: []int{measure.StandardBits}}.Run(ctx)
		if err != nil {
			stop(err)
			return
		}
		r.sets = report.Sets
	})
	parts.Go(func() {
		for _, source := range sources {
			measured, err := source.measure(ctx)
			if err != nil {
				stop(err)
				return
			}
			r.sources = append(r.sources, measured)
		}
	})
	parts.Wait()
	return context.Cause(ctx)
}

func (r *results) measureSpeeds(ctx context.Context, sets []input.Set) error {
	all, err := concatenate(sets)
	if err != nil {
		return err
	}
	log.Print("timing start-up, small files and two threads")
	if r.startUp, err = timeStartUp(ctx, all[:smallFileSize]); err != nil {
		return err
	}
	if r.smallFiles, err = timeSmallFiles(ctx, all, r.runs); err != nil {
		return err
	}
	threads := []codec.Codec{r.codec("command-6"), codec.Plzw("-6", "-T2").Codec(twoThreadCommand, codec.Ours)}
	if r.joined, err = timeOneFile(ctx, all, threads, r.runs); err != nil {
		return err
	}

	tenths := int64(-1)
	report, err := measure.Plan{
		Sets:   sets,
		Codecs: append(slices.Clone(r.codecs), codec.Plzw("-Z", "-T1").Codec(unixZCommand, codec.Ours)),
		Runs:   r.runs,
		Widths: []int{measure.StandardBits},
		Progress: func(done, total int64) {
			if now := 10 * done / total; now > tenths {
				tenths = now
				log.Printf("timing every codec: %d%%", 10*tenths)
			}
		},
	}.Run(ctx)
	if err != nil {
		return err
	}
	r.host, r.timed, r.sets = report.Machine, report.Sets, append(r.sets, report.Sets...)
	return nil
}

func concatenate(sets []input.Set) (all []byte, err error) {
	for _, set := range sets {
		for _, file := range set.Files {
			data, err := file.Read()
			if err != nil {
				return nil, err
			}
			all = append(all, data...)
		}
	}
	return all, nil
}

func timeOneFile(ctx context.Context, data []byte, codecs []codec.Codec, runs int) (measure.Figures, error) {
	set := input.Set{Files: []input.File{input.InMemory("the timed sets", data)}}
	report, err := measure.Plan{Sets: []input.Set{set}, Codecs: codecs, Runs: runs}.Run(ctx)
	if err != nil {
		return measure.Figures{}, err
	}
	return report.Sets[0].Total, nil
}

func (r *results) codec(name string) codec.Codec {
	return r.codecs[slices.IndexFunc(r.codecs, func(c codec.Codec) bool { return c.Name == name })]
}

// whole returns the sets that are not partial. The toolchain never is.
func whole(sets []measure.Set) []measure.Set {
	return slices.DeleteFunc(slices.Clone(sets), measure.Set.Partial)
}

func labels(sets []measure.Set) (list []string) {
	for _, set := range sets {
		list = append(list, set.Label())
	}
	return list
}
