package main

import (
	"errors"
	"fmt"

	"github.com/plzw/plzw/cmd/plzw/internal/format"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw"
)

// recover writes what is left of a damaged file. Losses fail the job, but are
// no error, so that the output is kept.
func (c *codec) recover(j *job, out *output, found format.Format) error {
	losses, err := c.salvage(out, found)
	for _, loss := range losses {
		j.failed = true
		if loss.Length == lzw.UnknownLength {
			j.say(options.Quiet, fmt.Sprintf("lost an unknown number of bytes at offset %d", loss.Offset))
		} else {
			j.say(options.Quiet, fmt.Sprintf("lost %d bytes at offset %d, filled with zeros", loss.Length, loss.Offset))
		}
	}
	return err
}

func (c *codec) salvage(out *output, found format.Format) ([]lzw.Loss, error) {
	if found == format.UnixZ {
		// It has no blocks, so all that follows the damage is lost.
		err := c.decompress(out, found)
		if isDamage(err) {
			return []lzw.Loss{{Offset: out.count, Length: lzw.UnknownLength}}, nil
		}
		return nil, err
	}
	// A foreign start may be a lost header, so that is judged only afterwards.
	var refusal error
	if found == format.Foreign {
		refusal = format.Refusal(c.source.Reader)
	}
	losses, err := lzw.ReaderConfig{MaxOutput: c.MaxOutput}.Recover(out, c.source)
	if refusal != nil && errors.Is(err, lzw.ErrHeader) {
		return nil, refusal
	}
	return losses, err
}
