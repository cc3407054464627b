package stream

import (
	"io"
	"time"

	"github.com/plzw/plzw/lzw"
)

const (
	// chunksAhead lets a busy input be read while the encoder waits for its threads.
	chunksAhead = 8
	// A flush idles the threads, and an input that brings busyBytes in every
	// busyInterval soon fills its block anyway. So such an input is not flushed.
	busyBytes    = 256 << 10
	busyInterval = 10 * time.Millisecond
)

// compressWithFlushes takes all of src into the stream, and flushes whenever data
// has waited for timeout and src has no more ready.
func compressWithFlushes(encoder *lzw.Writer, src io.Reader, timeout time.Duration) error {
	chunks, stop := make(chan chunk, chunksAhead), make(chan struct{})
	defer close(stop)
	go readAhead(src, chunks, stop)
	for r := (&pausingReader{chunks: chunks, timeout: timeout}); ; r.due = (time.Time{}) {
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
	chunks  <-chan chunk
	current chunk
	timeout time.Duration
	due     time.Time // of the next flush; zero if nothing waits for one
	counted int       // bytes toward the next busyBytes
}

func (r *pausingReader) Read(p []byte) (int, error) {
	for len(r.current.data) == 0 {
		if r.current.err != nil {
			return 0, r.current.err
		}
		var flush <-chan time.Time
		if !r.due.IsZero() && len(r.chunks) == 0 {
			flush = time.After(time.Until(r.due))
		}
		select {
		case r.current = <-r.chunks:
		case <-flush:
			return 0, io.EOF
		}
	}
	n := copy(p, r.current.data)
	r.current.data = r.current.data[n:]
	r.schedule(n)
	return n, nil
}

// schedule sets the time of the next flush, now that n more bytes wait for it.
func (r *pausingReader) schedule(n int) {
	if r.due.IsZero() {
		r.due, r.counted = time.Now().Add(r.timeout), 0
	}
	r.counted += n
	if r.counted >= busyBytes {
		r.counted = 0
		if postponed := time.Now().Add(busyInterval); postponed.After(r.due) {
			r.due = postponed
		}
	}
}
