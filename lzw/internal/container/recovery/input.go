package recovery

import (
	"cmp"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/piece"
)

const (
	readStep = 32 << 10
	// hindsight is how much an input holds before the oldest mark. A repeat of half as much can be proved.
	hindsight = 64 << 10
)

// input lets a search look far ahead in a source that cannot seek.
type input struct {
	source fault.CheckedReader
	stop   piece.Stop // may be nil
	buffer []byte
	start  int64 // the position of buffer[0] in the source
	keep   int64 // no byte before this position, less the hindsight, will be asked for again
	limit  int64 // of the buffer, or 0
	err    error // what ended the source: io.EOF or a failure

	attempts [attemptCount]attempt // They take in the bytes that are dropped.
}

// bytesAt returns at least n bytes from a position on, or all that are left. They
// are valid until the next call, and a change to them lasts.
func (in *input) bytesAt(position int64, n int) []byte {
	for in.err == nil && in.start+int64(len(in.buffer)) < position+int64(n) {
		if len(in.buffer) == cap(in.buffer) {
			dropped := min(max(in.keep-hindsight-in.start, 0), int64(len(in.buffer)))
			for i, a := range in.attempts {
				in.attempts[i] = in.extend(a, in.start+dropped)
			}
			kept := in.buffer[:copy(in.buffer, in.buffer[dropped:])]
			// Room for as much again keeps the copying linear.
			in.buffer, in.start = kept, in.start+dropped
			more := max(len(kept), readStep)
			if in.limit > 0 {
				more = int(min(int64(more), in.limit-int64(len(kept))))
			}
			if more < readStep {
				in.err = fault.MaxMemory("the search for blocks", 2*int64(len(kept)+readStep))
				break
			}
			if len(kept)+more > cap(kept) {
				in.buffer = append(make([]byte, 0, len(kept)+more), kept...)
			}
		}
		var read int
		read, in.err = in.source.Read(in.buffer[len(in.buffer):cap(in.buffer)])
		in.buffer = in.buffer[:len(in.buffer)+read]
		in.err = cmp.Or(piece.Stopped(in.stop), in.err)
	}
	return in.buffer[min(position-in.start, int64(len(in.buffer))):]
}
