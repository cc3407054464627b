package lzw

import (
	"io"

	"github.com/plzw/plzw/lzw/internal/fault"
	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/guard"
	"github.com/plzw/plzw/lzw/internal/piece"
)

// Reader decompresses a stream, or several joined ones. It hands out no byte
// before a checksum over it has passed, but only io.EOF says that nothing is
// missing at the end. Before an error it hands out all but at most 256 KiB of
// what precedes the cut or damage.
//
// It reads the underlying reader only during its own calls, and never past
// the end of the last stream that it was asked for. Its first error sticks
// until Reset. It is not safe for concurrent use.
type Reader struct {
	config       ReaderConfig
	frames       frame.Reader
	jobs         pipeline[decodeJob, blockDecoder, *decodeJob]
	usage        usage
	singleStream bool
	seekable     bool

	open     *decodeJob   // the block whose parts are being read, if it is not submitted
	waiting  *frame.Part  // read, and not yet added to a block
	sequel   frame.Sequel // of the last part added
	between  bool         // the last record read ended a stream
	fetched  int64        // original bytes of the parts read so far
	fetchErr error        // comes out after those parts

	ready    []byte
	readyErr error // comes out after ready
	err      error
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

// Reset starts again on r, with the same configuration and with Multistream on.
// It keeps the Reader's memory, until 16 streams in a row have needed only a
// small share of it. The zero Reader is ready for Reset.
func (z *Reader) Reset(r io.Reader) error {
	z.jobs.discard()
	if z.usage.shouldShrink(z.fetched, z.frames.BlockLimit()) {
		z.jobs.shrink()
	}
	z.singleStream, z.open, z.waiting, z.sequel, z.between = false, nil, nil, frame.Pause, false
	z.fetched, z.fetchErr, z.ready, z.readyErr = 0, nil, nil, nil
	z.frames.Reset(r)
	if z.err = z.frames.Begin(); z.err == nil {
		z.jobs.setThreads(z.threads())
		z.seekable = z.jobs.threads > 1 && z.frames.Seekable()
	}
	return z.err
}

func (z *Reader) threads() int { return readerNeed(z.frames.BlockLimit()).threads(z.config.Threads) }

// Multistream sets whether the Reader goes on through joined streams and zero
// padding. By default it does, and any other trailing bytes are an [ErrHeader].
//
// Turned off before the first Read, it makes the Reader return io.EOF at the
// end of the current stream, with the underlying reader just after it, whatever
// its type. Reset then starts on the next stream.
func (z *Reader) Multistream(ok bool) { z.singleStream = !ok }

// Read fills p with original bytes.
//
// As in compress/gzip, the bytes that were written just before Close come
// together with io.EOF. To learn that no other stream follows them, Read waits
// for the underlying reader, unless Multistream is off. Flushed bytes never wait.
func (z *Reader) Read(p []byte) (int, error) {
	if len(p) == 0 || !z.advance() {
		return 0, z.err
	}
	n := copy(p, z.ready)
	if z.ready = z.ready[n:]; len(z.ready) == 0 && z.atEnd() {
		z.fail(io.EOF)
	}
	return n, z.err
}

// atEnd reports whether the input has ended well, after all that was handed out.
func (z *Reader) atEnd() bool {
	if z.readyErr != nil || !z.jobs.empty() || z.open.hasWork() {
		return false
	}
	// This stops after the next stream's header, if there is one.
	for z.fetchErr == nil && z.sequel == frame.End {
		z.fetchErr = z.fetch()
	}
	return z.fetchErr == io.EOF //nolint:errorlint // Only io.EOF itself is a clean end.
}

// WriteTo writes all the remaining original bytes to w, without a copy.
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
	for len(z.ready) == 0 && z.err == nil {
		switch {
		case z.readyErr != nil:
			z.fail(z.readyErr)
		case z.shouldFetch():
			z.fetchErr = z.fetch()
		case !z.jobs.empty():
			j := z.jobs.collect()
			z.ready, z.readyErr = j.take(), j.err
		case z.open.hasWork():
			z.decodeHere()
		default:
			z.fail(z.fetchErr)
		}
	}
	return z.err == nil
}

// decodeHere makes about one piece's worth of the open block ready, on the
// caller's goroutine. So it is handed out while it is in the cache, and before
// the rest of its block need have come.
func (z *Reader) decodeHere() {
	j := z.open
	if missing := j.missing(); missing > 0 {
		if j.payloads, z.readyErr = z.frames.ReadPayloads(j.payloads, missing); z.readyErr != nil {
			return
		}
	}
	j.decodeUpTo(z.jobs.coder(), len(j.text)+piece.MaxSize)
	z.ready, z.readyErr = j.take(), j.err
}

func (z *Reader) fail(err error) {
	z.err, z.ready, z.open = err, nil, nil
	z.jobs.discard()
}
