// Package listing prints what --list found, as a table or as JSON.
package listing

import "github.com/plzw/plzw/cmd/plzw/internal/stream"

// Printer prints files. Write errors come out when its bufio.Writer is flushed.
type Printer interface {
	Print(name string, file stream.Contents)
	End()
}
