// Package guard shields lzw and unixz from a caller's reader or writer that misbehaves.
package guard

import (
	"fmt"
	"io"
)

// Write turns a short count without an error into an error, and keeps a
// writer's io.EOF from passing for the end of the input.
func Write(w io.Writer, p []byte) (int, error) {
	n, err := w.Write(p)
	if n != len(p) && err == nil {
		err = io.ErrShortWrite
	} else if err == io.EOF { //nolint:errorlint // Only io.EOF itself is a clean end.
		err = fmt.Errorf("lzw: write: %w", err)
	}
	return min(max(n, 0), len(p)), err
}
