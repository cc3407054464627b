// Package schedule spreads jobs over the cores, within the limits on memory and
// open files, and hands them to the reporter in the order of the plan.
//
// A large file gets all the threads, which share its blocks. A small file has
// too few blocks for that, so a run of small files goes to a pool of workers
// that each take whole files.
package schedule

import (
	"runtime/debug"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/internal/files"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
	"github.com/plzw/plzw/cmd/plzw/internal/work"
)

// firstCollection is more than the buffers of most streams take.
const firstCollection = 256 << 20

// Run does the jobs, and calls report for each in order, never concurrently.
func Run(opts *options.Options, jobs []*plan.Job, shared *work.Shared, report func(*plan.Job)) {
	if len(jobs) == 1 && opts.Range == nil && !opts.UsesParity() {
		codec.PostponeCollection(firstCollection)
	}
	opts.ApplyMemoryLimits()
	batcher := batcher{opts: opts, limits: processLimits}
	var pool, single workerSet
	for len(jobs) > 0 {
		b := batcher.nextBatch(jobs)
		jobs = jobs[len(b.jobs):]
		if b.workers > 1 {
			runInOrder(b.jobs, pool.workersFor(b, &single, shared), files.Stdout, report)
			continue
		}
		worker := single.workersFor(b, &pool, shared)[0]
		for _, j := range b.jobs {
			worker(j, files.Stdout)
			report(j)
		}
	}
}

// workerSet is kept from batch to batch, so that their
// memory is reused.
type workerSet struct {
	workers    []worker
	threads    int   // of each worker
	memoryEach int64 // the most that any of them may hold by now
}

func (c *workerSet) memory() int64 { return int64(len(c.workers)) * c.memoryEach }

// workersFor returns the workers for b. If the memory that this set and the other
// already hold would break b's budget, it first gives that memory back.
func (c *workerSet) workersFor(b batch, other *workerSet, shared *work.Shared) []worker {
	heldBytes := c.memory() + other.memory()
	if c.threads != b.threads || int64(max(len(c.workers), b.workers))*max(c.memoryEach, b.memoryEach) > b.budget {
		*c = workerSet{threads: b.threads}
	}
	keptBytes := c.memory()
	c.memoryEach = max(c.memoryEach, b.memoryEach)
	for len(c.workers) < b.workers {
		c.workers = append(c.workers, shared.NewWorker(b.threads).Do)
	}
	if c.memory()+other.memory() > b.budget {
		*other = workerSet{}
	}
	if droppedBytes := heldBytes - keptBytes - other.memory(); droppedBytes > 0 {
		debug.FreeOSMemory()
	}
	return c.workers[:b.workers]
}
