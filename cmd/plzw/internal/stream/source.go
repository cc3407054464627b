package stream

import (
	"bufio"
	"errors"
	"io"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/cmd/plzw/internal/options"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

// Source is an input.
type Source interface {
	io.Reader
	// Offset returns how many bytes have been read, and whether the input is a
	// regular file, which never makes a read wait.
	Offset() (offset int64, regular bool)
	// Section returns the whole input for random access, or nil if it allows none.
	Section() *io.SectionReader
}

// Fallback is what Open does with input in neither of our formats.
type Fallback uint8

// The fallbacks.
const (
	// Refuse returns an error that says what the input is.
	Refuse Fallback = iota
	// PassOver returns ErrNotCompressed.
	PassOver
	// CopyThrough lets Restore copy the input unchanged, unless it is in another
	// compressor's format.
	CopyThrough
)

// ErrNotCompressed is the error of [PassOver].
var ErrNotCompressed = errors.New(notOurs)

// Open makes src the input of the next Restore, Recover or Survey, and returns
// its format. If its name claims that it is compressed, it is never taken for plain.
func (c *Converter) Open(src Source, fallback Fallback, claimsCompressed bool) (Format, error) {
	if c.source.Reader == nil {
		c.source.Reader = bufio.NewReaderSize(src, bufferSize)
	}
	c.source.raw = src
	c.source.Reset(src)
	c.catalog = catalogNotes{}

	if claimsCompressed {
		fallback = Refuse
	}
	found, kind, err := detect(c.source.Reader)
	if fallback != Refuse && c.source.Buffered() == 1 {
		found = Foreign // more likely a file of one byte than a stream cut after it
	}
	c.repairedMagic = -1
	if found == Foreign && claimsCompressed && c.opts.Recover {
		found, c.repairedMagic = repairUnixZMagic(c.source.Reader)
	}
	if kind == lzw.KindDictionary && c.opts.Mode == options.List && fallback == Refuse {
		found = Trained
	}
	c.format = found
	c.refusal = nil
	head, _ := c.source.Peek(min(c.source.Buffered(), len(parity.Magic))) // It has been read already.
	c.startsWithParity = string(head) == parity.Magic
	switch {
	case err != nil || found != Foreign:
		return found, err
	case kind == lzw.KindDamaged && !c.opts.Recover:
		c.refusal = errors.New("its plzw header is damaged" + recoveryAdvice)
	case fallback == PassOver && kind != lzw.KindDamaged:
		return found, ErrNotCompressed
	case fallback == CopyThrough && codec.OtherFormat(c.source.Reader) == "":
		return found, nil
	case kind == lzw.KindDictionary:
		c.refusal = errors.New(notOurs + ": it is a plzw dictionary; give it to -D")
	default:
		c.refusal = refuseForeign(c.source.Reader, claimsCompressed && !c.opts.Recover)
	}
	if c.opts.UsesParity() { // the header may be what was damaged
		return found, nil
	}
	return found, c.refusal
}

type bufferedSource struct {
	*bufio.Reader
	raw Source
}

// Seek only tells the position, and only in a regular file. That is how the
// library learns that it may read ahead, and decode joined streams in parallel.
func (s bufferedSource) Seek(offset int64, whence int) (int64, error) {
	read, regular := s.raw.Offset()
	if offset != 0 || whence != io.SeekCurrent || !regular {
		return 0, errors.ErrUnsupported
	}
	return read - int64(s.Buffered()), nil
}

// ReadAt lets the library fetch the sources of far copies again, if it has no room to hold them.
func (s bufferedSource) ReadAt(p []byte, offset int64) (int, error) {
	section := s.raw.Section()
	if section == nil {
		return 0, errors.ErrUnsupported
	}
	return section.ReadAt(p, offset)
}
