package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"

	"github.com/plzw/plzw/cmd/plzw/internal/console"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

const (
	// A small file has too few blocks for the library's threads to share, so
	// each core takes whole files.
	smallFile    = 4 << 20
	typicalRatio = 4

	// Unless -T says how many, the workers are as many as fit in the budget.
	// Each needs the least, and more for each byte of its largest file.
	memoryBudget         = 1 << 30
	leastWorkerMemory    = 32 << 20
	memoryPerByte        = 16
	classicMemoryPerByte = 40 // with a dictionary that is never full

	// A worker may run this many files ahead of the one to be reported, and
	// each of them may hold this much for standard output.
	filesAhead  = 8
	relayChunk  = 64 << 10
	relayChunks = 16
)

// convert does the jobs of every mode but List, and reports them in order.
func (c *command) convert(jobs []*job) {
	if slices.ContainsFunc(jobs, func(j *job) bool { return j.target == options.Standard }) {
		c.stdout, _ = os.Stdout.Stat() // writing will report what is wrong with it
		widenPipe(os.Stdout)
		defer func() { c.checkOutput(standardOutput{}.close()) }()
	}
	c.showProgress(jobs)
	defer c.console.HideProgress()

	threaded := newWorker(c, c.Threads)
	var pool []*worker
	for len(jobs) > 0 {
		batch, count := c.nextBatch(jobs)
		jobs = jobs[len(batch):]
		if count > 1 {
			for len(pool) < count {
				pool = append(pool, newWorker(c, 1))
			}
			c.share(batch, pool[:count])
			continue
		}
		for _, j := range batch {
			threaded.do(j, standardOutput{})
			c.report(j)
		}
	}
}

// nextBatch returns the small files that jobs starts with, or else its first
// job, and the number of workers to give them to.
func (c *command) nextBatch(jobs []*job) (batch []*job, workers int) {
	var length, files int
	var largest int64
	writesUnixZ := c.UnixZ && c.Mode == options.Compress // one thread's work, however long
	for _, j := range jobs {
		if !j.settled {
			size := j.size
			if c.Mode != options.Compress {
				size = min(size, smallFile) * typicalRatio
			}
			if !j.regular || j.name == options.Standard || size > smallFile && !writesUnixZ {
				break
			}
			files, largest = files+1, max(largest, min(size, smallFile))
		}
		length++
	}
	workers = c.Threads
	if workers == lzw.AllCores {
		workers = min(runtime.GOMAXPROCS(0), int(memoryBudget/c.workerMemory(largest)))
	}
	return jobs[:max(length, 1)], min(workers, files)
}

// workerMemory is the most that a worker and its relays need for files of up
// to size original bytes.
func (c *command) workerMemory(size int64) int64 {
	if c.Method == lzw.MethodClassic || c.Bits > unixz.MaxBits {
		return leastWorkerMemory + size*classicMemoryPerByte
	}
	return leastWorkerMemory + size*memoryPerByte
}

// relay carries a job's standard output to the goroutine that keeps the order.
// It is closed when the job is done.
type relay chan []byte

func (r relay) Write(p []byte) (int, error) {
	for chunk := range slices.Chunk(p, relayChunk) {
		r <- bytes.Clone(chunk)
	}
	return len(p), nil
}

// share spreads jobs over workers. They are begun in order, so the job that is
// waited for never waits for a worker.
func (c *command) share(jobs []*job, workers []*worker) {
	type task struct {
		job    *job
		stdout relay
	}
	window := filesAhead * len(workers)
	todo, begun := make(chan task, window), make(chan task, window)
	defer close(todo)
	for _, w := range workers {
		go func() {
			for t := range todo {
				w.do(t.job, t.stdout)
				close(t.stdout)
			}
		}()
	}
	for len(jobs) > 0 || len(begun) > 0 {
		for ; len(jobs) > 0 && len(begun) < window; jobs = jobs[1:] {
			t := task{jobs[0], make(relay, relayChunks)}
			todo <- t
			begun <- t
		}
		t := <-begun
		var err error
		for chunk := range t.stdout {
			if err == nil {
				_, err = standardOutput{}.Write(chunk)
			}
		}
		if err != nil {
			t.job.messages = nil // they tell of a success
			t.job.fail(err)
		}
		c.report(t.job)
	}
}

// showProgress starts the bar, unless it would scribble over a pager, over the
// data, or over what the user is typing.
func (c *command) showProgress(jobs []*job) {
	if c.Verbosity == options.Quiet {
		return
	}
	if c.stdout != nil && (c.stdout.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0 || isTerminal(os.Stdout)) {
		return
	}
	var label string
	var files int
	var total int64
	known := c.Range == nil
	for _, j := range jobs {
		if j.name == options.Standard && isTerminal(os.Stdin) {
			return
		}
		if !j.settled {
			label, files, total, known = j.label(), files+1, total+j.size, known && j.regular
		}
	}
	if files > 1 {
		label = fmt.Sprintf("%d files", files)
	}
	if !known {
		total = console.UnknownTotal
	}
	c.console.ShowProgress(label, total)
}
