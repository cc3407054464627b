package unpack

import (
	"io"
	"runtime"
	"sync"
)

// Creating a small file takes the system longer than decoding it takes us, so other threads do that.
// They get batches that lie in one directory each, since a directory takes only one new name at a time.
const (
	maxQueuedFile = 256 << 10
	batchSize     = 1 << 20
	maxWorkers    = 8
	// maxNames bounds the memory for the names that may still be in the queue.
	maxNames = 1 << 14
)

type queue struct {
	filling *batch
	full    chan *batch
	free    chan *batch
	busy    sync.WaitGroup
	names   map[string]bool // the paths that were added since the last drain
}

type batch struct {
	dir     *dir
	entries []entry
	data    []byte // their contents, one after another
}

func (q *queue) start(u *Unpacker) {
	workers := min(runtime.GOMAXPROCS(0), maxWorkers)
	if u.Threads > 0 {
		workers = min(workers, u.Threads)
	}
	batches := 2*workers + 1
	q.full, q.free = make(chan *batch, batches), make(chan *batch, batches)
	q.names = map[string]bool{}
	for range batches {
		q.free <- new(batch)
	}
	for range workers {
		go func() {
			for b := range q.full {
				b.write(u)
				q.free <- b
				q.busy.Done()
			}
		}()
	}
}

func (b *batch) write(u *Unpacker) {
	rest := b.data
	for _, e := range b.entries {
		contents := rest[:e.header.Size]
		rest = rest[len(contents):]
		u.log.Fail(e.header.Name, u.makeFile(b.dir, e, func(w io.Writer) error {
			_, err := w.Write(contents)
			return err
		}))
	}
	b.dir.close()
	b.entries, b.data = b.entries[:0], b.data[:0]
}

// add reads a small file, to be written into parent. The queue must have been submitted if that is a new one.
func (q *queue) add(parent *dir, e entry, contents *io.SectionReader) error {
	size := int(contents.Size())
	if len(q.names) == maxNames {
		q.drain()
	} else if q.filling != nil && len(q.filling.data)+size > batchSize {
		q.submit()
	}
	if q.filling == nil {
		own, err := openDir(parent.Root, ".")
		if err != nil {
			return err
		}
		q.filling = <-q.free
		q.filling.dir = own
	}
	b := q.filling
	if b.data == nil {
		b.data = make([]byte, 0, batchSize)
	}
	if _, err := io.ReadFull(contents, b.data[len(b.data):][:size]); err != nil {
		return err
	}
	b.entries, b.data = append(b.entries, e), b.data[:len(b.data)+size]
	q.names[e.path] = true
	return nil
}

// holds reports whether a file of that path may still be unwritten.
func (q *queue) holds(name string) bool { return q.names[name] }

func (q *queue) submit() {
	if q.filling != nil {
		q.busy.Add(1)
		q.full <- q.filling
		q.filling = nil
	}
}

// drain waits until all the files are written.
func (q *queue) drain() {
	q.submit()
	q.busy.Wait()
	if len(q.names) > 0 {
		q.names = map[string]bool{}
	}
}

func (q *queue) stop() {
	q.drain()
	close(q.full)
}
