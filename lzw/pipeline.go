package lzw

import "sync"

// job is one block's work, done with a coder of type C.
type job[C any] interface{ run(coder *C) }

// pipeline runs jobs on a bounded number of goroutines and hands them back in
// order. Each goroutine ends with its job and does no I/O, so an abandoned
// pipeline leaves none behind. It keeps its jobs and coders for reuse.
type pipeline[C any, J job[C]] struct {
	newJob  func() J
	threads int
	queue   []*slot[C, J] // submitted, oldest first
	idle    []*slot[C, J]
	next    *slot[C, J] // being prepared

	turns  chan struct{} // holds a token for each running job
	mutex  sync.Mutex
	coders []*C
}

type slot[C any, J job[C]] struct {
	job  J
	done sync.WaitGroup
	work func() // bound once, as a go statement with arguments allocates
}

// setThreads may be called only while the pipeline is empty.
func (p *pipeline[C, J]) setThreads(threads int) {
	if p.threads = threads; threads > 1 && cap(p.turns) != threads {
		p.turns = make(chan struct{}, threads)
	}
}

// limitThreads shortens the queue to suit fewer threads, at any time.
func (p *pipeline[C, J]) limitThreads(threads int) { p.threads = min(p.threads, threads) }

func (p *pipeline[C, J]) empty() bool { return len(p.queue) == 0 }

// full reports whether a job must be collected before the next is prepared.
// The spare jobs keep the threads busy while one slow block holds up the queue.
func (p *pipeline[C, J]) full() bool {
	return len(p.queue) >= p.threads+(p.threads+1)/2 || p.threads == 1 && !p.empty()
}

// prepare returns the job that submit will start.
func (p *pipeline[C, J]) prepare() J {
	if last := len(p.idle) - 1; p.next == nil && last >= 0 {
		p.next, p.idle = p.idle[last], p.idle[:last]
	} else if p.next == nil {
		s := &slot[C, J]{job: p.newJob()}
		s.work = func() {
			p.turns <- struct{}{}
			p.run(s.job)
			<-p.turns
			s.done.Done()
		}
		p.next = s
	}
	return p.next.job
}

// submit starts the prepared job. If it is the last for now and has nothing to
// run beside, the caller runs it.
func (p *pipeline[C, J]) submit(last bool) {
	s := p.next
	if p.threads == 1 || last && p.empty() {
		p.run(s.job)
	} else {
		s.done.Add(1)
		go s.work()
	}
	p.next, p.queue = nil, append(p.queue, s)
}

func (p *pipeline[C, J]) run(j J) {
	p.mutex.Lock()
	var coder *C
	if last := len(p.coders) - 1; last >= 0 {
		coder, p.coders = p.coders[last], p.coders[:last]
	} else {
		coder = new(C)
	}
	p.mutex.Unlock()

	j.run(coder)

	p.mutex.Lock()
	p.coders = append(p.coders, coder)
	p.mutex.Unlock()
}

// collect waits for the oldest job, which stays valid until the next prepare.
func (p *pipeline[C, J]) collect() J {
	s := p.queue[0]
	s.done.Wait()
	p.queue = p.queue[:copy(p.queue, p.queue[1:])]
	p.idle = append(p.idle, s)
	return s.job
}

// discard waits for all jobs and drops their results.
func (p *pipeline[C, J]) discard() {
	for !p.empty() {
		p.collect()
	}
}
