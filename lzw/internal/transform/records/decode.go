package records

import (
	"github.com/plzw/plzw/lzw/internal/transform/column"
)

// Decode fills a span of records from its columns. The span has [piece.Slack].
func (l *Layout) Decode(span []byte, in *column.Reader) error {
	if len(span)%l.Size != 0 {
		return errLayout
	}
	count, at := len(span)/l.Size, 0
	for _, f := range l.Fields {
		if err := f.decode(span[at:], l.Size, count, in); err != nil {
			return err
		}
		at += f.Width
	}
	return nil
}

// decode fills the field that begins records.
func (f Field) decode(records []byte, size, count int, in *column.Reader) error {
	if f.Kind == Bytes {
		bytes, err := in.Bytes(count * f.Width)
		if err == nil {
			copyEach(records, size, bytes, f.Width, f.Width, count)
		}
		return err
	}
	values, gaps, err := in.Numbers(count)
	if err != nil {
		return err
	}
	var remainders []byte
	if f.hasRemainders() {
		if remainders, err = in.Bytes(count); err != nil {
			return err
		}
	}
	if f.Kind < Float {
		f.store(records, size, values)
	} else {
		f.storeFloats(records, size, values, remainders)
	}
	for _, gap := range gaps {
		filler, err := in.Text(f.Width)
		if err != nil {
			return err
		}
		copyEach(records[gap.Start*size:], size, filler, 0, f.Width, gap.End-gap.Start)
	}
	return nil
}

func (f Field) storeFloats(records []byte, size int, values []int64, remainders []byte) {
	var batch [256]int64
	for done := 0; done < len(values); done += len(batch) {
		words := batch[:copy(batch[:], values[done:])]
		switch f.Kind {
		case Float:
			for i, n := range words {
				words[i] = f.ordered(n)
			}
		case Swinging:
			for i, sign := range remainders[done:][:len(words)] {
				words[i] ^= int64(sign) << ((8*f.Width - 1) & 63)
			}
		default:
			for i, n := range words {
				words[i] = int64(f.fromScaled(n))
			}
		}
		if f.Kind == Rounded {
			for i, rounding := range remainders[done:][:len(words)] {
				words[i] += int64(int8(rounding))
			}
		}
		f.store(records[done*size:], size, words)
	}
}
