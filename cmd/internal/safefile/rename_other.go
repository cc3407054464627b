//go:build unix && !linux && !darwin

package safefile

import "errors"

func renameExclusive(_, _ string) error { return errors.ErrUnsupported }
