//go:build !linux

package main

import (
	"errors"

	"github.com/plzw/plzw/internal/catalog"
)

// makeSpecial refuses, since Go has no call here that creates such a file in an open directory.
func makeSpecial(*dir, string, *catalog.Row) error {
	return errors.New("is a device or a named pipe, which is extracted only on Linux")
}
