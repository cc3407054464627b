package lzw

import (
	"io"

	"github.com/plzw/plzw/lzw/internal/block"
	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/guard"
	"github.com/plzw/plzw/lzw/internal/memory"
)

// Reader decompresses a stream, or several joined ones. It hands out no byte
// before its block's checksum has passed, but only io.EOF says that nothing is
// missing at the end.
//
// It reads the underlying reader only during its own calls, and never past
// the end of the last stream that it was asked for. Its first error sticks
// until Reset. It is not safe for concurrent use.
type Reader struct {
	config       ReaderConfig
	frames       frame.Reader
	jobs         pipeline[block.Decoder, *decodeJob]
	singleStream bool
	seekable     bool
	between      bool  // the last record read ended a stream
	paused       bool  // the next record may not have been written yet
	fetched      int64 // original bytes of the blocks read so far
	fetchErr     error // comes out after those blocks
	ready        []byte
	err          error
}

// NewReader reads a stream's header from r and returns a Reader for it. As
// with compress/gzip, the error is io.EOF if r is empty.
func NewReader(r io.Reader) (*Reader, error) { return ReaderConfig{}.NewReader(r) }

// NewReader is like the function [NewReader], with these settings.
func (c ReaderConfig) NewReader(r io.Reader) (*Reader, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	z := &Reader{config: c}
	if err := z.Reset(r); err != nil {
		return nil, err
	}
	return z, nil
}

// Reset starts again on r, with the same configuration and memory, and with
// Multistream on. The zero Reader is ready for Reset.
func (z *Reader) Reset(r io.Reader) error {
	z.jobs.discard()
	z.jobs.newJob = func() *decodeJob { return new(decodeJob) }
	z.singleStream, z.between, z.paused = false, false, false
	z.fetched, z.fetchErr, z.ready = 0, nil, nil
	z.frames.Reset(r)
	if z.err = z.frames.Begin(); z.err == nil {
		z.jobs.setThreads(z.threads())
		z.seekable = z.jobs.threads > 1 && z.frames.Seekable()
	}
	return z.err
}

func (z *Reader) threads() int {
	return threadCount(z.config.Threads, decoderMemory(z.frames.BlockLimit()))
}

// Multistream sets whether the Reader goes on through joined streams and zero
// padding. By default it does, and any other trailing bytes are an [ErrHeader].
//
// Turned off before the first Read, it makes the Reader return io.EOF at the
// end of the current stream, with the underlying reader just after it, whatever
// its type. Reset then starts on the next stream.
func (z *Reader) Multistream(ok bool) { z.singleStream = !ok }

// Read fills p with original bytes.
func (z *Reader) Read(p []byte) (int, error) {
	if len(p) == 0 || !z.advance() {
		return 0, z.err
	}
	n := copy(p, z.ready)
	z.ready = z.ready[n:]
	return n, nil
}

// WriteTo writes all the remaining original bytes to w, a block at a time.
func (z *Reader) WriteTo(w io.Writer) (int64, error) {
	var written int64
	for z.advance() {
		n, err := guard.Write(w, z.ready)
		written += int64(n)
		if z.ready = nil; err != nil {
			z.fail(err)
			return written, err
		}
	}
	if z.err == io.EOF { //nolint:errorlint // Only io.EOF itself is a clean end.
		return written, nil
	}
	return written, z.err
}

// Close waits for any blocks being decoded, and returns the error that the
// Reader has met, if any. It does not close the underlying reader, nor check
// the part of the stream that was not read.
func (z *Reader) Close() error {
	if z.err == nil {
		z.fail(fault.ErrClosed)
	}
	if z.err == io.EOF || z.err == fault.ErrClosed { //nolint:errorlint // Both are set here, unwrapped.
		return nil
	}
	return z.err
}

// advance makes original bytes ready, or else sets z.err.
func (z *Reader) advance() bool {
	if len(z.ready) > 0 || z.err != nil {
		return z.err == nil
	}
	// Reading ahead past a pause could block while flushed data waits here.
	for z.fetchErr == nil && (z.jobs.empty() || !z.jobs.full() && !z.paused) {
		z.fetchErr = z.fetch()
	}
	if z.jobs.empty() {
		z.fail(z.fetchErr)
	} else if j := z.jobs.collect(); j.err != nil {
		z.fail(j.err)
	} else {
		z.ready = j.data
	}
	return z.err == nil
}

// fetch reads the next record, and submits it if it is a block.
func (z *Reader) fetch() error {
	if z.between {
		return z.beginNextStream()
	}
	header, err := z.frames.Next()
	if err == io.EOF { //nolint:errorlint // Next returns io.EOF itself.
		z.between = true
		return nil
	} else if err != nil {
		return err
	}
	if err := z.config.checkOutput(z.fetched, int64(header.Size)); err != nil {
		return err
	}
	j := z.jobs.prepare()
	header.Offset = z.fetched // An error gives the offset over all joined streams.
	// Room for any payload spares the later blocks a larger buffer.
	j.header, j.payload = header, memory.Roomy(j.payload, header.Size, max(header.Size/2, header.PayloadSize))[:header.PayloadSize]
	if err := z.frames.ReadPayload(j.payload); err != nil {
		return err
	}
	z.paused = header.Sequel != frame.More && !z.seekable
	z.jobs.submit(z.paused || header.Sequel == frame.End && z.fetched == 0)
	z.fetched += int64(header.Size)
	return nil
}

func (z *Reader) beginNextStream() error {
	if z.singleStream {
		return io.EOF
	}
	z.between = false
	if err := z.frames.BeginNext(); err != nil {
		return err
	}
	// This stream's blocks may be larger than those that the budget allowed for.
	z.jobs.limitThreads(z.threads())
	return nil
}

func (z *Reader) fail(err error) {
	z.err, z.ready = err, nil
	z.jobs.discard()
}
