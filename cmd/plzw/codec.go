package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/plzw/plzw/cmd/plzw/internal/format"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

// bufferSize makes a small file one system call. Whole blocks bypass the buffers.
const bufferSize = 64 << 10

type encoder interface {
	io.WriteCloser
	Reset(io.Writer)
}

type decoder interface {
	io.ReadCloser
	Reset(io.Reader) error
}

// codec holds the library's writers and readers, which are made when first
// needed and reused from file to file.
type codec struct {
	*options.Options
	threads int

	encoder  encoder
	sink     *bufio.Writer
	decoders map[format.Format]decoder
	source   source
}

func (c *codec) compress(out io.Writer, in io.Reader) (err error) {
	if c.encoder == nil {
		c.sink = bufio.NewWriterSize(out, bufferSize)
		if c.UnixZ {
			c.encoder, err = unixz.WriterConfig{Bits: c.Bits}.NewWriter(c.sink)
		} else {
			c.encoder, err = c.WriterConfig(c.threads).NewWriterLevel(c.sink, c.Level)
		}
		if err != nil {
			c.encoder = nil
			return err
		}
	}
	c.sink.Reset(out)
	c.encoder.Reset(c.sink)
	if _, err := io.Copy(c.encoder, in); err != nil {
		return err // Close would make what was read so far look like a whole file
	}
	if err := c.encoder.Close(); err != nil {
		return err
	}
	return c.sink.Flush()
}

// source is the buffered input of a decoder.
type source struct {
	*bufio.Reader
	in *input
}

// Seek only tells the position, and only of a file. From that the library
// learns that it may read ahead, and decode joined streams side by side.
func (s source) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent || !s.in.isRegular() {
		return 0, errors.ErrUnsupported
	}
	return s.in.count - int64(s.Buffered()), nil
}

// detect makes in the source of the next decoding, and tells its format.
func (c *codec) detect(in *input) (format.Format, error) {
	if c.decoders == nil {
		c.source.Reader = bufio.NewReaderSize(in, bufferSize)
		c.decoders = make(map[format.Format]decoder)
	}
	c.source.in = in
	c.source.Reset(in)
	return format.Detect(c.source.Reader)
}

// decode calls use with a reader of the source's original data.
func (c *codec) decode(found format.Format, maxOutput int64, use func(io.Reader) error) (err error) {
	reader := c.decoders[found]
	switch {
	case reader != nil:
		err = reader.Reset(c.source)
	case found == format.UnixZ:
		reader, err = unixz.ReaderConfig{MaxOutput: maxOutput}.NewReader(c.source)
	default:
		reader, err = lzw.ReaderConfig{MaxOutput: maxOutput, Threads: c.threads}.NewReader(c.source)
	}
	if err != nil && found == format.Plzw {
		return adviseRecovery(err)
	} else if err != nil {
		return err
	}
	c.decoders[found] = reader
	err = use(reader)
	_ = reader.Close() // it has no error that reading did not return
	return advise(err)
}

func (c *codec) decompress(out io.Writer, found format.Format) error {
	return c.decode(found, c.MaxOutput, func(original io.Reader) error {
		_, err := io.Copy(out, original)
		return err
	})
}

// advise adds what the user can do about an error that came after a good header.
func advise(err error) error {
	if !errors.Is(err, lzw.ErrHeader) {
		return adviseRecovery(err)
	}
	// The first header was good, so the sentinel's own words would mislead.
	cause := strings.TrimPrefix(err.Error(), lzw.ErrHeader.Error()+": ")
	return errors.New(cause + "; to get the data before that anyway, use plzw -dc or plzw -d --recover")
}

// adviseRecovery names --recover if err may come from damage, a header's included.
func adviseRecovery(err error) error {
	if isDamage(err) || errors.Is(err, lzw.ErrHeader) {
		return fmt.Errorf("%w; plzw -d --recover restores what is left", err)
	}
	return err
}

func isDamage(err error) bool {
	return errors.Is(err, lzw.ErrChecksum) || errors.Is(err, lzw.ErrCorrupt) || errors.Is(err, io.ErrUnexpectedEOF)
}
