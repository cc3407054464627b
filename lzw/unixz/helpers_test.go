package unixz

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/plzw/plzw/internal/sample"
)

var errBroken = errors.New("broken")

func newWriter(tb testing.TB, w io.Writer, bits int) *Writer {
	tb.Helper()
	z, err := WriterConfig{Bits: bits}.NewWriter(w)
	if err != nil {
		tb.Fatal(err)
	}
	return z
}

func newReader(tb testing.TB, stream []byte) *Reader {
	tb.Helper()
	z, err := NewReader(bytes.NewReader(stream))
	if err != nil {
		tb.Fatal(err)
	}
	return z
}

func writeAndClose(z *Writer, data []byte) error {
	if _, err := z.Write(data); err != nil {
		return err
	}
	return z.Close()
}

func encode(tb testing.TB, data []byte, bits int) []byte {
	tb.Helper()
	var stream bytes.Buffer
	if err := writeAndClose(newWriter(tb, &stream, bits), data); err != nil {
		tb.Fatal(err)
	}
	return stream.Bytes()
}

func decode(stream []byte) ([]byte, error) {
	return decodeWith(bytes.NewReader(stream), ReaderConfig{}, defaultLimits)
}

// decodeWith takes limits so that small streams can reach the window's rare cases.
func decodeWith(r io.Reader, config ReaderConfig, limits windowLimits) ([]byte, error) {
	z, err := config.NewReader(r)
	if err != nil {
		return nil, err
	}
	z.expander.limits = limits
	return io.ReadAll(z)
}

// mixed returns data that changes its nature, which makes a Writer clear.
func mixed(size int) []byte {
	part := size / 5
	return slices.Concat(sample.Text(1, part), sample.Random(2, part), sample.Fibonacci(part),
		sample.Text(3, part), sample.Random(4, size-4*part))
}

// limitedWriter takes room bytes, and then returns a short count and err.
type limitedWriter struct {
	room int
	err  error
}

func (w *limitedWriter) Write(p []byte) (int, error) {
	if len(p) <= w.room {
		w.room -= len(p)
		return len(p), nil
	}
	n := w.room
	w.room = 1 << 30 // so that an error which does not stick goes away
	return n, w.err
}
