package stream

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

// ErrNoChecksum is the error of [Converter.Repair] for a .Z file.
var ErrNoChecksum = errors.New(".Z has no checksum, so it can be neither repaired nor given parity")

// Check decodes the open source, and checks any parity too. What --repair can mend is no error.
func (c *Converter) Check() (Damage, error) {
	if c.format == UnixZ {
		restored := &limitedWriter{dst: io.Discard, limit: math.MaxInt64}
		err := c.decode(restored, c.opts.MaxOutput)
		return Damage{Report: parity.Report{Size: restored.written}}, err
	}
	report, err := c.checker.Check(context.Background(), c.whole())
	return Damage{Report: report}, c.explain(err)
}

// Repair writes the open source to dst as it was before its damage, with the parity that --parity asks for.
// With skipSound it writes nothing if that would change nothing.
func (c *Converter) Repair(dst io.Writer, skipSound bool) (Damage, error) {
	if c.format == UnixZ {
		return Damage{}, ErrNoChecksum
	}
	c.checker.SkipSound = skipSound
	report, err := c.checker.Repair(context.Background(), dst, c.whole())
	if len(report.Losses) > 0 {
		// The decoder's error may be about a byte that could be repaired.
		return Damage{Report: report}, fmt.Errorf(
			"the data at offset %d in the original is beyond repair"+recoveryAdvice, report.Losses[0].Offset)
	}
	return Damage{Report: report}, c.explain(err)
}

func newChecker(opts *options.Options, threads int) parity.Checker {
	checker := parity.Checker{Config: opts.ReaderConfig(threads, opts.MaxOutput)}
	if opts.Range != nil {
		checker.Config.MaxOutput = 0 // The limit is on the range alone.
	}
	if opts.ChangesParity() {
		checker.Percent = cmp.Or(opts.Parity, parity.NoParity)
	}
	return checker
}

// whole returns the open source from its start, with random access if it has that.
func (c *Converter) whole() io.Reader {
	if section := c.source.raw.Section(); section != nil {
		return section
	}
	return c.source.Reader
}

// explain words an error of the checker.
func (c *Converter) explain(err error) error {
	_, isAfterHeader := errors.AsType[*lzw.DamageError](err)
	switch {
	case errors.Is(err, parity.ErrUnmended):
		return errors.New("its data is whole, but its parity is beyond repair; plzw --repair --parity=N% makes it anew")
	case c.refusal != nil && !isAfterHeader && (errors.Is(err, lzw.ErrHeader) || isDamage(err)):
		return c.refusal
	case isAfterHeader:
		return adviseAfterHeader(err)
	}
	return suggestRecovery(err)
}

// SuggestRepair names --repair too, if an error points to --recover and the open source has parity that was not tried.
func (c *Converter) SuggestRepair(err error) error {
	if c.opts.UsesParity() || !strings.Contains(err.Error(), "--recover") || !c.hasParityAt(err) {
		return err
	}
	return fmt.Errorf("%w, but it has parity, so try plzw --repair first", err)
}

// hasParityAt reports whether the source starts with parity, or has some where an error says that it is damaged.
func (c *Converter) hasParityAt(err error) bool {
	section := c.source.raw.Section()
	if c.startsWithParity || section == nil {
		return c.startsWithParity
	}
	var position int64
	if damage, ok := errors.AsType[*lzw.DamageError](err); ok {
		position = min(damage.Position, section.Size()-1)
	} else if errors.Is(err, io.ErrUnexpectedEOF) {
		position = section.Size() - 1
	}
	mended := parity.NewReaderAt(section, section.Size())
	_, _ = mended.ReadAt(make([]byte, 1), position) // Only the layers that it finds on the way matter.
	return mended.Report().Protected > 0
}
