package main

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/plzw/plzw/bench/internal/codec"
	"github.com/plzw/plzw/bench/internal/input"
	"github.com/plzw/plzw/bench/internal/measure"
)

// enoughTime ends the repeats of a slow command on a file, so that all figures take under 12 minutes on two cores.
const enoughTime = 3 * time.Second

// A lab measures each command once on each file, however many tables show the result.
type lab struct {
	root, inputs, trial string // from the command line
	runs                int
	scratch             string
	sets                []input.Set
	jobs                map[jobKey]*job
	plots               map[string][]byte // by file name
}

// A jobKey has a command line that scripts/round-trip knows.
type jobKey struct{ command, path string }

// A job is one command on one file, with its results.
type job struct {
	command string
	file    input.File
	timed   bool // It must have the machine to itself.
	size    int64
	times   map[step]measure.Times
	peakKiB map[step]int64
	spent   time.Duration
	err     error
}

// A step is a timed part of a round trip, as scripts/round-trip names it.
type step string

const compress, restore, list, fetch, decode step = "compress", "restore", "list", "fetch", "decode"

// jobsFor returns the jobs of a command on an input's files, and plans those that are new.
func (l *lab) jobsFor(command string, files []input.File, timed bool) (jobs outcome) {
	for _, file := range files {
		key := jobKey{command, file.Path}
		if l.jobs[key] == nil {
			l.jobs[key] = &job{command: command, file: file, times: map[step]measure.Times{}, peakKiB: map[step]int64{}}
		}
		l.jobs[key].timed = l.jobs[key].timed || timed
		jobs = append(jobs, l.jobs[key])
	}
	return jobs
}

// measure does the planned jobs. Those on a file take turns, so that a change in the machine's load hits them all.
func (l *lab) measure(ctx context.Context) {
	largestFirst := slices.SortedFunc(maps.Values(l.jobs), func(a, b *job) int {
		return cmp.Or(cmp.Compare(b.file.Size, a.file.Size), cmp.Compare(a.command, b.command))
	})
	for run := range l.runs {
		log.Printf("timing, run %d of %d", run+1, l.runs)
		for _, j := range largestFirst {
			if j.timed && j.spent < enoughTime {
				l.run(ctx, j)
			}
		}
	}
	log.Print("measuring sizes, on all cores")
	var running sync.WaitGroup
	cores := make(chan struct{}, runtime.GOMAXPROCS(0))
	for _, j := range slices.DeleteFunc(largestFirst, func(j *job) bool { return j.timed }) {
		cores <- struct{}{}
		running.Go(func() {
			l.run(ctx, j)
			<-cores
		})
	}
	running.Wait()
}

func (l *lab) run(ctx context.Context, j *job) {
	if j.err == nil {
		start := time.Now()
		j.err = l.roundTrip(ctx, j)
		j.spent += time.Since(start)
	}
}

func (l *lab) roundTrip(ctx context.Context, j *job) error {
	dir, err := os.MkdirTemp(l.scratch, "")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // temporary
	cmd := exec.CommandContext(ctx, filepath.Join(l.root, "scripts", "round-trip"), j.file.Path)
	cmd.Args = append(cmd.Args, strings.Fields(j.command)...)
	cmd.Dir = dir
	if _, err := codec.Time(cmd); err != nil {
		return err
	}
	packed, packedErr := os.Stat(filepath.Join(dir, "packed"))
	steps, stepsErr := os.ReadFile(filepath.Join(dir, "steps"))
	if err := cmp.Or(packedErr, stepsErr); err != nil {
		return err
	}
	j.size = packed.Size()
	for line := range strings.Lines(string(steps)) {
		var name step
		var microseconds, peakKiB int64
		if _, err := fmt.Sscan(line, &name, &microseconds, &peakKiB); err != nil {
			return fmt.Errorf("%s: the step %q: %w", j.command, line, err)
		}
		j.times[name] = append(j.times[name], time.Duration(microseconds)*time.Microsecond)
		j.peakKiB[name] = max(j.peakKiB[name], peakKiB)
	}
	return nil
}
