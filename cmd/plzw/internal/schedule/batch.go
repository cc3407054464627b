package schedule

import (
	"math"
	"runtime"
	"sort"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/internal/safefile"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
	"github.com/plzw/plzw/cmd/plzw/internal/stream"
	"github.com/plzw/plzw/lzw"
)

const (
	// smallFile is the most original bytes of a file that a pool takes.
	smallFile = 4 << 20
	// tinyFile is the size up to which a file on its own gets one thread. That
	// spares a short run the lookup of the limits.
	tinyFile = 64 << 10
	// typicalRatio guesses a compressed file's original size.
	typicalRatio = 4
	// filesPerWorker counts the input, the output, and a directory being synced.
	filesPerWorker = 3
)

// batch is a run of jobs, and the workers that do them: either several with one
// thread each, or one with several threads.
type batch struct {
	jobs       []*plan.Job
	workers    int
	threads    int   // of each worker
	memoryEach int64 // the most that a worker needs
	budget     int64 // for all workers, those kept from earlier batches included
}

// batcher cuts the jobs into batches that fit the limits.
type batcher struct {
	opts   *options.Options
	limits func() limits
}

// nextBatch returns the small files that jobs starts with, or else its first job.
func (s batcher) nextBatch(jobs []*plan.Job) batch {
	var length, pending int
	var bytes int64
	for _, j := range jobs {
		if j.Pending() && !s.isSmall(j) {
			break
		}
		length++
		if j.Pending() {
			pending++
			bytes += j.Size
		}
	}
	b := batch{jobs: jobs[:max(length, 1)], workers: 1, threads: 1, budget: math.MaxInt64}
	if length == len(jobs) && pending <= 1 && bytes <= tinyFile {
		return b
	}
	s.opts.FitWindow(s.limits().usableMemory())
	if pending > 1 {
		s.sizePool(&b, pending)
	} else {
		s.sizeThreads(&b)
	}
	return b
}

func (s batcher) isSmall(j *plan.Job) bool {
	switch {
	case !j.Regular || j.Name == options.Standard:
		return false
	case s.opts.Mode != options.Compress:
		return j.Size <= smallFile/typicalRatio
	}
	return j.Size <= smallFile || s.opts.UnixZ // a .Z file is one thread's work, however long
}

func (s batcher) sizePool(b *batch, files int) {
	b.workers = min(s.wantedThreads(), files, max(s.limits().spareFiles()/filesPerWorker, 1))
	b.budget = s.limits().memoryBudget()
	b.memoryEach = stream.Memory(s.opts, 1, s.demand(b))
	if plan.AnyWritesStdout(b.jobs) {
		b.memoryEach += jobsAhead * heldOutput
	}
	if s.keepsToBudget() {
		b.workers = max(min(b.workers, int(b.budget/b.memoryEach)), 1)
	}
}

func (s batcher) sizeThreads(b *batch) {
	b.threads = s.wantedThreads()
	b.budget = s.limits().memoryBudget()
	demand := s.demand(b)
	switch {
	case !s.keepsToBudget():
	case b.budget == codec.DefaultBudget && s.opts.Threads == lzw.AllCores:
		// The library keeps to this budget itself, and sees each stream's block size.
		b.threads = lzw.AllCores
	default:
		fitting := sort.Search(b.threads, func(i int) bool { return stream.Memory(s.opts, i+1, demand) > b.budget })
		b.threads = max(fitting, 1)
	}
	b.memoryEach = stream.Memory(s.opts, b.threads, demand)
}

// keepsToBudget is false if the user has asked for a number of threads, whatever they take.
func (s batcher) keepsToBudget() bool { return s.opts.Threads == lzw.AllCores || s.opts.MaxMemory > 0 }

func (s batcher) wantedThreads() int {
	if s.opts.Threads == lzw.AllCores {
		return runtime.GOMAXPROCS(0)
	}
	return s.opts.Threads
}

// demand returns the largest block and window that the files of b may have.
//
// A compressed file's size does not tell: a few bytes may hold the largest block
// there is. So where the worst case could break a memory limit, the block
// headers are read in advance. Elsewhere a guess will do.
func (s batcher) demand(b *batch) (d stream.Demand) {
	unknown := stream.Demand{BlockSize: lzw.MaxBlockSize, Window: lzw.DefaultWindow}
	worstCase := int64(b.workers) * stream.Memory(s.opts, b.threads, unknown)
	readHeaders := worstCase > s.limits().usableMemory()
	for _, j := range b.jobs {
		switch {
		case !j.Pending():
		case !j.Regular || j.Name == options.Standard:
			return unknown
		case s.opts.Mode == options.Compress:
			d.BlockSize = max(d.BlockSize, j.Size)
		case readHeaders:
			d = d.Max(demandOf(j))
		default:
			d.BlockSize = max(d.BlockSize, min(j.Size, smallFile/typicalRatio)*typicalRatio)
		}
	}
	return d
}

func demandOf(j *plan.Job) stream.Demand {
	file, err := safefile.OpenRegular(j.Name, !j.Walked)
	if err != nil {
		return stream.Demand{} // the worker will report it
	}
	defer func() { _ = file.Close() }()
	return stream.DemandOf(file)
}
