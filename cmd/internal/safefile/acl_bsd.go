//go:build !linux && !darwin && !windows

package safefile

import "os"

func copyRichACL(_, _ *os.File) error { return nil }
