package lzw

import (
	"io"

	"github.com/plzw/plzw/lzw/internal/container/recovery"
)

// UnknownLength is the Length of a [Loss] that the file no longer tells.
const UnknownLength = -1

// Loss is a part of the original that [Recover] could not restore.
type Loss struct {
	// Offset is where the loss lies in the output.
	Offset int64
	// Length is how many zeros stand in for it. With UnknownLength none do,
	// any amount may be missing, and what follows may have moved. All the zeros
	// come to at most 1 GiB, and 32 KiB for each byte of the file.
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
// repairs one wrong byte in each header and trailer, and one in each 256 KiB of a block. It cannot
// repair what a flush has added to a block if that is 4 KiB or less, a header that directly
// follows a broken index or a block with no header, or a payload of version 1. Damage that
// cost no original bytes is no loss; [ReaderConfig.RecoverReport] tells of it.
//
// Damage is not an error. The error is one of src or dst, [ErrMaxOutput], [ErrMaxMemory],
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
	found, err := recovery.Restore(dst, src, new(c.forBlocks()), c.onNote())
	return reportOf(found), err
}

// RepairBytes puts right, in the file itself, the single wrong bytes that [Recover] would
// repair. It reads all of src, and then writes only those bytes to dst, which is the same
// file or a copy. The report is that of [ReaderConfig.RecoverReport] before the change.
func (c ReaderConfig) RepairBytes(dst io.WriterAt, src io.Reader) (Report, error) {
	if err := c.check(); err != nil {
		return Report{}, err
	}
	found, err := recovery.Restore(io.Discard, src, new(c.forBlocks()), c.onNote())
	for i := 0; i < len(found.Repairs) && err == nil; i++ {
		_, err = dst.WriteAt(found.RightBytes[i:i+1], found.Repairs[i])
	}
	return reportOf(found), err
}

func reportOf(found recovery.Report) Report {
	report := Report{Repairs: found.Repairs, Harmless: found.Harmless}
	for _, loss := range found.Losses {
		report.Losses = append(report.Losses, Loss(loss))
	}
	return report
}
