package pipeline

// Deputy takes finished jobs in the owner's stead: one at a time, in order, on any goroutine.
// It must not call the Pipeline.
type Deputy[J any] interface {
	Take(job *J)
}

// Away tells that the owner may have to wait long for its input. Until Back, which must be its next
// call, jobs go to the deputy as they finish. So finished work never waits for more input.
func (p *Pipeline[J, C, P]) Away(deputy Deputy[J]) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.deputy = deputy
	p.handOver()
}

// Back waits until the deputy is idle, and dismisses it.
func (p *Pipeline[J, C, P]) Back() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for p.deputy = nil; p.handling; {
		p.changed.Wait()
	}
}

// handOver needs the mutex.
func (p *Pipeline[J, C, P]) handOver() {
	for p.deputy != nil && !p.handling && !p.Empty() && p.queue[0].done {
		p.unlockedTake(p.deputy, p.pop())
	}
}

func (p *Pipeline[J, C, P]) unlockedTake(deputy Deputy[J], job *J) {
	p.handling = true
	p.mutex.Unlock()
	defer func() {
		p.mutex.Lock()
		p.handling = false
		p.changed.Broadcast()
	}()
	deputy.Take(job)
}
