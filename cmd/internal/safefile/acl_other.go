//go:build !linux

package safefile

import (
	"io/fs"
	"os"
)

// umask matters only where aclsApply.
const umask = 0

func aclsApply(_, _ string) bool { return false }

func copyACL(_, _ *os.File, mode fs.FileMode, _ bool) (fs.FileMode, error) { return mode, nil }
