package main

import (
	"bytes"
	"io"
	"slices"
	"sync"

	"github.com/plzw/plzw/cmd/internal/files"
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
	parent  *dir        // of the batch
	data    []byte      // the contents of the batch's files
	buffers chan []byte // for data; each batch under way has taken one
	busy    sync.WaitGroup
	// Since the last drain: the paths that were added, and those of their directories.
	names map[string]bool
	dirs  map[files.ID]string
}

func newQueue(workers int) *queue {
	q := &queue{buffers: make(chan []byte, workers+1)}
	for range cap(q.buffers) {
		q.buffers <- nil
	}
	q.drain()
	return q
}

// enqueue reads a small file, to be written into the current directory. Errors of that are reported later.
func (x *extraction) enqueue(e *entry, contents *io.SectionReader) error {
	q, parent := x.queue, x.current
	if q.data == nil {
		q.data = slices.Grow(<-q.buffers, batchSize+maxQueuedFile)
	}
	data := q.data[len(q.data):][:contents.Size()]
	if _, err := io.ReadFull(contents, data); err != nil {
		return err
	}
	if len(q.batch) == 0 {
		q.parent, q.dirs[parent.id] = parent, parent.path
		parent.batches.Add(1)
	}
	q.batch = append(q.batch, func() { x.fail(e.name, x.makeFile(parent, e, bytes.NewReader(data))) })
	q.data = q.data[:len(q.data)+len(data)]
	q.names[e.path] = true
	if len(q.names) >= maxNames {
		q.drain()
	} else if len(q.data) >= batchSize {
		q.submit()
	}
	return nil
}

// holds reports whether a file that is still unwritten may have that path, or that of one of its directories.
func (q *queue) holds(name string) bool {
	return q.names[name] || name != "." && q.holds(options.Parent(name))
}

// submit hands the batch to a worker.
func (q *queue) submit() {
	if len(q.batch) == 0 {
		return
	}
	batch, parent := q.batch, q.parent
	data := q.data
	q.batch, q.data = nil, nil
	q.busy.Go(func() {
		for _, write := range batch {
			write()
		}
		parent.release()
		q.buffers <- data[:0]
	})
}

// drain waits until all the files are written.
func (q *queue) drain() {
	q.submit()
	q.busy.Wait()
	q.names, q.dirs = map[string]bool{}, map[files.ID]string{}
}
