package lzw

import (
	"io"
	"slices"

	"github.com/plzw/plzw/lzw/internal/frame"
	"github.com/plzw/plzw/lzw/internal/guard"
)

// UnknownLength is the Length of a [Loss] that the file no longer tells.
const UnknownLength = -1

// Loss is a part of the original that [Recover] could not restore.
type Loss struct {
	// Offset is where the loss lies in the output.
	Offset int64
	// Length is how many zeros stand in for it. With UnknownLength none do,
	// any amount may be missing, and what follows may have moved.
	Length int64
}

// Report tells of all the damage in a file. It is empty if the file is sound.
type Report struct {
	Losses []Loss
	// Repairs are the positions in the file of wrong bytes that were put right.
	Repairs []int64
	// Harmless are the positions in the file at which other damage begins that
	// cost no original bytes, such as a broken index.
	Harmless []int64
}

// Recover writes to dst all of src that a checksum vouches for, even if the
// header, index or end around it is gone, and returns the losses in order. It
// repairs one wrong byte in each header, and one in each 256 KiB of a block,
// except in what was written in format version 1 or after a flush. Damage that
// cost no original bytes is no loss; [ReaderConfig.RecoverReport] tells of it.
//
// Damage is not an error. The error is one of src or dst, or [ErrMaxOutput],
// or [ErrHeader] if src holds no part of a stream or needs a newer version.
func Recover(dst io.Writer, src io.Reader) ([]Loss, error) { return ReaderConfig{}.Recover(dst, src) }

// Recover is like the function [Recover], with these settings. It uses one
// thread, and the zeros count toward MaxOutput.
func (c ReaderConfig) Recover(dst io.Writer, src io.Reader) ([]Loss, error) {
	report, err := c.RecoverReport(dst, src)
	return report.Losses, err
}

// RecoverReport is like [ReaderConfig.Recover], and also reports the damage that
// cost nothing, which may be the first sign of a failing medium.
func (c ReaderConfig) RecoverReport(dst io.Writer, src io.Reader) (Report, error) {
	if err := c.check(); err != nil {
		return Report{}, err
	}
	r := recovery{config: c, to: dst}
	err := frame.Salvage(src, &r)
	return r.Report, err
}

// recovery is the frame.Salvager behind Recover.
type recovery struct {
	Report
	config  ReaderConfig
	to      io.Writer
	written int64
	mender  mender
}

func (r *recovery) Try(b *frame.Block, framed []byte, _ bool) (int, error) {
	pieces, size := b.Pieces, int64(0)
	var limitErr error
	for i := range pieces {
		size += int64(pieces[i].Size)
		if limitErr = r.config.checkOutput(r.written, size); limitErr != nil {
			pieces = pieces[:i]
			break
		}
	}
	sound, err := r.mender.decode(&b.Parts[0], pieces, framed)
	if err == nil && sound == len(pieces) {
		err = limitErr
	}
	return sound, err
}

func (r *recovery) Keep(position int64, size, _ int) error {
	if err := r.config.checkOutput(r.written, int64(size)); err != nil || size == 0 {
		return err
	}
	for _, at := range r.mender.repairs {
		r.Repaired(position + int64(at))
	}
	for _, at := range r.mender.harmless {
		r.Damaged(position + int64(at))
	}
	return r.write(r.mender.text)
}

func (r *recovery) Repaired(position int64) { r.Repairs = append(r.Repairs, position) }

func (r *recovery) Damaged(position int64) {
	if !slices.Contains(r.Harmless[max(len(r.Harmless)-1, 0):], position) {
		r.Harmless = append(r.Harmless, position)
	}
}

func (r *recovery) Lose(length int64) error {
	last := len(r.Losses) - 1
	if length == frame.UnknownLength {
		if loss := (Loss{r.written, UnknownLength}); last < 0 || r.Losses[last] != loss {
			r.Losses = append(r.Losses, loss)
		}
		return nil
	}
	if err := r.config.checkOutput(r.written, length); err != nil {
		return err
	}
	if last >= 0 && r.Losses[last].Offset+r.Losses[last].Length == r.written {
		r.Losses[last].Length += length
	} else {
		r.Losses = append(r.Losses, Loss{r.written, length})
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
