package stream

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/plzw/plzw/cmd/internal/codec"
	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
	"github.com/plzw/plzw/lzw/unixz"
)

// Damage is what Recover or Restore found, and got past.
type Damage struct {
	parity.Report
	BrokenIndex   bool // --range had to scan the file
	ReservedFlags bool // a .Z header had reserved bits set, which were ignored
}

// Recover writes to dst what is left of the open source, or of the part that --range asks for. Damage is no error.
func (c *Converter) Recover(dst io.Writer) (Damage, error) {
	if c.opts.Range != nil {
		return c.recoverRange(c.limitOutput(dst), *c.opts.Range)
	}
	return c.recoverAll(dst)
}

func (c *Converter) recoverAll(dst io.Writer) (Damage, error) {
	if c.format == UnixZ {
		return c.recoverUnixZ(dst)
	}
	report, err := c.checker.Recover(context.Background(), dst, c.whole())
	if c.refusal != nil && errors.Is(err, lzw.ErrHeader) {
		return Damage{}, c.refusal // No block has turned up in it.
	}
	return Damage{Report: report}, codec.SuggestFlag(err)
}

// recoverUnixZ keeps what precedes the damage. A .Z stream has no blocks, so
// decoding cannot resume after it.
func (c *Converter) recoverUnixZ(dst io.Writer) (Damage, error) {
	damage := Damage{ReservedFlags: c.peekUnixZHeader().hasReservedFlags()}
	if c.repairedMagic >= 0 {
		damage.Repairs = []int64{int64(c.repairedMagic)}
	}
	restored := &limitedWriter{dst: dst, limit: math.MaxInt64}
	err := c.decode(restored, c.checker.Config.MaxOutput)
	damage.Size = restored.written
	if isDamage(err) {
		damage.Losses = []lzw.Loss{{Offset: restored.written, Length: lzw.UnknownLength}}
		return damage, nil
	}
	return damage, err
}

type unixZHeader [len(unixz.Magic) + 1]byte

func (c *Converter) peekUnixZHeader() (header unixZHeader) {
	head, _ := c.source.Peek(len(header)) // the decoder meets any error again
	copy(header[:], head)
	return header
}

// hasReservedFlags reports whether reserved bits are the header's only fault.
func (h unixZHeader) hasReservedFlags() bool {
	accepts := func(config unixz.ReaderConfig) bool {
		_, err := config.NewReader(bytes.NewReader(h[:]))
		return err == nil
	}
	return !accepts(unixz.ReaderConfig{}) && accepts(unixz.ReaderConfig{IgnoreReservedFlags: true})
}

// adviseAfterHeader adds what the user can do about an error that came after a
// good header.
func adviseAfterHeader(err error) error {
	if !errors.Is(err, lzw.ErrHeader) || codec.WantsFlag(err) {
		return suggestRecovery(err)
	}
	// This is about bytes after a stream. The words of ErrHeader itself would
	// suggest that the file's own header is wrong.
	cause := strings.TrimPrefix(err.Error(), lzw.ErrHeader.Error()+": ")
	return errors.New(cause + "; to get the data before that anyway, use plzw -dc or plzw -d --recover")
}

const recoveryAdvice = "; plzw -d --recover restores what is left"

// suggestRecovery names --recover if err may come from damaged data or a
// damaged header.
func suggestRecovery(err error) error {
	if isDamage(err) || errors.Is(err, lzw.ErrHeader) && !codec.WantsFlag(err) {
		return fmt.Errorf("%w"+recoveryAdvice, err)
	}
	return codec.SuggestFlag(err)
}

// beyondRecovery is suggestRecovery for a .Z header, without which nothing can
// be decoded.
func beyondRecovery(err error) error {
	if isDamage(err) || errors.Is(err, lzw.ErrHeader) {
		return fmt.Errorf("%w; not even --recover can read .Z without its header", err)
	}
	return err
}

func isDamage(err error) bool {
	return errors.Is(err, lzw.ErrChecksum) || errors.Is(err, lzw.ErrCorrupt) || errors.Is(err, io.ErrUnexpectedEOF)
}
