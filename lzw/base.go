package lzw

import (
	"errors"
	"fmt"
	"io"

	"github.com/plzw/plzw/lzw/internal/container/far"
	"github.com/plzw/plzw/lzw/internal/container/frame"
)

// BaseInfo tells people which base a patch needs. Readers go by the patch's checksums, and not by this.
type BaseInfo struct {
	Name   string // up to 255 bytes, or none
	Size   int64
	SHA256 [32]byte // of all its bytes
}

// checkBaseInfo refuses what a note cannot hold.
func (c WriterConfig) checkBaseInfo() error {
	switch {
	case c.BaseInfo == nil:
		return nil
	case c.Base == nil || c.BaseInfo.Size < 0:
		return errors.New("lzw: a BaseInfo needs a Base, and a size that is not negative")
	case len(c.BaseInfo.Name) > frame.MaxBaseName:
		return fmt.Errorf("lzw: the name of a base may have up to %d bytes", frame.MaxBaseName)
	}
	return nil
}

// baseNote returns the note that begins each stream, if there is one.
func (c WriterConfig) baseNote() []byte {
	if c.BaseInfo == nil {
		return nil
	}
	return (*frame.BaseInfo)(c.BaseInfo).AppendNote(nil)
}

// baseForms returns the Base, with its compressed bytes too if it has any.
func (c ReaderConfig) baseForms() io.ReaderAt {
	if z, ok := c.Base.(*ReaderAt); ok && z != nil {
		return far.TwoForms{ReaderAt: z, Other: z.file}
	}
	return c.Base
}
