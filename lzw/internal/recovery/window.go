package recovery

import (
	"slices"

	"github.com/plzw/plzw/lzw/internal/guard"
)

const windowStep = 32 << 10

// window lets a search look far ahead in a source that cannot seek.
type window struct {
	source guard.Source
	buffer []byte
	start  int64 // the position of buffer[0] in the source
	keep   int64 // no byte before this position will be asked for again
	err    error // what ended the source: io.EOF or a failure
}

// bytesAt returns at least n bytes from a position on, or all that are left. They
// are valid until the next call, and a change to them lasts.
func (w *window) bytesAt(position int64, n int) []byte {
	for w.err == nil && w.start+int64(len(w.buffer)) < position+int64(n) {
		if len(w.buffer) == cap(w.buffer) {
			dropped := min(w.keep-w.start, int64(len(w.buffer)))
			kept := w.buffer[:copy(w.buffer, w.buffer[dropped:])]
			// Room for as much again keeps the copying linear.
			w.buffer, w.start = slices.Grow(kept, max(len(kept), windowStep)), w.start+dropped
		}
		var read int
		read, w.err = w.source.Read(w.buffer[len(w.buffer):cap(w.buffer)])
		w.buffer = w.buffer[:len(w.buffer)+read]
	}
	return w.buffer[min(position-w.start, int64(len(w.buffer))):]
}
