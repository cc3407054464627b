package codec

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// spareAddressSpace returns how many more bytes ulimit -v lets the process map.
func spareAddressSpace() int64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur >= math.MaxInt64 {
		return math.MaxInt64
	}
	status, _ := os.ReadFile("/proc/self/statm") // Without it, all counts as spare.
	var pages int64
	_, _ = fmt.Sscan(string(status), &pages)
	return max(int64(limit.Cur)-pages*int64(os.Getpagesize()), 0)
}
