package lzw

import (
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/container/stream"
)

// Writer compresses what is written to it into one stream. The output depends
// only on the data, the settings and the places where Flush and EndBlock were called.
//
// Its first error sticks until Reset. It is not safe for concurrent use.
type Writer struct {
	sticky //nolint:unused // Our readers look for it.
	stream stream.Writer
}

// The alias keeps the embedded field out of the API.
type sticky = fault.Sticky //nolint:unused // See above.

// NewWriter returns a Writer at the default level. The caller must Close it.
func NewWriter(w io.Writer) *Writer {
	z := new(Writer)
	z.Reset(w)
	return z
}

// NewWriterLevel is like [NewWriter] at the given level: DefaultCompression,
// NoCompression, or BestSpeed to BestCompression.
func NewWriterLevel(w io.Writer, level int) (*Writer, error) {
	return WriterConfig{}.NewWriterLevel(w, level)
}

// NewWriter returns a Writer with these settings at the default level.
func (c WriterConfig) NewWriter(w io.Writer) (*Writer, error) {
	return c.NewWriterLevel(w, DefaultCompression)
}

// NewWriterLevel returns a Writer with these settings at the given level. With
// a Method set, the level still chooses the effort and the block size.
func (c WriterConfig) NewWriterLevel(w io.Writer, level int) (*Writer, error) {
	p, err := c.plan(level)
	if err != nil {
		return nil, err
	}
	z := new(Writer)
	z.stream.Configure(p, c.Threads)
	z.Reset(w)
	return z, nil
}

// Reset drops any unfinished stream and starts a new one on w, with the same
// settings. It keeps the Writer's memory, until 16 streams in a row have needed
// only a small share of it. The zero Writer is ready for Reset.
func (z *Writer) Reset(w io.Writer) {
	if z.stream.BlockSize() == 0 {
		z.stream.Configure(WriterConfig{}.fill(DefaultCompression), 1)
	}
	z.stream.Reset(w)
}

// BlockSize returns how many original bytes a block holds: [WriterConfig.BlockSize], or else what the level chose.
func (z *Writer) BlockSize() int { return z.stream.BlockSize() }

// Write takes p into the stream. The compressed bytes may not reach the
// underlying writer before Flush or Close: with threads, a block that is finished
// after Write has returned waits for a later call.
func (z *Writer) Write(p []byte) (int, error) { return z.stream.Write(p) }

// ReadFrom takes all of r into the stream, reading straight into its blocks.
// An error from r sticks too, so that Close cannot seal a part as the whole.
//
// With threads, a block is written as soon as it is compressed, even while r makes
// ReadFrom wait. So the underlying writer may be called beside r, on another goroutine.
func (z *Writer) ReadFrom(r io.Reader) (int64, error) { return z.stream.ReadFrom(r) }

// Flush writes everything out, so that a reader can restore all the data so
// far. The dictionary is kept, so a flush costs only a few bytes, and time in
// step with the data since the last one.
func (z *Writer) Flush() error { return z.stream.Flush() }

// EndBlock makes the next byte begin a block, with an empty dictionary. A [ReaderAt] then
// reaches what follows without decoding what came before. An empty block is left as it is.
// EndBlock writes nothing and waits for no thread, so it is no Flush.
func (z *Writer) EndBlock() error { return z.stream.EndBlock() }

// Close writes the rest of the stream and its end. It does not close the
// underlying writer.
func (z *Writer) Close() error { return z.stream.Close() }
