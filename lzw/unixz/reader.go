package unixz

import (
	"fmt"
	"io"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
)

// ReaderConfig holds the settings of a [Reader]. The zero value is the default.
type ReaderConfig struct {
	// MaxOutput is the most bytes that a stream may decode to; 0 is no limit.
	// A longer stream yields that many, and then [ErrMaxOutput].
	MaxOutput int64
	// IgnoreReservedFlags decodes a stream whose header has reserved flag bits
	// set, as gzip does. Otherwise that is an [ErrHeader]: no known program
	// sets them, so they are a sign of damage.
	IgnoreReservedFlags bool
}

// A Reader decompresses a .Z stream of 9 to 16 bits, with or without block
// mode. It reads its source to the end, through a buffer of its own. Its memory
// grows with the stream, to about 5 MiB. After an error, every read returns
// that error until Reset. It is not safe for concurrent use.
type Reader struct {
	config   ReaderConfig
	unpacker unpacker
	expander expander

	batch   batch  // unpacked, and not yet expanded
	phrases []byte // expanded, and not yet handed out
	size    int64  // of all phrases so far
	err     error  // due once phrases is empty
}

// NewReader returns a Reader of the stream in r, having read its header. The
// error is [io.EOF] if r is empty, and [ErrHeader] if it is not a .Z stream.
func NewReader(r io.Reader) (*Reader, error) {
	return ReaderConfig{}.NewReader(r)
}

// NewReader is like the function [NewReader], with the settings in c.
func (c ReaderConfig) NewReader(r io.Reader) (*Reader, error) {
	if c.MaxOutput < 0 {
		return nil, fmt.Errorf("lzw: maximum output %d is negative", c.MaxOutput)
	}
	z := &Reader{config: c}
	if err := z.Reset(r); err != nil {
		return nil, err
	}
	return z, nil
}

// Reset makes z read the stream in r, keeping its settings and its memory. It
// fails as [NewReader] does. With nil it lets go of its source, and reads fail.
func (z *Reader) Reset(r io.Reader) error {
	z.batch, z.phrases = batch{}, nil
	z.size = 0
	z.err = z.unpacker.reset(r, z.config.IgnoreReservedFlags)
	if r == nil {
		return nil
	} else if z.err != nil {
		return z.err
	}
	z.expander.reset(z.unpacker.header, defaultLimits)
	return nil
}

// Read decompresses into p. All that precedes a fault in the stream is handed
// out before its error. [io.EOF] does not prove that the stream was whole: see
// the package's description.
func (z *Reader) Read(p []byte) (int, error) {
	if len(p) > 0 {
		z.decode()
	}
	if len(z.phrases) == 0 {
		return 0, z.err
	}
	n := copy(p, z.phrases)
	z.phrases = z.phrases[n:]
	return n, nil
}

// WriteTo decompresses the rest of the stream into w, which saves Read's copy.
func (z *Reader) WriteTo(w io.Writer) (int64, error) {
	var total int64
	for z.decode(); len(z.phrases) > 0; z.decode() {
		n, err := fault.CheckedWrite(w, z.phrases)
		total += int64(n)
		z.phrases = nil
		if err != nil {
			z.err = err
			return total, err
		}
	}
	if isEOF(z.err) {
		return total, nil
	}
	fault.Spoil(w, z.err)
	return total, z.err
}

// Close makes further reads fail until Reset. It does not close the source, and
// always returns nil: a fault in the stream is reported by the read that meets it.
func (z *Reader) Close() error {
	z.phrases, z.err = nil, fault.ErrClosed
	return nil
}

// decode works until there are phrases to hand out, or an error.
func (z *Reader) decode() {
	for len(z.phrases) == 0 && z.err == nil {
		switch {
		case len(z.batch.codes) > 0:
			z.phrases, z.batch.codes, z.err = z.expander.expand(z.batch.codes)
			z.count()
		case z.batch.clear && z.size == 0:
			z.err = fault.Corrupt("the .Z stream starts with a CLEAR code")
		case z.batch.err != nil:
			z.err = z.batch.err
		default:
			if z.batch.clear {
				z.expander.clear()
			}
			z.batch = z.unpacker.next()
		}
	}
}

// count adds new phrases to the size, and cuts them at the maximum output.
func (z *Reader) count() {
	if limit := z.config.MaxOutput; limit > 0 && int64(len(z.phrases)) > limit-z.size {
		z.phrases, z.err = z.phrases[:limit-z.size], fault.MaxOutput(limit)
	}
	z.size += int64(len(z.phrases))
}

// isEOF reports whether err is a clean end. An error that wraps io.EOF is not.
func isEOF(err error) bool {
	return err == io.EOF //nolint:errorlint // see above
}
