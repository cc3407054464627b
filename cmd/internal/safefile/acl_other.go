//go:build !linux

package safefile

import (
	"io/fs"
	"os"
)

func aclsApply(_, _ string) bool { return false }

func copyACL(_, _ *os.File, mode fs.FileMode, _ bool) (fs.FileMode, error) { return mode, nil }
