package phasein

import (
	"bufio"
	"errors"
	"io"
)

// streamBuffer is how many bytes a stream gathers for each write or read.
const streamBuffer = 4096

var errClosed = errors.New("phasein: write after Close")

// StreamWriter writes codes to an [io.Writer], through a buffer. The bytes are
// those that a [Writer] gives. After an I/O error, every call returns that error.
type StreamWriter struct {
	dst     io.Writer
	pending Writer
	err     error
}

// NewStreamWriter returns a StreamWriter to w. Its output is complete only after Close.
func NewStreamWriter(w io.Writer) *StreamWriter { return &StreamWriter{dst: w} }

// Write adds codes. If one is not valid, it adds none and returns [ErrRange].
func (s *StreamWriter) Write(codes ...Code) error {
	if s.err != nil {
		return s.err
	}
	if err := s.pending.Write(codes...); err != nil {
		return err
	}
	if whole := int(s.pending.offset / 8); whole >= streamBuffer {
		s.send(whole)
	}
	return s.err
}

// Close fills the last byte with zero bits, and writes all that is buffered. It
// does not close the underlying writer. A second call returns what the first did.
func (s *StreamWriter) Close() error {
	if s.err == nil {
		s.send(len(s.pending.buffer))
		if s.err == nil {
			s.err = errClosed
		}
	}
	if errors.Is(s.err, errClosed) {
		return nil
	}
	return s.err
}

// send writes the buffer's first size bytes, and keeps the partial byte after them.
func (s *StreamWriter) send(size int) {
	buffer := s.pending.buffer
	n, err := s.dst.Write(buffer[:size])
	s.err = err
	if err == nil && n != size {
		s.err = io.ErrShortWrite
	}
	s.pending = Writer{append(buffer[:0], buffer[size:]...), s.pending.offset % 8}
}

// StreamReader reads codes from an [io.Reader]. It reads ahead into a buffer, but
// waits for input only while a code is incomplete.
//
// Padding cannot be told from codes, so the caller must know how many to read. A
// code that runs past the input's end gives [io.ErrUnexpectedEOF]. After any
// error the StreamReader has not moved.
type StreamReader struct {
	src    *bufio.Reader
	window Reader // over the bytes that src has buffered
}

// NewStreamReader returns a StreamReader of r.
func NewStreamReader(r io.Reader) *StreamReader {
	return &StreamReader{src: bufio.NewReaderSize(r, streamBuffer)}
}

// Read is [Reader.Read].
func (s *StreamReader) Read(kind Kind, n uint32) (uint32, error) {
	for {
		v, err := s.window.Read(kind, n)
		if !errors.Is(err, io.ErrUnexpectedEOF) {
			return v, err
		}
		if err := s.extend(); err != nil {
			return 0, err
		}
	}
}

// ReadTiered is [Reader.ReadTiered].
func (s *StreamReader) ReadTiered(t *Tiered, sizes []uint32) (tier int, v uint32, err error) {
	for {
		tier, v, err = s.window.ReadTiered(t, sizes)
		if !errors.Is(err, io.ErrUnexpectedEOF) {
			return tier, v, err
		}
		if err := s.extend(); err != nil {
			return 0, 0, err
		}
	}
}

// extend drops the window's used bytes, and waits for at least one more.
func (s *StreamReader) extend() error {
	used, _ := s.src.Discard(int(s.window.offset / 8)) // They are buffered, so this cannot fail.
	_, err := s.src.Peek(len(s.window.buffer) - used + 1)
	buffered, _ := s.src.Peek(s.src.Buffered())
	s.window = Reader{buffered, s.window.offset % 8}
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
