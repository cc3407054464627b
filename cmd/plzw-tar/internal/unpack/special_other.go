//go:build !linux

package unpack

import (
	"archive/tar"
	"errors"
)

// makeSpecial refuses, since Go has no call here that creates such a file in an open directory.
func makeSpecial(*dir, string, *tar.Header) error {
	return errors.New("is a device or a named pipe, which is extracted only on Linux")
}
