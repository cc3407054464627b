package archive

import (
	"cmp"
	"io"

	"github.com/plzw/plzw/internal/catalog"
	"github.com/plzw/plzw/lzw"
)

// Writer compresses the bytes of a tar, as an [lzw.Writer] does, and adds the catalog. It adds none to
// bytes that are no well-formed tar, to a tar of one block that is no patch, or with NoTransform.
// Until Close it holds about 8 bytes for each member.
//
// Its first error sticks. It is not safe for concurrent use.
type Writer struct {
	to      io.Writer
	stream  *lzw.Writer
	catalog *catalog.Builder
	err     error // of writing the catalog
}

// NewWriter returns a Writer at the default level. The caller must Close it.
func NewWriter(w io.Writer) *Writer {
	z, _ := NewWriterWith(w, lzw.WriterConfig{}, lzw.DefaultCompression) // These settings are valid.
	return z
}

// NewWriterWith is like [NewWriter], with the given settings and level. For parity, let w be a parity.Writer.
func NewWriterWith(w io.Writer, config lzw.WriterConfig, level int) (*Writer, error) {
	stream, err := config.NewWriterLevel(w, level)
	if err != nil {
		return nil, err
	}
	return &Writer{to: w, stream: stream, catalog: catalog.NewBuilder(stream, config)}, nil
}

// Write takes the next bytes of the tar.
func (w *Writer) Write(p []byte) (int, error) {
	n, err := w.stream.Write(p)
	_, _ = w.catalog.Write(p[:n]) // It never fails.
	return n, err
}

// Flush is [lzw.Writer.Flush]. The catalog waits for Close.
func (w *Writer) Flush() error { return w.stream.Flush() }

// Close ends the stream, and writes the catalog. Close the tar.Writer that writes to w first.
// It does not close the underlying writer.
func (w *Writer) Close() error {
	if err := cmp.Or(w.err, w.stream.Close()); err != nil {
		return err
	}
	w.err = w.catalog.Finish(w.to)
	return w.err
}
