package lzw

import (
	"errors"
	"io"

	"github.com/plzw/plzw/lzw/internal/block"
	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/guard"
)

// UnknownLength is the Length of a [Loss] that the file no longer tells.
const UnknownLength = frame.UnknownLength

// Loss is a part of the original that [Recover] could not restore.
type Loss struct {
	// Offset is where the loss lies in the output.
	Offset int64
	// Length is how many zeros stand in for it. With UnknownLength none do,
	// any amount may be missing, and what follows may have moved.
	Length int64
}

// Recover writes to dst every block of src whose checksum holds, even if the
// header, index or end around it is gone, and returns the losses in order.
// Damage that cost no original bytes is no loss.
//
// Damage is not an error. The error is one of src or dst, or [ErrMaxOutput],
// or [ErrHeader] if src holds no part of a stream or needs a newer version.
func Recover(dst io.Writer, src io.Reader) ([]Loss, error) { return ReaderConfig{}.Recover(dst, src) }

// Recover is like the function [Recover], with these settings. It uses one
// thread, and the zeros count toward MaxOutput.
func (c ReaderConfig) Recover(dst io.Writer, src io.Reader) ([]Loss, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	r := recovery{config: c, to: dst}
	err := frame.Salvage(src, &r)
	return r.losses, err
}

// recovery is the frame.Salvager behind Recover.
type recovery struct {
	config  ReaderConfig
	to      io.Writer
	written int64
	losses  []Loss
	decoder block.Decoder
	job     decodeJob
}

func (r *recovery) Restore(header frame.Block, payload []byte) (bool, error) {
	if err := r.config.checkOutput(r.written, int64(header.Size)); err != nil {
		return false, err
	}
	j := &r.job
	j.header, j.payload = header, block.Resize(j.payload, len(payload))
	copy(j.payload, payload)
	if j.run(&r.decoder); errors.Is(j.err, ErrHeader) {
		return false, j.err // A newer method is no damage.
	} else if j.err != nil {
		return false, nil
	}
	return true, r.write(j.data)
}

func (r *recovery) Lose(length int64) error {
	if length == UnknownLength {
		if loss := (Loss{r.written, UnknownLength}); len(r.losses) == 0 || r.losses[len(r.losses)-1] != loss {
			r.losses = append(r.losses, loss)
		}
		return nil
	}
	if err := r.config.checkOutput(r.written, length); err != nil {
		return err
	}
	if last := len(r.losses) - 1; last >= 0 && r.losses[last].Offset+r.losses[last].Length == r.written {
		r.losses[last].Length += length
	} else {
		r.losses = append(r.losses, Loss{r.written, length})
	}
	zeros := make([]byte, min(length, 256<<10))
	for ; length > 0; length -= int64(len(zeros)) {
		if err := r.write(zeros[:min(length, int64(len(zeros)))]); err != nil {
			return err
		}
	}
	return nil
}

func (r *recovery) write(p []byte) error {
	n, err := guard.Write(r.to, p)
	r.written += int64(n)
	return err
}
