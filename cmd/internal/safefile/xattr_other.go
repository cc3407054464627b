//go:build !linux && !darwin

package safefile

import (
	"errors"
	"os"
)

func copyExtended(_, _ *os.File, _ bool) error { return nil }

// Attributes finds no extended attributes on this system.
func Attributes(*os.File) (map[string][]byte, error) { return nil, nil }

// SetAttribute cannot set one on this system.
func SetAttribute(*os.File, string, []byte) error { return errors.ErrUnsupported }
