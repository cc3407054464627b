package codec

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"sync"
	"time"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"

	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

// A Func appends to dst what src compresses or decompresses to.
type Func func(dst, src []byte) ([]byte, error)

// Library is a codec that runs in this process, on one thread. For fairness, each gets its input in one call, writes
// into a buffer that is large enough already, and reuses its encoder and decoder.
type Library struct {
	Compress, Decompress Func
	// LeastTime is how long calls are repeated for one timing. They also are while a coarse clock has not ticked.
	LeastTime time.Duration
}

// Codec returns the library as a codec.
func (l Library) Codec(name, about string) Codec {
	return Codec{Name: name, About: about, Compress: l.timed(l.Compress), Decompress: l.timed(l.Decompress)}
}

func (l Library) timed(work Func) Step {
	return func(_ context.Context, dst, src []byte) ([]byte, time.Duration, error) {
		start := time.Now()
		for calls := time.Duration(1); ; calls++ {
			out, err := work(dst, src)
			if took := time.Since(start); took > l.LeastTime || err != nil {
				return out, max(took/calls, 1), err
			}
		}
	}
}

// Plzw returns our own library.
func Plzw(config lzw.WriterConfig, level int) Library {
	create := func() (*lzw.Writer, error) { return config.NewWriterLevel(io.Discard, level) }
	return Library{Compress: writing(create), Decompress: reading(new(lzw.Reader))}
}

// UnixZ returns our library for the format of Unix compress, at 16 bits.
func UnixZ() Library {
	create := func() (*unixz.Writer, error) { return unixz.WriterConfig{Bits: 16}.NewWriter(io.Discard) }
	return Library{Compress: writing(create), Decompress: reading(new(unixz.Reader))}
}

// gifLZW adapts compress/lzw, or klauspost's package with the same API, to bytes in the given order of bits.
func gifLZW[Order ~int](w gifWriter[Order], r gifReader[Order], order Order) Library {
	const byteBits = 8
	return Library{
		Compress: func(dst, src []byte) ([]byte, error) {
			out := &flushableBuffer{*bytes.NewBuffer(dst)}
			w.Reset(out, order, byteBits)
			return out.fill(w, src)
		},
		Decompress: func(dst, src []byte) ([]byte, error) {
			r.Reset(bytes.NewReader(src), order, byteBits)
			return readAll(dst, r)
		},
	}
}

type gifWriter[Order ~int] interface {
	io.WriteCloser
	Reset(dst io.Writer, order Order, literalBits int)
}

type gifReader[Order ~int] interface {
	io.Reader
	Reset(src io.Reader, order Order, literalBits int)
}

func klauspostGzip(level int) Library {
	create := func() (*gzip.Writer, error) { return gzip.NewWriterLevel(io.Discard, level) }
	return Library{Compress: writing(create), Decompress: reading(new(gzip.Reader))}
}

// KlauspostZstd returns that library at its nearest to a level of the zstd program. The dictionary may be nil.
func KlauspostZstd(level int, dictionary []byte) Library {
	encoding := []zstd.EOption{zstd.WithEncoderLevel(zstd.EncoderLevelFromZstd(level)), zstd.WithEncoderConcurrency(1)}
	decoding := []zstd.DOption{zstd.WithDecoderConcurrency(1)}
	if dictionary != nil {
		encoding = append(encoding, zstd.WithEncoderDict(dictionary))
		decoding = append(decoding, zstd.WithDecoderDicts(dictionary))
	}
	encoder, encoderErr := zstd.NewWriter(nil, encoding...)
	decoder, decoderErr := zstd.NewReader(nil, decoding...)
	if err := cmp.Or(encoderErr, decoderErr); err != nil {
		fail := func(_, _ []byte) ([]byte, error) { return nil, err }
		return Library{Compress: fail, Decompress: fail}
	}
	return Library{
		Compress:   func(dst, src []byte) ([]byte, error) { return encoder.EncodeAll(src, dst), nil },
		Decompress: func(dst, src []byte) ([]byte, error) { return decoder.DecodeAll(src, dst) },
	}
}

// klauspostS2 uses the stream format, because s2's bare blocks have no checksum.
func klauspostS2() Library {
	create := func() (*s2.Writer, error) { return s2.NewWriter(nil, s2.WriterConcurrency(1)), nil }
	r := s2.NewReader(nil)
	return Library{Compress: writing(create), Decompress: func(dst, src []byte) ([]byte, error) {
		r.Reset(bytes.NewReader(src))
		return readAll(dst, r)
	}}
}

// writing compresses with one writer, created on first use.
func writing[W interface {
	io.WriteCloser
	Reset(io.Writer)
}](create func() (W, error)) Func {
	writer := sync.OnceValues(create)
	return func(dst, src []byte) ([]byte, error) {
		w, err := writer()
		if err != nil {
			return nil, err
		}
		out := &flushableBuffer{*bytes.NewBuffer(dst)}
		w.Reset(out)
		return out.fill(w, src)
	}
}

// flushableBuffer has the Flush that keeps compress/lzw from adding a second buffer.
type flushableBuffer struct{ bytes.Buffer }

func (*flushableBuffer) Flush() error { return nil }

// fill passes src through w, which writes to the buffer.
func (b *flushableBuffer) fill(w io.WriteCloser, src []byte) ([]byte, error) {
	_, err := w.Write(src)
	err = cmp.Or(err, w.Close())
	return b.Bytes(), err
}

// reading decompresses with one reader.
func reading(r interface {
	io.Reader
	Reset(io.Reader) error
}) Func {
	return func(dst, src []byte) ([]byte, error) {
		if err := r.Reset(bytes.NewReader(src)); err != nil {
			return nil, err
		}
		return readAll(dst, r)
	}
}

// readAll appends all of r to dst, reading into its spare capacity.
func readAll(dst []byte, r io.Reader) ([]byte, error) {
	out := bytes.NewBuffer(dst)
	_, err := out.ReadFrom(r)
	return out.Bytes(), err
}
