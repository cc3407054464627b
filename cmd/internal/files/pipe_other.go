//go:build !linux

package files

import "os"

func growPipe(*os.File, int) {}
