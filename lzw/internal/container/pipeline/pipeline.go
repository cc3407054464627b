// Package pipeline runs jobs on a bounded number of goroutines, and hands them back in order.
// It knows nothing of what they do.
package pipeline

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

// Job is one block's work, done with a coder of type C.
type Job[J, C any] interface {
	*J
	// Run should return soon after stop has an error.
	Run(coder *C, stop piece.Stop)
}

// Pipeline belongs to one goroutine, its owner, which takes each job through Prepare, Submit and
// Collect. Each other goroutine ends with its job, so an abandoned Pipeline leaves none behind.
// It keeps its jobs and coders for reuse. SetThreads readies the zero value.
type Pipeline[J, C any, P Job[J, C]] struct {
	Stop       piece.Stop // of the owner; it may be nil
	discarding atomic.Bool

	queue   []*slot[J, C] // submitted, oldest first
	idle    []*slot[J, C]
	current *slot[J, C] // being prepared

	// There is no channel here, as a pooled one could not pass between testing/synctest bubbles.
	mutex   sync.Mutex
	changed sync.Cond
	threads int
	coders  []*C // not in use
	inUse   int  // coders

	deputy   Deputy[J] // while the owner is away
	handling bool      // the deputy has a job
}

type slot[J, C any] struct {
	job   J
	coder *C // from the job's first use of one until its end
	done  bool
	work  func() // bound once, as a go statement with arguments allocates
}

// QueueLength is how many jobs may be under way. The spare ones keep the threads
// busy while the owner reads and writes, or one slow block holds up the queue.
func QueueLength(threads int) int {
	if threads == 1 {
		return 1
	}
	return threads + (threads+1)/2
}

// SetThreads sets how many jobs run at once. Those that are running go on.
func (p *Pipeline[J, C, P]) SetThreads(threads int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.threads == 0 {
		p.changed.L = &p.mutex
	}
	p.threads = threads
}

// Threads returns what SetThreads has set.
func (p *Pipeline[J, C, P]) Threads() int { return p.threads }

// Empty reports whether there is no job to collect.
func (p *Pipeline[J, C, P]) Empty() bool { return len(p.queue) == 0 }

// Full reports whether a job must be collected before the next is prepared.
func (p *Pipeline[J, C, P]) Full() bool { return len(p.queue) >= QueueLength(p.threads) }

// Prepare returns the job that Submit will start. A new one is as its last use left it.
func (p *Pipeline[J, C, P]) Prepare() *J {
	if p.current != nil {
		return &p.current.job
	}
	p.dropSpares()
	if last := len(p.idle) - 1; last >= 0 {
		p.current, p.idle = p.idle[last], p.idle[:last]
	} else {
		s := new(slot[J, C])
		s.work = func() { p.run(s) }
		p.current = s
	}
	return &p.current.job
}

// Coder lets the owner do a share of the prepared job itself. The job keeps
// that coder, with its dictionary, until it has been submitted or dropped.
func (p *Pipeline[J, C, P]) Coder() *C { return p.acquire(p.current) }

// Submit starts the prepared job. If it is the last for now and has nothing to
// run beside, the owner runs it.
func (p *Pipeline[J, C, P]) Submit(last bool) {
	s, alone := p.current, p.threads == 1 || last && p.Empty()
	s.done = false
	p.current, p.queue = nil, append(p.queue, s)
	if alone {
		s.work()
	} else {
		go s.work()
	}
}

// Drop ends the prepared job without running it.
func (p *Pipeline[J, C, P]) Drop() {
	if p.current == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.release(p.current)
	p.current, p.idle = nil, append(p.idle, p.current)
}

// Collect waits for the oldest job, which stays valid until the next Prepare.
func (p *Pipeline[J, C, P]) Collect() *J {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for !p.queue[0].done {
		p.changed.Wait()
	}
	return p.pop()
}

// Err makes the Pipeline the [piece.Stop] of its jobs.
func (p *Pipeline[J, C, P]) Err() error {
	if p.discarding.Load() {
		return fault.ErrClosed
	}
	return piece.Stopped(p.Stop)
}

// Discard stops all jobs, waits for them, and drops their results.
func (p *Pipeline[J, C, P]) Discard() {
	p.Back()
	p.discarding.Store(true)
	defer p.discarding.Store(false)
	p.Drop()
	for !p.Empty() {
		p.Collect()
	}
}

// Shrink lets go of all jobs and coders. It may be called only after Discard.
func (p *Pipeline[J, C, P]) Shrink() {
	p.queue, p.idle = nil, nil
	p.coders = nil
}

// dropSpares lets go of the jobs and coders that only more threads had use for.
func (p *Pipeline[J, C, P]) dropSpares() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.idle = slices.Delete(p.idle, min(max(QueueLength(p.threads)-len(p.queue), 0), len(p.idle)), len(p.idle))
	p.coders = slices.Delete(p.coders, min(max(p.threads-p.inUse, 0), len(p.coders)), len(p.coders))
}

func (p *Pipeline[J, C, P]) pop() *J {
	s := p.queue[0]
	p.queue, p.idle = p.queue[:copy(p.queue, p.queue[1:])], append(p.idle, s)
	return &s.job
}

func (p *Pipeline[J, C, P]) run(s *slot[J, C]) {
	P(&s.job).Run(p.acquire(s), p)
	p.mutex.Lock()
	defer p.mutex.Unlock()
	s.done = true
	p.release(s)
	p.handOver()
}

func (p *Pipeline[J, C, P]) acquire(s *slot[J, C]) *C {
	if s.coder != nil {
		return s.coder
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for p.inUse >= p.threads {
		p.changed.Wait()
	}
	p.inUse++
	if last := len(p.coders) - 1; last >= 0 {
		s.coder, p.coders = p.coders[last], p.coders[:last]
	} else {
		s.coder = new(C)
	}
	return s.coder
}

// release needs the mutex.
func (p *Pipeline[J, C, P]) release(s *slot[J, C]) {
	if s.coder != nil {
		p.coders, s.coder = append(p.coders, s.coder), nil
		p.inUse--
		p.changed.Broadcast()
	}
}
