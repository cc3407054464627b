package stream

import (
	"fmt"
	"io"

	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

type decoder interface {
	io.WriterTo
	io.Closer
	Reset(io.Reader) error
}

// Restore writes the original data of the open source to dst, or the part of it
// that --range asks for.
func (c *Converter) Restore(dst io.Writer) (Damage, error) {
	switch {
	case c.opts.Range != nil:
		return c.extract(dst, *c.opts.Range)
	case c.format == Foreign:
		dst = c.limitOutput(dst)
	}
	return Damage{}, c.decode(dst, c.opts.MaxOutput)
}

// decode writes the source's original data to dst. It uses WriteTo, which passes
// on finished blocks even while the source makes it wait.
func (c *Converter) decode(dst io.Writer, maxOutput int64) error {
	if c.format == Foreign {
		_, err := c.source.WriteTo(dst)
		return err
	}
	header := c.peekUnixZHeader()
	original, err := c.startDecoder(maxOutput)
	if err != nil && (c.format == Plzw || header.hasReservedFlags()) {
		return suggestRecovery(err)
	} else if err != nil {
		return beyondRecovery(err)
	}
	_, err = original.WriteTo(dst)
	_ = original.Close() // it only repeats an error of reading
	return adviseAfterHeader(err)
}

// startDecoder reads the source's header.
func (c *Converter) startDecoder(maxOutput int64) (original decoder, err error) {
	if reused := c.decoders[c.format]; reused != nil {
		return reused, reused.Reset(c.source)
	}
	if c.format == UnixZ {
		config := unixz.ReaderConfig{MaxOutput: maxOutput, IgnoreReservedFlags: c.opts.Recover}
		original, err = config.NewReader(c.source)
	} else {
		original, err = c.opts.ReaderConfig(c.threads, maxOutput).NewReader(c.source)
	}
	if err != nil {
		return nil, err
	}
	c.decoders[c.format] = original
	return original, nil
}

// limitOutput applies --max-output where the library cannot.
func (c *Converter) limitOutput(dst io.Writer) io.Writer {
	if c.opts.MaxOutput == 0 {
		return dst
	}
	return &limitedWriter{dst: dst, limit: c.opts.MaxOutput}
}

type limitedWriter struct {
	dst            io.Writer
	limit, written int64
}

func (w *limitedWriter) Write(p []byte) (int, error) {
	n, err := w.dst.Write(p[:min(int64(len(p)), w.limit-w.written)])
	w.written += int64(n)
	if err == nil && n < len(p) {
		err = fmt.Errorf("%w: more than the maximum output of %d bytes", lzw.ErrMaxOutput, w.limit)
	}
	return n, err
}
