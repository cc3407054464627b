package stream

import (
	"io"
	"os"
)

// longestTailInMemory is the size beyond which a tail waits in a temporary file.
const longestTailInMemory = 16 << 20

// copyTail writes to dst the last size bytes of what produce writes.
func copyTail(dst io.Writer, size int64, produce func(io.Writer) error) error {
	tail := &ring{size: size}
	if size <= longestTailInMemory {
		tail.store = make(memoryStore, size)
	} else {
		file, err := os.CreateTemp("", "plzw-*.tmp")
		if err != nil {
			return err
		}
		// Without a name, not even a signal leaves it behind. Windows refuses that.
		if os.Remove(file.Name()) != nil {
			defer func() { _ = os.Remove(file.Name()) }()
		}
		defer func() { _ = file.Close() }()
		tail.store = file
	}
	if err := produce(tail); err != nil {
		return err
	}
	older := io.NewSectionReader(tail.store, tail.next, tail.filled-tail.next)
	_, err := io.Copy(dst, io.MultiReader(older, io.NewSectionReader(tail.store, 0, tail.next)))
	return err
}

// ring keeps the last size bytes that were written to it.
type ring struct {
	store interface {
		io.ReaderAt
		io.WriterAt
	}
	size   int64
	next   int64 // where in store the next byte goes
	filled int64 // how much of store is in use
}

func (r *ring) Write(p []byte) (int, error) {
	for rest := p[max(int64(len(p))-r.size, 0):]; len(rest) > 0; {
		n, err := r.store.WriteAt(rest[:min(int64(len(rest)), r.size-r.next)], r.next)
		if err != nil {
			return 0, err
		}
		end := r.next + int64(n)
		rest = rest[n:]
		r.next = end % r.size
		r.filled = max(r.filled, end)
	}
	return len(p), nil
}

// memoryStore is a ring's store, and relies on the ring to stay within it.
type memoryStore []byte

func (m memoryStore) ReadAt(p []byte, offset int64) (int, error)  { return copy(p, m[offset:]), nil }
func (m memoryStore) WriteAt(p []byte, offset int64) (int, error) { return copy(m[offset:], p), nil }
