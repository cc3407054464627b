package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/plzw/plzw/cmd/plzw/internal/format"
	"github.com/plzw/plzw/lzw"
)

// extract writes the part that --range asks for. A plzw file that can be read
// at random, through section, costs only that part's blocks. Anything else is
// decoded from its start.
func (c *codec) extract(out io.Writer, section *io.SectionReader, found format.Format) error {
	offset := c.Range.Offset
	if section == nil || found != format.Plzw {
		return c.decode(found, 0, func(original io.Reader) error {
			if size, err := io.CopyN(io.Discard, original, offset); errors.Is(err, io.EOF) {
				return beyondEnd(offset, size)
			} else if err != nil {
				return err
			}
			return c.copyRange(out, original)
		})
	}
	original, err := lzw.NewReaderAt(section, section.Size())
	if err != nil {
		return adviseRecovery(err)
	}
	if offset > original.Size() {
		return beyondEnd(offset, original.Size())
	}
	return advise(c.copyRange(out, io.NewSectionReader(original, offset, original.Size()-offset)))
}

// copyRange copies the range's length from rest, or all of rest if that is less.
func (c *codec) copyRange(out io.Writer, rest io.Reader) error {
	allowed := c.Range.Length
	if c.MaxOutput > 0 {
		allowed = min(allowed, c.MaxOutput)
	}
	if _, err := io.Copy(out, io.LimitReader(rest, allowed)); err != nil || allowed == c.Range.Length {
		return err
	}
	more, err := io.Copy(io.Discard, io.LimitReader(rest, 1))
	if more > 0 {
		return fmt.Errorf("%w: more than the maximum output of %d bytes", lzw.ErrMaxOutput, c.MaxOutput)
	}
	return err
}

func beyondEnd(offset, size int64) error {
	return fmt.Errorf("the range starts at %d, but the data has only %d bytes", offset, size)
}
