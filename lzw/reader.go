package lzw

import (
	"io"

	"github.com/plzw/plzw/lzw/internal/container/stream"
)

// Reader decompresses a stream, or several joined ones. It hands out no byte
// before a checksum over it has passed, but only io.EOF says that nothing is
// missing at the end. Before an error it hands out all but at most 256 KiB of
// what precedes the cut or damage.
//
// It reads the underlying reader only during its own calls, and never past
// the end of the last stream that it was asked for. Its first error sticks
// until Reset. It is not safe for concurrent use.
type Reader struct{ stream stream.Reader }

// NewReader reads a stream's header from r and returns a Reader for it. As
// with compress/gzip, the error is io.EOF if r is empty.
func NewReader(r io.Reader) (*Reader, error) { return ReaderConfig{}.NewReader(r) }

// NewReader is like the function [NewReader], with these settings.
func (c ReaderConfig) NewReader(r io.Reader) (*Reader, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	z := &Reader{stream.Reader{ReaderConfig: c.forStream()}}
	z.stream.OnNote = c.onNote()
	if err := z.Reset(r); err != nil {
		return nil, err
	}
	return z, nil
}

// Reset starts again on r, with the same configuration and with Multistream on.
// It keeps the Reader's memory, until 16 streams in a row have needed only a
// small share of it. The zero Reader is ready for Reset.
//
// With nil, it only lets go of the underlying reader, and reads fail until the next Reset.
func (z *Reader) Reset(r io.Reader) error { return z.stream.Reset(r) }

// Multistream sets whether the Reader goes on through joined streams and zero
// padding. By default it does, and any other trailing bytes are an [ErrHeader].
//
// Turned off before the first Read, it makes the Reader return io.EOF at the
// end of the current stream, with the underlying reader just after it, whatever
// its type. Reset, with the same reader, then skips any zero padding and starts on the
// next stream, or returns io.EOF. All the streams in one parity layer count as one.
func (z *Reader) Multistream(ok bool) { z.stream.SingleStream = !ok }

// Read fills p with original bytes.
//
// As in compress/gzip, the bytes that were written just before Close come
// together with io.EOF. To learn that no other stream follows them, Read waits
// for the underlying reader, unless Multistream is off. Flushed bytes never wait.
func (z *Reader) Read(p []byte) (int, error) { return z.stream.Read(p) }

// WriteTo writes all the remaining original bytes to w, without a copy. If the Reader fails
// and w is a [Writer], the error sticks in w too.
//
// With threads, a block is written as soon as it is decoded, even while an underlying reader
// that cannot seek makes WriteTo wait. So w may be called beside that, on another goroutine.
func (z *Reader) WriteTo(w io.Writer) (int64, error) { return z.stream.WriteTo(w) }

// Close waits for any blocks being decoded, and returns the error that the
// Reader has met, if any. It does not close the underlying reader, nor check
// the part of the stream that was not read.
func (z *Reader) Close() error { return z.stream.Close() }
