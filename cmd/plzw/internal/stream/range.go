package stream

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

// extract writes one part of the original data. From a plzw file with random
// access it decodes only that part's blocks. Anything else is decoded from its
// start.
func (c *Converter) extract(dst io.Writer, part options.Range) (damage Damage, err error) {
	dst = c.limitOutput(dst)
	section := c.source.raw.Section()
	if section == nil || c.format != Plzw {
		return damage, extractInOrder(dst, part, func(whole io.Writer) error { return c.decode(whole, 0) })
	}
	config := c.opts.ReaderConfig(1, 0)
	original, err := config.NewReaderAt(section, section.Size())
	damage.BrokenIndex = isDamage(err)
	if damage.BrokenIndex {
		original, err = config.ScanReaderAt(section, section.Size())
	}
	if err != nil {
		return damage, suggestRecovery(err)
	}
	// After a scan, reading at the end is an error if more may have followed.
	_, endErr := original.ReadAt(nil, original.Size())
	switch {
	case part.FromEnd && isDamage(endErr):
		return damage, suggestRecovery(fmt.Errorf("the end of the data is unknown: %w", endErr))
	case part.FromEnd:
		part.Offset = max(original.Size()-part.Offset, 0)
	case part.Offset > original.Size() && errors.Is(endErr, io.EOF):
		return damage, beyondEnd(part.Offset, original.Size())
	}
	_, err = copyPart(dst, original, part)
	return damage, adviseAfterHeader(err)
}

// recoverRange is extract for a file that may be damaged. By random access, the parity mends
// what the part needs. Where that fails, the rest of the part is recovered from the file's start.
func (c *Converter) recoverRange(dst io.Writer, part options.Range) (damage Damage, err error) {
	if section := c.source.raw.Section(); section != nil && c.format != UnixZ {
		mended := parity.NewReaderAt(section, section.Size())
		if original, err := c.opts.ReaderConfig(1, 0).NewReaderAt(mended, section.Size()); err == nil {
			if part.FromEnd {
				part.Offset, part.FromEnd = max(original.Size()-part.Offset, 0), false
			} else if part.Offset > original.Size() {
				return damage, beyondEnd(part.Offset, original.Size())
			}
			n, err := copyPart(dst, original, part)
			if !isDamage(err) {
				return Damage{Report: mended.Report()}, codec.SuggestFlag(err)
			}
			part.Offset, part.Length = part.Offset+n, part.Length-n
		}
	}
	err = extractInOrder(dst, part, func(whole io.Writer) (err error) {
		damage, err = c.recoverAll(whole)
		return err
	})
	if part.FromEnd {
		part.Offset = max(damage.Size-part.Offset, 0)
	}
	damage.Losses = lossesIn(part, damage.Losses)
	return damage, err
}

// lossesIn cuts the losses down to a part. One of unknown length counts if it may have moved the part.
func lossesIn(part options.Range, losses []lzw.Loss) (inPart []lzw.Loss) {
	for _, loss := range losses {
		start := max(loss.Offset, part.Offset)
		length := min(loss.Offset+loss.Length-start, part.Length-(start-part.Offset))
		if loss.Length == lzw.UnknownLength && loss.Offset-part.Offset < part.Length {
			inPart = append(inPart, loss)
		} else if length > 0 {
			inPart = append(inPart, lzw.Loss{Offset: start, Length: length})
		}
	}
	return inPart
}

func copyPart(dst io.Writer, original io.ReaderAt, part options.Range) (int64, error) {
	return io.Copy(dst, io.NewSectionReader(original, part.Offset, min(part.Length, math.MaxInt64-part.Offset)))
}

// extractInOrder writes one part of all that decode writes.
func extractInOrder(dst io.Writer, part options.Range, decode func(whole io.Writer) error) (err error) {
	w := &rangeWriter{dst: dst, skip: part.Offset, length: part.Length}
	if part.FromEnd {
		w.skip = 0
		err = copyTail(w, part.Offset, decode)
	} else {
		err = decode(w)
	}
	switch {
	case errors.Is(err, errRangeComplete):
		return nil
	case err == nil && w.skip > 0:
		return beyondEnd(part.Offset, part.Offset-w.skip)
	}
	return err
}

func beyondEnd(offset, size int64) error {
	return fmt.Errorf("the range starts at %d, but the data has only %d bytes", offset, size)
}

// rangeWriter drops skip bytes, passes on length bytes, and then stops the decoder
// with errRangeComplete. Both count down.
type rangeWriter struct {
	dst          io.Writer
	skip, length int64
}

var errRangeComplete = errors.New("the range is complete")

func (w *rangeWriter) Write(p []byte) (int, error) {
	start := min(w.skip, int64(len(p)))
	size := min(w.length, int64(len(p))-start)
	w.skip, w.length = w.skip-start, w.length-size
	if size > 0 {
		if _, err := w.dst.Write(p[start : start+size]); err != nil {
			return 0, err
		}
	}
	if w.skip == 0 && w.length == 0 {
		return len(p), errRangeComplete
	}
	return len(p), nil
}
