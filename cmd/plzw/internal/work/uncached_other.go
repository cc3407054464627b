//go:build !linux

package work

import (
	"errors"
	"os"
)

func readUncached(*os.File, []byte, int64) (int, error) { return 0, errors.ErrUnsupported }
