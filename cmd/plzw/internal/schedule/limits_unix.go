//go:build unix

package schedule

import (
	"math"
	"os"
	"syscall"
)

// reservedFiles covers the descriptors that the Go runtime opens when it likes,
// and the standard three on a system that does not list them.
const reservedFiles = 6

// spareFiles returns how many more files ulimit -n allows.
func spareFiles() int {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_NOFILE, &limit) != nil {
		return math.MaxInt32
	}
	open, _ := os.ReadDir("/dev/fd") // the parent may have left many open
	return int(min(limit.Cur, math.MaxInt32)) - len(open) - reservedFiles
}
