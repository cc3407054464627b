package lzw

import "sync"

// job is one block's work, done with a coder of type C.
type job[J, C any] interface {
	*J
	run(coder *C)
}

// pipeline runs jobs on a bounded number of goroutines and hands them back in
// order. Each goroutine ends with its job and does no I/O, so an abandoned
// pipeline leaves none behind. It keeps its jobs and coders for reuse.
type pipeline[J, C any, P job[J, C]] struct {
	threads int
	queue   []*slot[J, C] // submitted, oldest first
	idle    []*slot[J, C]
	current *slot[J, C] // being prepared

	turns  chan struct{} // holds a token for each coder in use; nil without threads
	mutex  sync.Mutex
	coders []*C // not in use
}

type slot[J, C any] struct {
	job   J
	coder *C // from the job's first use of one until its end
	done  sync.WaitGroup
	work  func() // bound once, as a go statement with arguments allocates
}

// queueLength is how many jobs may be under way. The spare ones keep the threads
// busy while the caller reads and writes, or one slow block holds up the queue.
func queueLength(threads int) int {
	if threads == 1 {
		return 1
	}
	return threads + (threads+1)/2
}

// setThreads may be called only after discard.
func (p *pipeline[J, C, P]) setThreads(threads int) {
	if p.threads = threads; threads == 1 {
		p.turns = nil
	} else if cap(p.turns) != threads {
		p.turns = make(chan struct{}, threads)
	}
}

// limitThreads shortens the queue to suit fewer threads, at any time.
func (p *pipeline[J, C, P]) limitThreads(threads int) { p.threads = min(p.threads, threads) }

func (p *pipeline[J, C, P]) empty() bool { return len(p.queue) == 0 }

// full reports whether a job must be collected before the next is prepared.
func (p *pipeline[J, C, P]) full() bool { return len(p.queue) >= queueLength(p.threads) }

// prepare returns the job that submit will start. A new one is as its last use left it.
func (p *pipeline[J, C, P]) prepare() *J {
	if last := len(p.idle) - 1; p.current == nil && last >= 0 {
		p.current, p.idle = p.idle[last], p.idle[:last]
	} else if p.current == nil {
		s := new(slot[J, C])
		s.work = func() {
			p.finish(s)
			s.done.Done()
		}
		p.current = s
	}
	return &p.current.job
}

// coder lets the caller do a share of the prepared job itself. The job keeps
// that coder, with its dictionary, until it has been submitted or dropped.
func (p *pipeline[J, C, P]) coder() *C { return p.acquire(p.current) }

// submit starts the prepared job. If it is the last for now and has nothing to
// run beside, the caller runs it.
func (p *pipeline[J, C, P]) submit(last bool) {
	s := p.current
	if p.threads == 1 || last && p.empty() {
		p.finish(s)
	} else {
		s.done.Add(1)
		go s.work()
	}
	p.current, p.queue = nil, append(p.queue, s)
}

// drop ends the prepared job without running it.
func (p *pipeline[J, C, P]) drop() {
	if s := p.current; s != nil {
		p.release(s)
		p.current, p.idle = nil, append(p.idle, s)
	}
}

// collect waits for the oldest job, which stays valid until the next prepare.
func (p *pipeline[J, C, P]) collect() *J {
	s := p.queue[0]
	s.done.Wait()
	p.queue = p.queue[:copy(p.queue, p.queue[1:])]
	p.idle = append(p.idle, s)
	return &s.job
}

// discard waits for all jobs and drops their results.
func (p *pipeline[J, C, P]) discard() {
	p.drop()
	for !p.empty() {
		p.collect()
	}
}

// shrink lets go of all jobs and coders. It may be called only after discard.
func (p *pipeline[J, C, P]) shrink() { p.queue, p.idle, p.coders = nil, nil, nil }

func (p *pipeline[J, C, P]) finish(s *slot[J, C]) {
	P(&s.job).run(p.acquire(s))
	p.release(s)
}

func (p *pipeline[J, C, P]) acquire(s *slot[J, C]) *C {
	if s.coder != nil {
		return s.coder
	}
	if p.turns != nil {
		p.turns <- struct{}{}
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if last := len(p.coders) - 1; last >= 0 {
		s.coder, p.coders = p.coders[last], p.coders[:last]
	} else {
		s.coder = new(C)
	}
	return s.coder
}

func (p *pipeline[J, C, P]) release(s *slot[J, C]) {
	if s.coder == nil {
		return
	}
	p.mutex.Lock()
	p.coders, s.coder = append(p.coders, s.coder), nil
	p.mutex.Unlock()
	if p.turns != nil {
		<-p.turns
	}
}
