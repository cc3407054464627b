// Package stream converts one stream of data: it compresses, restores, recovers
// or surveys it. It knows nothing of file names.
package stream

import (
	"bufio"
	"io"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/internal/catalog"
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

	writer  *lzw.Writer
	unixZ   *unixz.Writer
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

// NewConverter returns a Converter that gives each stream that many threads.
func NewConverter(opts *options.Options, threads int) *Converter {
	c := &Converter{opts: opts, threads: threads, checker: newChecker(opts, threads), decoders: map[Format]decoder{}}
	c.checker.Config.Notes = &c.catalog
	return c
}

// Compress writes the compressed form of src to dst. No buffer stands between the library and dst, so a
// finished block is written whatever src is doing. After an error nothing is closed, since that would
// make what was read so far look like a whole file.
func (c *Converter) Compress(dst io.Writer, src Source) error {
	if c.opts.UnixZ {
		return c.compressUnixZ(dst, src)
	} else if c.opts.Parity == 0 {
		return c.compress(dst, src)
	}
	if c.parity == nil {
		c.parity, _ = parity.NewWriter(dst, c.opts.Parity) // The options were checked.
	}
	c.parity.Reset(dst)
	if err := c.compress(c.parity, src); err != nil {
		return err
	}
	return c.parity.Close()
}

func (c *Converter) compressUnixZ(dst io.Writer, src io.Reader) error {
	if c.unixZ == nil {
		c.unixZ, _ = unixz.WriterConfig{Bits: c.opts.Bits}.NewWriter(dst) // The options were checked.
	}
	c.unixZ.Reset(dst)
	if _, err := io.Copy(c.unixZ, src); err != nil {
		return err
	}
	return c.unixZ.Close()
}

// compress writes one stream, and then its catalog if it has one.
func (c *Converter) compress(dst io.Writer, src Source) (err error) {
	input := io.Reader(src)
	if c.writer == nil || c.opts.BaseName != "" {
		if input, err = c.makeWriter(src); err != nil {
			return err
		}
	}
	c.writer.Reset(dst)
	builder := catalog.NewBuilder(c.writer, c.opts.WriterConfig(c.threads))
	if !c.opts.NoCatalog {
		input = io.TeeReader(input, &collectingBuilder{Builder: builder})
	}
	// An input that allows random access never makes a read wait.
	if c.opts.FlushTimeout > 0 && src.Section() == nil {
		err = compressWithFlushes(c.writer, c.sniff(input), c.opts.FlushTimeout)
	} else {
		_, err = c.writer.ReadFrom(c.sniff(input))
	}
	if err == nil {
		err = c.writer.Close()
	}
	if err != nil {
		return err
	}
	return builder.Finish(dst)
}

// makeWriter peeks at the input, which decides the form of any base. It returns a reader of all of it.
func (c *Converter) makeWriter(input io.Reader) (io.Reader, error) {
	peeked := bufio.NewReader(input)
	config, err := c.opts.PatchConfig(c.threads, peeked)
	if err == nil {
		c.writer, err = config.NewWriterLevel(nil, c.opts.Level)
	}
	return peeked, err
}
