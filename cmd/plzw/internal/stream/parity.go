package stream

import (
	"bufio"
	"errors"
	"io"

	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/parity"
)

// ErrNoChecksum is the error of [Converter.Mend] for a .Z file.
var ErrNoChecksum = errors.New(".Z has no checksum, so it can be neither repaired nor given parity")

// Check decodes the open source to dst, and checks any parity too. What the parity
// can mend is no error.
func (c *Converter) Check(dst io.Writer) (Damage, error) {
	if !c.mayHaveParity() {
		return c.Restore(dst)
	}
	err := c.decodeMended(dst, c.mended(c.source))
	return Damage{Parity: c.repairer.Report()}, err
}

// mayHaveParity reports whether to search the open source for parity. Even one that
// starts without any may have some further on, or may have lost its start.
func (c *Converter) mayHaveParity() bool {
	if c.opts.MaxMemory > 0 {
		c.repairer, c.mendedDecoder = nil, nil // This file may need all that the limit allows.
	}
	if c.format != Plzw {
		return c.format == Foreign
	}
	// The search is worth its memory on a mere chance, unless there is a limit.
	onChance := c.opts.MaxMemory == 0
	section := c.source.raw.Section()
	if onChance && (section == nil || section.Size() <= bufferSize) {
		return true
	}
	if head, _ := c.source.Peek(len(parity.Magic)); string(head) == parity.Magic || section == nil {
		return string(head) == parity.Magic
	}
	for block, err := range lzw.Blocks(section) {
		if err != nil || block.Parity > 0 {
			return err == nil || onChance
		}
	}
	return false
}

// mended returns src as its parity mends it.
func (c *Converter) mended(src io.Reader) *parity.Repairer {
	if c.repairer == nil {
		c.repairer = parity.NewRepairer(src)
	}
	if c.opts.MaxMemory > 0 {
		c.repairer.SetMaxMemory(repairerMemory(c.opts))
		c.decoders = nil // They may hold all that the limit allows.
	}
	c.repairer.Reset(src)
	return c.repairer
}

// configBesideParity returns the settings for a decoder that shares any limit on memory with the parity.
func (c *Converter) configBesideParity() lzw.ReaderConfig {
	config := c.opts.ReaderConfig(c.threads, c.opts.MaxOutput)
	if config.MaxMemory > 0 {
		config.MaxMemory = max(config.MaxMemory-repairerMemory(c.opts)-c.opts.NewParityMemory(), 1)
	}
	return config
}

// decodeMended decodes what the repairer has made of the source.
func (c *Converter) decodeMended(dst io.Writer, mended io.Reader) (err error) {
	if c.mendedDecoder == nil {
		c.mendedDecoder, err = c.configBesideParity().NewReader(mended)
	} else {
		err = c.mendedDecoder.Reset(mended)
	}
	if c.refusal != nil && (errors.Is(err, lzw.ErrHeader) || errors.Is(err, io.EOF) || isDamage(err)) {
		return c.refusal
	} else if err != nil {
		return suggestRecovery(err)
	}
	_, err = c.mendedDecoder.WriteTo(dst)
	_ = c.mendedDecoder.Close() // it only repeats an error of reading
	return adviseAfterHeader(err)
}

// whole returns the open source from its start. Only with random access can it be asked for twice.
func (c *Converter) whole() io.Reader {
	if section := c.source.raw.Section(); section != nil {
		return section
	}
	return c.source
}

// IsSound reports whether the open source has no damage at all. It stops at the first.
func (c *Converter) IsSound() bool {
	if c.format != Plzw || c.source.raw.Section() == nil {
		return false
	}
	mended := bufio.NewReader(c.mended(c.whole()))
	_, _ = mended.Peek(1) // the decoder meets any error again
	if c.foundDamage() {
		c.unread = mended
		return false
	}
	return c.decodeMended(io.Discard, untilDamage{mended, c}) == nil
}

func (c *Converter) foundDamage() bool {
	report := c.repairer.Report()
	return len(report.Mended)+len(report.Unmended) > 0
}

type untilDamage struct {
	mended    io.Reader
	converter *Converter
}

func (r untilDamage) Read(p []byte) (int, error) {
	n, err := r.mended.Read(p)
	if r.converter.foundDamage() {
		return 0, lzw.ErrCorrupt
	}
	return n, err
}

// Mend writes the open source to dst as the parity and the fixes mend it, with the parity
// that --parity asks for. It decodes all that it writes, so without an error the data is whole.
func (c *Converter) Mend(dst io.Writer, fixes Fixes) (Damage, error) {
	if c.format == UnixZ {
		return Damage{}, ErrNoChecksum
	}
	mended := c.unread
	if mended == nil {
		mended = c.mended(c.whole())
	}
	c.unread, mended = nil, &fixedReader{from: mended, fixes: fixes}
	if c.opts.ChangesParity() {
		mended = parity.Strip(mended)
	}
	protected, err := c.withParity(dst)
	if err == nil {
		err = c.decodeMended(io.Discard, bufio.NewReaderSize(io.TeeReader(mended, protected), bufferSize))
	}
	if err == nil {
		err = protected.Close()
	}
	damage := Damage{Parity: c.repairer.Report()}
	for _, fix := range fixes {
		damage.Repairs = append(damage.Repairs, fix.position)
	}
	return damage, err
}

// withParity returns dst, behind the parity that --parity asks for. Close leaves dst open.
func (c *Converter) withParity(dst io.Writer) (_ io.WriteCloser, err error) {
	switch {
	case c.opts.Parity == 0:
		return withoutParity{dst}, nil
	case c.parity == nil:
		c.parity, err = parity.NewWriter(dst, c.opts.Parity)
	default:
		c.parity.Reset(dst)
	}
	return c.parity, err
}

type withoutParity struct{ io.Writer }

func (withoutParity) Close() error { return nil }

// Fixes are the single wrong bytes of a file, in order.
type Fixes []fix

type fix struct {
	position int64
	right    byte
}

// FindFixes locates the wrong bytes that remain once the parity has done what it can.
// It returns none unless the source has random access, and they are all its damage.
// If they are not, it returns what would be lost.
func (c *Converter) FindFixes() (fixes Fixes, losses []lzw.Loss) {
	if c.format == UnixZ || c.source.raw.Section() == nil {
		return nil, nil
	}
	report, err := c.configBesideParity().RepairBytes(&fixes, c.mended(c.whole()))
	if err != nil || len(report.Losses) > 0 {
		return nil, report.Losses
	}
	return fixes, nil
}

// WriteAt notes the bytes as fixes.
func (f *Fixes) WriteAt(p []byte, position int64) (int, error) {
	for i, right := range p {
		*f = append(*f, fix{position + int64(i), right})
	}
	return len(p), nil
}

type fixedReader struct {
	from     io.Reader
	position int64
	fixes    Fixes // those still to come
}

func (r *fixedReader) Read(p []byte) (int, error) {
	n, err := r.from.Read(p)
	for ; len(r.fixes) > 0 && r.fixes[0].position < r.position+int64(n); r.fixes = r.fixes[1:] {
		p[r.fixes[0].position-r.position] = r.fixes[0].right
	}
	r.position += int64(n)
	return n, err
}
