package frame

import (
	"io"
	"slices"

	"github.com/plzw/plzw/lzw/internal/guard"
)

const windowStep = 32 << 10

// window lets a search look ahead in a source as far as a whole block.
type window struct {
	source   guard.Source
	buffer   []byte
	start    int   // of the unpassed bytes in buffer
	position int64 // of buffer[start] in the source
}

// peek returns at least the next n bytes, or all that are left.
func (w *window) peek(n int) ([]byte, error) {
	for len(w.buffer)-w.start < n {
		if len(w.buffer) == cap(w.buffer) {
			kept := w.buffer[:copy(w.buffer, w.buffer[w.start:])]
			// Room for as much again keeps the copying linear.
			w.buffer, w.start = slices.Grow(kept, max(len(kept), windowStep)), 0
		}
		read, err := w.source.Read(w.buffer[len(w.buffer):cap(w.buffer)])
		w.buffer = w.buffer[:len(w.buffer)+read]
		if err == io.EOF { //nolint:errorlint // Read returns io.EOF itself.
			break
		} else if err != nil {
			return nil, err
		}
	}
	return w.buffer[w.start:], nil
}

func (w *window) pass(n int) {
	w.start += n
	w.position += int64(n)
}
