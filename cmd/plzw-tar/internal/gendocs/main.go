// Gendocs writes plzw-tar's manual page and shell completions into a directory.
//
// Usage:
//
//	go run ./cmd/plzw-tar/internal/gendocs DIRECTORY [VERSION]
package main

import (
	_ "embed"

	"github.com/plzw/plzw/cmd/internal/manual"
	"github.com/plzw/plzw/cmd/plzw-tar/internal/options"
)

//go:embed plzw-tar.1.in
var outline string

var command = manual.Command[*options.Options]{
	Names: []string{"plzw-tar"}, Outline: outline, Flags: options.Flags, Examples: options.Examples,
}

func main() { command.Main() }
