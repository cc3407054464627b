package schedule

import (
	"bytes"
	"io"
	"slices"
	"sync"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/cmd/plzw/internal/plan"
)

const (
	// The workers may run ahead of the oldest unfinished job by jobsAhead jobs
	// each. Each of those jobs may hold heldOutput bytes for standard output.
	jobsAhead  = 8
	heldOutput = 1 << 20
)

// A worker does one job, and writes any data for standard output to stdout.
type worker func(j *plan.Job, stdout io.Writer)

// runInOrder shares jobs among workers. Standard output and the reports come in
// the order of the jobs, as if one worker had done them all.
func runInOrder(jobs []*plan.Job, workers []worker, stdout io.Writer, report func(*plan.Job)) {
	q := &queue{jobs: jobs, window: jobsAhead * len(workers), stdout: stdout, report: report}
	q.headMoved.L = &q.mu
	var running sync.WaitGroup
	for _, do := range workers {
		running.Go(func() {
			for t := q.start(); t != nil; t = q.start() {
				do(t.job, t)
				q.finish(t)
			}
		})
	}
	running.Wait()
}

// queue hands out jobs in order, and retires them in order. Only the job at the
// head of the queue writes to standard output. It never waits for another, so
// the queue always moves.
type queue struct {
	window int // the most turns that may be in the queue
	stdout io.Writer
	report func(*plan.Job)

	mu        sync.Mutex
	headMoved sync.Cond
	jobs      []*plan.Job // not started yet
	turns     []*turn     // started and not yet reported, oldest first
}

// turn is a job's place in the queue, and its standard output.
type turn struct {
	queue    *queue
	job      *plan.Job
	held     [][]byte // written before the job reached the head
	heldSize int
	finished bool
}

// start returns the turn of the next job, or nil if none is left.
func (q *queue) start() *turn {
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.jobs) > 0 && len(q.turns) >= q.window {
		q.headMoved.Wait()
	}
	if len(q.jobs) == 0 {
		return nil
	}
	t := &turn{queue: q, job: q.jobs[0]}
	q.jobs, q.turns = q.jobs[1:], append(q.turns, t)
	return t
}

// finish marks t as done, and retires every finished job at the head.
func (q *queue) finish(t *turn) {
	q.mu.Lock()
	defer q.mu.Unlock()
	t.finished = true
	for len(q.turns) > 0 && q.turns[0].finished {
		head := q.turns[0]
		if err := head.flush(); err != nil {
			// The summary of -v would tell of a success.
			isSummary := func(m plan.Message) bool { return m.Verbosity == options.Verbose }
			head.job.Messages = slices.DeleteFunc(head.job.Messages, isSummary)
			head.job.Fail(err)
		}
		q.report(head.job)
		q.turns = q.turns[1:]
		q.headMoved.Broadcast()
	}
}

// Write holds p back if the job is not at the head. Once it holds too much, it
// waits for its turn.
func (t *turn) Write(p []byte) (int, error) {
	q := t.queue
	q.mu.Lock()
	for q.turns[0] != t && t.heldSize+len(p) > heldOutput {
		q.headMoved.Wait()
	}
	atHead := q.turns[0] == t
	q.mu.Unlock()

	if !atHead {
		t.held, t.heldSize = append(t.held, bytes.Clone(p)), t.heldSize+len(p)
		return len(p), nil
	}
	if err := t.flush(); err != nil {
		return 0, err
	}
	return q.stdout.Write(p)
}

func (t *turn) flush() error {
	held := t.held
	t.held, t.heldSize = nil, 0
	for _, chunk := range held {
		if _, err := t.queue.stdout.Write(chunk); err != nil {
			return err
		}
	}
	return nil
}
