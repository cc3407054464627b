// Package stream converts one stream of data: it compresses, restores, recovers
// or surveys it. It knows nothing of file names.
package stream

import (
	"bufio"
	"io"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
	"github.com/plzw/plzw/lzw/unixz"
)

// bufferSize lets a small file be read in one system call. Whole blocks are
// larger, and bypass the buffer.
const bufferSize = 64 << 10

// Converter converts streams one after another. It makes the library's writers
// and readers when it first needs them, and reuses their memory.
type Converter struct {
	opts    *options.Options
	threads int

	encoder encoder
	sniffer sniffer
	parity  *parity.Writer

	checker parity.Checker
	catalog catalogNotes

	decoders         map[Format]decoder
	source           bufferedSource
	format           Format // of the source
	startsWithParity bool
	refusal          error // why a Foreign source is refused, unless it is a plzw file that has lost its start
	repairedMagic    int   // the position of a wrong byte in a .Z magic number, or -1
}

type encoder interface {
	io.WriteCloser
	Reset(io.Writer)
}

// NewConverter returns a Converter that gives each stream that many threads.
func NewConverter(opts *options.Options, threads int) *Converter {
	c := &Converter{opts: opts, threads: threads, checker: newChecker(opts, threads)}
	c.checker.Config.Notes = &c.catalog
	return c
}

// Compress writes the compressed form of src to dst. No buffer stands between the
// library and dst, so a finished block is written whatever src is doing.
func (c *Converter) Compress(dst io.Writer, src Source) error {
	var peeked *bufio.Reader
	if c.opts.BaseName != "" { // The input decides which form of the base is used.
		peeked = bufio.NewReader(src)
		src, c.encoder = peekedSource{src, peeked}, nil
	}
	if c.encoder == nil {
		encoder, err := c.newEncoder(dst, peeked)
		if err != nil {
			return err
		}
		c.encoder = encoder
	}
	protected, err := c.withParity(dst)
	if err != nil {
		return err
	}
	c.encoder.Reset(protected)
	listed := c.startCatalog(src)
	if err := c.feed(listed); err != nil {
		return err // Close would make what was read so far look like a whole file
	}
	if err := c.encoder.Close(); err != nil {
		return err
	}
	if err := listed.finish(protected); err != nil {
		return err
	}
	return protected.Close()
}

func (c *Converter) feed(src Source) error {
	// An input that allows random access never makes a read wait.
	if writer, ok := c.encoder.(*lzw.Writer); ok && c.opts.FlushTimeout > 0 && src.Section() == nil {
		return compressWithFlushes(writer, c.sniff(src), c.opts.FlushTimeout)
	}
	_, err := io.Copy(c.encoder, c.sniff(src)) // through ReadFrom, which writes blocks while it waits
	return err
}

func (c *Converter) newEncoder(dst io.Writer, input *bufio.Reader) (encoder, error) {
	if c.opts.UnixZ {
		return unixz.WriterConfig{Bits: c.opts.Bits}.NewWriter(dst)
	}
	config, err := c.opts.PatchConfig(c.threads, input)
	if err != nil {
		return nil, err
	}
	return config.NewWriterLevel(dst, c.opts.Level)
}

type peekedSource struct {
	Source
	buffered io.Reader
}

func (s peekedSource) Read(p []byte) (int, error) { return s.buffered.Read(p) }
