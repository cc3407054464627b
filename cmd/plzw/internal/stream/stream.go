// Package stream converts one stream of data: it compresses, restores, recovers
// or surveys it. It knows nothing of file names.
package stream

import (
	"bufio"
	"io"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw/unixz"
)

// bufferSize lets a small file pass in one system call. Whole blocks are larger,
// and bypass the buffers.
const bufferSize = 64 << 10

// Converter converts streams one after another. It makes the library's writers
// and readers when it first needs them, and reuses their memory.
type Converter struct {
	opts    *options.Options
	threads int

	encoder encoder
	sink    *bufio.Writer

	decoders map[Format]decoder
	source   bufferedSource
	format   Format // of the source
}

type encoder interface {
	io.WriteCloser
	Reset(io.Writer)
}

// NewConverter returns a Converter that gives each stream that many threads.
func NewConverter(opts *options.Options, threads int) *Converter {
	return &Converter{opts: opts, threads: threads}
}

// Compress writes the compressed form of src to dst.
func (c *Converter) Compress(dst io.Writer, src io.Reader) error {
	if c.encoder == nil {
		c.sink = bufio.NewWriterSize(dst, bufferSize)
		encoder, err := c.newEncoder()
		if err != nil {
			return err
		}
		c.encoder = encoder
	}
	c.sink.Reset(dst)
	c.encoder.Reset(c.sink)
	if _, err := io.Copy(c.encoder, src); err != nil {
		return err // Close would make what was read so far look like a whole file
	}
	if err := c.encoder.Close(); err != nil {
		return err
	}
	return c.sink.Flush()
}

func (c *Converter) newEncoder() (encoder, error) {
	if c.opts.UnixZ {
		return unixz.WriterConfig{Bits: c.opts.Bits}.NewWriter(c.sink)
	}
	return c.opts.WriterConfig(c.threads).NewWriterLevel(c.sink, c.opts.Level)
}
