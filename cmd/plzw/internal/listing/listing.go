// Package listing prints what --list found, as a table or as JSON.
package listing

import (
	"github.com/plzw/plzw/cmd/plzw/internal/format"
	"github.com/plzw/plzw/lzw"
)

// File describes one compressed file. A .Z file records nothing about its
// contents, so for it the fields after CompressedSize are zero.
type File struct {
	Name           string
	Format         format.Format
	CompressedSize int64
	Size           int64
	BlockCount     int64
	Methods        []lzw.Method    // in the order of their first use
	Blocks         []lzw.BlockInfo // empty unless they are to be printed
}

// Printer prints files. Write errors come out when its bufio.Writer is flushed.
type Printer interface {
	Print(File)
	End()
}

// Ratio returns how many times larger the original is than its compressed form.
func Ratio(size, compressedSize int64) float64 {
	return float64(size) / float64(max(compressedSize, 1))
}
