package fault

import (
	"errors"
	"fmt"
	"io"
)

var errNoWriter = errors.New("lzw: the writer is nil")

// CheckedWrite turns a short count without an error into an error, and keeps a
// writer's io.EOF from passing for the end of the input.
func CheckedWrite(w io.Writer, p []byte) (int, error) {
	if w == nil {
		return 0, errNoWriter
	}
	n, err := w.Write(p)
	if n != len(p) && err == nil {
		err = io.ErrShortWrite
	} else if err == io.EOF { //nolint:errorlint // Only io.EOF itself is a clean end.
		err = fmt.Errorf("lzw: write: %w", err)
	}
	return min(max(n, 0), len(p)), err
}

// Sticky marks a writer in which an error of ReadFrom's source sticks.
type Sticky struct{}

func (Sticky) sticks() {} //nolint:unused // Spoil looks for it.

type stickyWriter interface {
	sticks()
	io.ReaderFrom
}

// Spoil tells w, if it is Sticky, that its source has failed. io.Copy does not, as it prefers
// the source's WriteTo, and w could then seal a part of the data as the whole.
func Spoil(w io.Writer, err error) {
	if sticky, ok := w.(stickyWriter); ok {
		_, _ = sticky.ReadFrom(failing{err}) // It returns err.
	}
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }
