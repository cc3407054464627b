package stream

import (
	"io"
	"time"

	"github.com/plzw/plzw/lzw"
)

// A pausingReader reads ahead by up to chunksAhead chunks, so that it finds none
// ready only when the input really has nothing more.
const chunksAhead = 8

// compressWithFlushes takes all of src into the stream, and flushes whenever data
// has waited for timeout and src has no more ready. So an input that keeps up
// with the threads is not slowed by flushes.
func compressWithFlushes(encoder *lzw.Writer, src io.Reader, timeout time.Duration) error {
	chunks, stop := make(chan chunk, chunksAhead), make(chan struct{})
	defer close(stop)
	go readAhead(src, chunks, stop)
	for r := (&pausingReader{chunks: chunks, timeout: timeout}); ; r.deadline = nil {
		if _, err := encoder.ReadFrom(r); err != nil || r.current.err != nil {
			return err
		}
		if err := encoder.Flush(); err != nil {
			return err
		}
	}
}

// chunk is the outcome of one Read.
type chunk struct {
	data []byte
	err  error
}

// readAhead sends what it reads from src, up to the first error.
func readAhead(src io.Reader, chunks chan<- chunk, stop <-chan struct{}) {
	// Besides those in the channel, one buffer is being filled and one emptied.
	buffers := make([][bufferSize]byte, chunksAhead+2)
	for i := 0; ; i = (i + 1) % len(buffers) {
		n, err := src.Read(buffers[i][:])
		select {
		case chunks <- chunk{buffers[i][:n], err}:
		case <-stop:
			return
		}
		if err != nil {
			return
		}
	}
}

// pausingReader returns io.EOF when it is time to flush, as well as at the end.
type pausingReader struct {
	chunks   <-chan chunk
	current  chunk
	timeout  time.Duration
	deadline <-chan time.Time // of the oldest unflushed byte; nil if there is none
}

func (r *pausingReader) Read(p []byte) (int, error) {
	for len(r.current.data) == 0 {
		if r.current.err != nil {
			return 0, r.current.err
		}
		deadline := r.deadline
		if len(r.chunks) > 0 {
			deadline = nil
		}
		select {
		case r.current = <-r.chunks:
		case <-deadline:
			return 0, io.EOF
		}
	}
	if r.deadline == nil {
		r.deadline = time.After(r.timeout)
	}
	n := copy(p, r.current.data)
	r.current.data = r.current.data[n:]
	return n, nil
}
