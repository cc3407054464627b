package codec

import (
	"bytes"
	stdlzw "compress/lzw"
	"context"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/klauspost/compress/gzip"
	kplzw "github.com/klauspost/compress/lzw"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"

	"github.com/plzw/plzw/lzw"
	"github.com/plzw/plzw/lzw/unixz"
)

// A transform is a Step without the clock.
type transform func(dst, src []byte) ([]byte, error)

// library is a codec that runs in this process, on one thread. For fairness,
// each gets its input in one call, writes into a buffer that is large enough
// already, and reuses its encoder and decoder.
type library struct{ compress, decompress transform }

func (l library) as(name string, family Family, about string) Codec {
	return Codec{Name: name, Label: name, Family: family, About: about, Compress: timed(l.compress),
		Decompress: timed(l.decompress)}
}

func timed(work transform) Step {
	return func(_ context.Context, dst, src []byte) ([]byte, time.Duration, error) {
		start := time.Now()
		for calls := time.Duration(1); ; calls++ {
			out, err := work(dst, src)
			// A coarse clock may not tick during one call on a tiny file.
			if took := time.Since(start); took > 0 || err != nil {
				return out, max(took/calls, 1), err
			}
		}
	}
}

// Classic returns plzw's classic method with the given code and dictionary size.
func Classic(code lzw.Code, bits, blockSize int) Codec {
	config := lzw.WriterConfig{Method: lzw.MethodClassic, Code: code, Bits: bits, BlockSize: blockSize}
	l := plzw(config, lzw.BestSpeed)
	l.decompress = lzw.Decompress // never timed, so it need not keep a Reader of its own
	return l.as(fmt.Sprintf("classic-%d-%v", bits, code), Ours, "")
}

// Default returns plzw's library at the default level.
func Default(config lzw.WriterConfig) Codec {
	return plzw(config, lzw.DefaultCompression).as("plzw-"+DefaultLevel, Ours, "")
}

func plzw(config lzw.WriterConfig, level int) library {
	create := func() (*lzw.Writer, error) { return config.NewWriterLevel(io.Discard, level) }
	return library{writing(create, (*lzw.Writer).Reset), reading(lzw.NewReader, (*lzw.Reader).Reset)}
}

func unixZ() library {
	create := func() (*unixz.Writer, error) { return unixz.WriterConfig{Bits: 16}.NewWriter(io.Discard) }
	return library{writing(create, (*unixz.Writer).Reset), reading(unixz.NewReader, (*unixz.Reader).Reset)}
}

func goLZW() library {
	return library{
		writing(func() (*stdlzw.Writer, error) { return new(stdlzw.Writer), nil },
			func(w *stdlzw.Writer, dst io.Writer) { w.Reset(dst, stdlzw.LSB, 8) }),
		reading(func(src io.Reader) (*stdlzw.Reader, error) {
			return stdlzw.NewReader(src, stdlzw.LSB, 8).(*stdlzw.Reader), nil
		}, func(r *stdlzw.Reader, src io.Reader) error { r.Reset(src, stdlzw.LSB, 8); return nil }),
	}
}

func klauspostLZW() library {
	return library{
		writing(func() (*kplzw.Writer, error) { return new(kplzw.Writer), nil },
			func(w *kplzw.Writer, dst io.Writer) { w.Reset(dst, kplzw.LSB, 8) }),
		reading(func(src io.Reader) (*kplzw.Reader, error) {
			return kplzw.NewReader(src, kplzw.LSB, 8).(*kplzw.Reader), nil
		}, func(r *kplzw.Reader, src io.Reader) error { r.Reset(src, kplzw.LSB, 8); return nil }),
	}
}

func klauspostGzip(level int) library {
	create := func() (*gzip.Writer, error) { return gzip.NewWriterLevel(io.Discard, level) }
	return library{writing(create, (*gzip.Writer).Reset), reading(gzip.NewReader, (*gzip.Reader).Reset)}
}

func klauspostZstd(level zstd.EncoderLevel) library {
	encoder := sync.OnceValues(func() (*zstd.Encoder, error) {
		return zstd.NewWriter(nil, zstd.WithEncoderLevel(level), zstd.WithEncoderConcurrency(1))
	})
	decoder := sync.OnceValues(func() (*zstd.Decoder, error) {
		return zstd.NewReader(nil, zstd.WithDecoderConcurrency(1))
	})
	return library{
		func(dst, src []byte) ([]byte, error) {
			e, err := encoder()
			if err != nil {
				return nil, err
			}
			return e.EncodeAll(src, dst), nil
		},
		func(dst, src []byte) ([]byte, error) {
			d, err := decoder()
			if err != nil {
				return nil, err
			}
			return d.DecodeAll(src, dst)
		},
	}
}

// klauspostS2 uses the stream format, because s2's bare blocks have no checksum.
func klauspostS2() library {
	return library{
		writing(func() (*s2.Writer, error) { return s2.NewWriter(nil, s2.WriterConcurrency(1)), nil },
			(*s2.Writer).Reset),
		reading(func(src io.Reader) (*s2.Reader, error) { return s2.NewReader(src), nil },
			func(r *s2.Reader, src io.Reader) error { r.Reset(src); return nil }),
	}
}

// writing compresses with one writer, created on first use.
func writing[W io.WriteCloser](create func() (W, error), reset func(W, io.Writer)) transform {
	writer := sync.OnceValues(create)
	var out flushableBuffer
	return func(dst, src []byte) ([]byte, error) {
		w, err := writer()
		if err != nil {
			return nil, err
		}
		out.Buffer = *bytes.NewBuffer(dst)
		reset(w, &out)
		if _, err := w.Write(src); err != nil {
			return nil, err
		}
		err = w.Close()
		return out.Bytes(), err
	}
}

// flushableBuffer has the Flush that keeps compress/lzw from adding a second buffer.
type flushableBuffer struct{ bytes.Buffer }

func (*flushableBuffer) Flush() error { return nil }

// reading decompresses with one reader, opened on first use.
func reading[R io.Reader](open func(io.Reader) (R, error), reset func(R, io.Reader) error) transform {
	var (
		r      R
		opened bool
		in     bytes.Reader
	)
	return func(dst, src []byte) (_ []byte, err error) {
		in.Reset(src)
		if opened {
			err = reset(r, &in)
		} else {
			r, err = open(&in)
			opened = err == nil
		}
		if err != nil {
			return nil, err
		}
		return readAll(dst, r)
	}
}

// readAll appends all of r to dst, reading into its spare capacity.
func readAll(dst []byte, r io.Reader) ([]byte, error) {
	for {
		dst = slices.Grow(dst, 1)
		n, err := r.Read(dst[len(dst):cap(dst)])
		dst = dst[:len(dst)+n]
		if err == io.EOF {
			return dst, nil
		}
		if err != nil {
			return nil, err
		}
	}
}
