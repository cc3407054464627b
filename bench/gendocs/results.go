package main

import (
	"cmp"
	"context"
	"log"
	"runtime"
	"slices"
	"sync"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
	"github.com/plzw/plzw/bench/internal/records"
)

// Sizes come from all the sets. Speeds come from toolchain, where the transforms
// find little, and apart from the data sets, where they find much.
var (
	untimedSets = []string{"calgary", "canterbury", "large", "silesia", "logs", "json"}
	dataSets    = []string{"numbers", "tables"}
)

// slowCodecs are timed once. Together they take most of the time even so.
var slowCodecs = []string{"plzw-7", "plzw-8", "plzw-9", "zstd-kp-11", "command-7", "command-8", "command-9", "gzip-9",
	"zstd-19", "bzip2", "xz"}

// The plzw command in settings that plzw-bench does not offer.
const (
	unixZCommand       = "command-Z"
	twoThreadCommand   = "command-T2"
	noTransformCommand = "command-no-transform"
)

// results is all that the pages show.
type results struct {
	host      measure.Machine
	runs      int
	codecs    []codec.Codec
	sets      []measure.Set
	toolchain measure.Figures // the total, with plzw's library and unixZCommand too
	data      measure.Figures // the total of dataSets, with noTransformCommand too
	// joined is toolchain as one file, under the default command on one and two threads.
	joined     measure.Figures
	smallFiles measure.Figures
	startUp    measure.Figures
	sources    []sourceResults
	tar        tarResults
	patch      patchResults
	contests   []*contest
	records    []records.Row
	parity     string // in Markdown
}

// A job measures something, and stores it in the results.
type job func(context.Context) error

// measure finds all inputs first, so that nothing proves to be missing after minutes of work.
func (s settings) measure(ctx context.Context) (*results, error) {
	codecs, codecsErr := findCodecs()
	untimed, untimedErr := s.load(untimedSets...)
	data, dataErr := s.load(dataSets...)
	toolchain, toolchainErr := s.load("toolchain")
	goroot, gorootErr := input.Named("goroot", nil)
	recordSets, recordsErr := records.Resolve(nil)
	if err := cmp.Or(codecsErr, untimedErr, dataErr, toolchainErr, gorootErr, recordsErr); err != nil {
		return nil, err
	}
	tar, err := goroot.Files[0].Read()
	if err != nil {
		return nil, err
	}
	goroot.Files[0] = input.InMemory(goroot.Files[0].Name, s.shortened(tar))
	r := &results{runs: s.runs, codecs: codecs, contests: s.contests(data[0])}
	r.tar.Set = measure.Set{Set: goroot, Total: measure.Figures{Size: goroot.Size(),
		Results: map[string]measure.Result{}}}
	sizeJobs, err := s.sizeJobs(ctx, r, untimed, slices.Concat(untimed, data, toolchain))
	if err != nil {
		return nil, err
	}

	for _, stage := range []struct {
		name string
		job  job
	}{
		{"timing parity", func(ctx context.Context) (err error) {
			r.parity, err = s.timeParity(ctx, tar)
			return err
		}},
		{"timing records", func(ctx context.Context) (err error) {
			r.records, err = records.Run(ctx, recordSets, s.runs)
			return err
		}},
		{"timing start-up, small files and two threads", r.commandsJob(toolchain[0], s.scratch)},
		{"timing goroot.tar", r.tar.job(s.runs, timedOnTar...)},
		{"timing ranges", r.tar.rangesJob(s.scratch)},
		{"measuring sizes, on all cores", inParallel(sizeJobs)},
		{"timing numbers and tables", r.setsJob(data, &r.data,
			append(withoutLevels(codecs), codec.Plzw("-6 --no-transform", "-T1").Codec(noTransformCommand,
				codec.Ours)))},
		{"timing toolchain", r.setsJob(toolchain, &r.toolchain,
			append(slices.Clone(codecs), codec.Plzw("-Z", "-T1").Codec(unixZCommand, codec.Ours)))},
	} {
		log.Print(stage.name)
		if err := stage.job(ctx); err != nil {
			return nil, err
		}
	}
	for _, name := range specialistPrograms {
		r.host.Versions[name] = codec.Program{Name: name}.Version(ctx)
	}
	return r, nil
}

// sizeJobs returns the jobs that keep no times, and so can share the machine. The longest come first.
func (s settings) sizeJobs(ctx context.Context, r *results, untimed, all []input.Set) (jobs []job, _ error) {
	for _, name := range untimedOnTar {
		jobs = append(jobs, r.tar.job(1, name))
	}
	r.sets = make([]measure.Set, len(untimed))
	for i, set := range untimed {
		jobs = append(jobs, func(ctx context.Context) error {
			codecs, err := findCodecs() // a job cannot share them
			if err != nil {
				return err
			}
			measured, err := planFor([]input.Set{set}, withoutLevels(codecs), 1).Run(ctx)
			if err == nil {
				r.sets[i] = measured.Sets[0]
			}
			return err
		})
	}
	for _, c := range r.contests {
		files, err := c.files.find(all)
		if err != nil {
			return nil, err
		}
		jobs = append(jobs, c.job(files))
	}
	sources, err := s.findSources()
	if err != nil {
		return nil, err
	}
	r.sources = make([]sourceResults, len(sources))
	for i, source := range sources {
		jobs = append(jobs, func(ctx context.Context) (err error) {
			r.sources[i], err = source.measure(ctx)
			return err
		})
	}
	patch, err := s.patchJob(ctx, &r.patch)
	return append(jobs, patch), err
}

// inParallel starts jobs in their order, one on each core, until one fails.
func inParallel(jobs []job) job {
	return func(ctx context.Context) error {
		ctx, stop := context.WithCancelCause(ctx)
		defer stop(nil)
		var running sync.WaitGroup
		cores := make(chan struct{}, runtime.GOMAXPROCS(0))
		for _, job := range jobs {
			cores <- struct{}{}
			if ctx.Err() != nil {
				break
			}
			running.Go(func() {
				if err := job(ctx); err != nil {
					stop(err)
				}
				<-cores
			})
		}
		running.Wait()
		return context.Cause(ctx)
	}
}

// planFor measures the codes and the transforms only where a table shows them.
func planFor(sets []input.Set, codecs []codec.Codec, runs int) measure.Plan {
	plan := measure.Plan{Sets: sets, Codecs: codecs, Runs: runs, Transforms: slices.Contains(dataSets, sets[0].Name)}
	if slices.Contains(gainSets, sets[0].Name) {
		plan.Widths = []int{measure.StandardBits}
	}
	return plan
}

// setsJob times codecs on sets, adds those to the results, and stores their total.
func (r *results) setsJob(sets []input.Set, total *measure.Figures, codecs []codec.Codec) job {
	return func(ctx context.Context) error {
		measured, err := planFor(sets, codecs, r.runs).Run(ctx)
		if err == nil {
			r.host, r.sets = measured.Machine, append(r.sets, measured.Sets...)
			*total = measure.Total(measured.Sets)
		}
		return err
	}
}

// commandsJob times start-up, small files and two threads.
func (r *results) commandsJob(set input.Set, scratch string) job {
	return func(ctx context.Context) error {
		all, err := concatenate(set.Files)
		if err != nil {
			return err
		}
		if r.startUp, err = timeStartUp(ctx, all[:smallFileSize], scratch); err != nil {
			return err
		}
		if r.smallFiles, err = timeSmallFiles(ctx, all, r.runs, scratch); err != nil {
			return err
		}
		threads := []codec.Codec{named("command-6"), codec.Plzw("-6", "-T2").Codec(twoThreadCommand, codec.Ours)}
		r.joined, err = measureData(ctx, all, threads, r.runs)
		return err
	}
}

func measureData(ctx context.Context, data []byte, codecs []codec.Codec, runs int) (measure.Figures, error) {
	set := input.Set{Files: []input.File{input.InMemory("the input", data)}}
	report, err := measure.Plan{Sets: []input.Set{set}, Codecs: codecs, Runs: runs}.Run(ctx)
	if err != nil {
		return measure.Figures{}, err
	}
	return report.Sets[0].Total, nil
}

// setsNamed returns those of the sets that have one of the names.
func (r *results) setsNamed(names ...string) []measure.Set {
	return slices.DeleteFunc(slices.Clone(r.sets),
		func(set measure.Set) bool { return !slices.Contains(names, set.Name) })
}

func labels(sets []measure.Set) (list []string) {
	for _, set := range sets {
		list = append(list, set.Label())
	}
	return list
}
