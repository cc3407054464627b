//go:build !linux && !darwin

package safefile

import "os"

func copyExtended(_, _ *os.File, _ bool) error { return nil }
