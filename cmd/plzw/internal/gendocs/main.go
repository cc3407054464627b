// Gendocs writes plzw's manual page and shell completions into a directory,
// from the definition of its flags.
//
// Usage:
//
//	go run ./cmd/plzw/internal/gendocs DIRECTORY [VERSION]
package main

import (
	"fmt"
	"os"
	"path/filepath"
)

func main() {
	args := os.Args[1:]
	if len(args) < 1 || len(args) > 2 {
		fmt.Fprintln(os.Stderr, "usage: gendocs DIRECTORY [VERSION]")
		os.Exit(2)
	}
	args = append(args, "")
	if err := generate(args[0], args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "gendocs:", err)
		os.Exit(1)
	}
}

func generate(dir, version string) error {
	if err := os.MkdirAll(filepath.Join(dir, "completions"), 0o777); err != nil {
		return err
	}
	for name, text := range map[string]string{
		"plzw.1":                manual(version),
		"completions/plzw.bash": bash(),
		"completions/_plzw":     zsh(),
		"completions/plzw.fish": fish(),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			return err
		}
	}
	return nil
}
