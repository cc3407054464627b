package stream

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

type decoder interface {
	io.ReadCloser
	Reset(io.Reader) error
}

// Restore writes the original data of the open source to dst, or the part of it
// that --range asks for.
func (c *Converter) Restore(dst io.Writer) (Damage, error) {
	switch {
	case c.opts.Range != nil:
		return c.extract(dst, *c.opts.Range)
	case c.format == Foreign:
		return Damage{}, c.copyAtMost(dst, c.source, math.MaxInt64)
	}
	return Damage{}, c.decode(c.opts.MaxOutput, func(original io.Reader) error {
		_, err := io.Copy(dst, original)
		return err
	})
}

// decode calls use with a reader of the source's original data.
func (c *Converter) decode(maxOutput int64, use func(io.Reader) error) error {
	if c.format == Foreign {
		return use(c.source)
	}
	header := c.peekUnixZHeader()
	original, err := c.startDecoder(maxOutput)
	if err != nil && (c.format == Plzw || header.hasReservedFlags()) {
		return suggestRecovery(err)
	} else if err != nil {
		return err
	}
	err = use(original)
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
		original, err = lzw.ReaderConfig{MaxOutput: maxOutput, Threads: c.threads}.NewReader(c.source)
	}
	if err != nil {
		return nil, err
	}
	if c.decoders == nil {
		c.decoders = make(map[Format]decoder)
	}
	c.decoders[c.format] = original
	return original, nil
}

// extract writes one part of the original data. From a plzw file with random
// access it decodes only that part's blocks. Anything else is decoded from its
// start.
func (c *Converter) extract(dst io.Writer, part options.Range) (damage Damage, err error) {
	section := c.source.raw.Section()
	if section == nil || c.format != Plzw {
		return damage, c.decode(0, func(original io.Reader) error {
			if size, err := io.CopyN(io.Discard, original, part.Offset); errors.Is(err, io.EOF) {
				return beyondEnd(part.Offset, size)
			} else if err != nil {
				return err
			}
			return c.copyAtMost(dst, original, part.Length)
		})
	}
	original, err := lzw.NewReaderAt(section, section.Size())
	damage.BrokenIndex = isDamage(err)
	if damage.BrokenIndex {
		original, err = lzw.ReaderConfig{}.ScanReaderAt(section, section.Size())
	}
	if err != nil {
		return damage, suggestRecovery(err)
	}
	// After a scan, reading at the end is an error if more may have followed.
	if _, err := original.ReadAt(nil, original.Size()); part.Offset > original.Size() && errors.Is(err, io.EOF) {
		return damage, beyondEnd(part.Offset, original.Size())
	}
	rest := io.NewSectionReader(original, part.Offset, math.MaxInt64-part.Offset)
	return damage, adviseAfterHeader(c.copyAtMost(dst, rest, part.Length))
}

// copyAtMost copies up to length bytes, and fails if that exceeds --max-output.
func (c *Converter) copyAtMost(dst io.Writer, src io.Reader, length int64) error {
	allowed := length
	if c.opts.MaxOutput > 0 {
		allowed = min(allowed, c.opts.MaxOutput)
	}
	if _, err := io.Copy(dst, io.LimitReader(src, allowed)); err != nil || allowed == length {
		return err
	}
	more, err := io.Copy(io.Discard, io.LimitReader(src, 1))
	if more > 0 {
		return fmt.Errorf("%w: more than the maximum output of %d bytes", lzw.ErrMaxOutput, c.opts.MaxOutput)
	}
	return err
}

func beyondEnd(offset, size int64) error {
	return fmt.Errorf("the range starts at %d, but the data has only %d bytes", offset, size)
}
