//go:build !linux

package safefile

import (
	"errors"
	"os"
)

func createUnnamed(*os.File) *os.File    { return nil }
func link(_, _ *os.File, _ string) error { return errors.ErrUnsupported }
