package recovery

import (
	"cmp"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/guard"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

const windowStep = 32 << 10

// window lets a search look far ahead in a source that cannot seek.
type window struct {
	source guard.Source
	stop   piece.Stop // may be nil
	buffer []byte
	start  int64 // the position of buffer[0] in the source
	keep   int64 // no byte before this position will be asked for again
	limit  int64 // of the buffer, or 0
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
			w.buffer, w.start = kept, w.start+dropped
			more := max(len(kept), windowStep)
			if w.limit > 0 {
				more = int(min(int64(more), w.limit-int64(len(kept))))
			}
			if more < windowStep {
				w.err = fault.MaxMemory("the search for blocks", 2*int64(len(kept)+windowStep))
				break
			}
			if len(kept)+more > cap(kept) {
				w.buffer = append(make([]byte, 0, len(kept)+more), kept...)
			}
		}
		var read int
		read, w.err = w.source.Read(w.buffer[len(w.buffer):cap(w.buffer)])
		w.buffer = w.buffer[:len(w.buffer)+read]
		w.err = cmp.Or(piece.Stopped(w.stop), w.err)
	}
	return w.buffer[min(position-w.start, int64(len(w.buffer))):]
}
