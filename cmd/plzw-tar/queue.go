package main

import (
	"bytes"
	"io"
	"sync"

	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
)

// Creating a small file takes the system longer than decoding it takes us, so other threads do that.
// They get batches that lie in one directory each, since a directory takes only one new name at a time.
const (
	maxQueuedFile = 256 << 10
	batchSize     = 1 << 20
	maxWorkers    = 8
	maxNames      = 1 << 14 // bounds the memory for the names that may still be in the queue
)

type queue struct {
	batch   []func()
	parent  *dir // of the batch
	size    int64
	workers chan struct{} // has a value for each batch under way
	busy    sync.WaitGroup
	names   map[string]bool // the paths that were added since the last drain
}

// enqueue reads a small file, to be written into the current directory. Errors of that are reported later.
func (x *extraction) enqueue(e *entry, contents *io.SectionReader) error {
	data := make([]byte, contents.Size())
	if _, err := io.ReadFull(contents, data); err != nil {
		return err
	}
	q, parent := &x.queue, x.current
	if len(q.batch) == 0 {
		q.parent = parent
		parent.batches.Add(1)
	}
	q.batch = append(q.batch, func() { x.fail(e.name, x.makeFile(parent, e, bytes.NewReader(data))) })
	q.size += contents.Size()
	q.names[e.path] = true
	if len(q.names) >= maxNames {
		q.drain()
	} else if q.size >= batchSize {
		q.submit()
	}
	return nil
}

// holds reports whether a file that is still unwritten may have that path, or that of one of its directories.
func (q *queue) holds(name string) bool {
	return q.names[name] || name != "." && q.holds(options.Parent(name))
}

// submit hands the batch to a worker, as soon as one is free.
func (q *queue) submit() {
	if len(q.batch) == 0 {
		return
	}
	batch, parent := q.batch, q.parent
	q.batch, q.size = nil, 0
	q.workers <- struct{}{}
	q.busy.Go(func() {
		for _, write := range batch {
			write()
		}
		parent.release()
		<-q.workers
	})
}

// drain waits until all the files are written.
func (q *queue) drain() {
	q.submit()
	q.busy.Wait()
	q.names = map[string]bool{}
}
