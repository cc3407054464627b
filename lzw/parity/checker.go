package parity

import (
	"context"
	"errors"
	"io"

	"github.com/plzw/plzw/lzw"
)

// NoParity is the Percent of a [Checker] that takes the parity off.
const NoParity = -1

// ErrUnmended means that a file's data decodes, but that its parity is beyond repair.
// A repair with a Percent gives it new parity.
var ErrUnmended = errors.New("parity: the data is whole, but its parity is beyond repair")

// Checker checks and repairs whole files, with or without parity. It uses the parity first, then
// puts right the single bytes that lzw.Recover can locate, and decodes the result. The second step,
// and a list of the losses, need a source that is an io.ReaderAt and an io.Seeker, as a file is.
//
// When the context is done, a call stops within a piece of a block or a group of the parity, returns the
// context's error, and leaves no goroutine behind.
//
// The zero value works. Without a MaxMemory it keeps its memory from one file to the next, so its
// Config must not change after the first call. It is not safe for concurrent use.
type Checker struct {
	// Config is for decoding. Its MaxMemory covers the parity too, and its Context is not used.
	Config lzw.ReaderConfig
	// Percent, if it is not 0, is the parity that Repair gives a file in the place of its own, or NoParity.
	Percent int
	// SkipSound makes Repair write nothing for a sound file, if it can read the source twice.
	SkipSound bool

	job job
}

// Check reads all of src, and writes nothing. Its error is nil just if Repair would succeed, so damage that
// can be mended is no error: see [Report.IsSound]. For other damage the error is the decoder's, or [ErrUnmended].
func (c *Checker) Check(ctx context.Context, src io.Reader) (Report, error) {
	return c.run(ctx, src, 0, func(j *job) error { return j.check(nil) })
}

// Repair writes to dst the file that src was before its damage. Without an error, it has decoded all that it
// wrote, or else says why not in [Report.Undecoded]. With an error, what it has written must be thrown away.
// If it can read the source twice, it writes nothing until it knows that the file can be mended.
func (c *Checker) Repair(ctx context.Context, dst io.Writer, src io.Reader) (Report, error) {
	if c.Percent == 0 || c.Percent == NoParity {
		return c.run(ctx, src, c.Percent, func(j *job) error { return j.repair(dst) })
	}
	protected, err := NewWriter(dst, c.Percent)
	if err != nil {
		return Report{}, err
	}
	report, err := c.run(ctx, src, c.Percent, func(j *job) error { return j.repair(protected) })
	if err == nil {
		err = protected.Close()
	}
	return report, err
}

// Recover writes to dst what is left of src's original bytes. It is lzw.Recover with the parity's help.
func (c *Checker) Recover(ctx context.Context, dst io.Writer, src io.Reader) (Report, error) {
	return c.run(ctx, src, 0, func(j *job) (err error) {
		j.report.Report, err = j.config().RecoverReport(io.MultiWriter(dst, counter{&j.report.Size}), j.mended())
		return err
	})
}

type counter struct{ total *int64 }

func (c counter) Write(p []byte) (int, error) {
	*c.total += int64(len(p))
	return len(p), nil
}

// Check calls [Checker.Check] with the default settings.
func Check(ctx context.Context, src io.Reader) (Report, error) { return new(Checker).Check(ctx, src) }

// Repair calls [Checker.Repair] with the default settings.
func Repair(ctx context.Context, dst io.Writer, src io.Reader) (Report, error) {
	return new(Checker).Repair(ctx, dst, src)
}
