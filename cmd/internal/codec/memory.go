package codec

import (
	"cmp"
	"math"
	"runtime"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

const (
	// DefaultBudget is the memory for all threads when no limit is tighter. It
	// is the same as the library's for lzw.AllCores.
	DefaultBudget = 1 << 30
	// processMemory covers the program's code and the Go runtime.
	processMemory = 8 << 20
)

// UsableMemory leaves a quarter of a limit for garbage and the page cache.
func UsableMemory(limit int64) int64 { return limit/4*3 - processMemory }

// MemoryLimit returns what the process may take, or math.MaxInt64. It also tells the garbage collector of a
// cgroup's limit, since Go itself heeds only GOMEMLIMIT.
func MemoryLimit() int64 {
	memory := debug.SetMemoryLimit(-1)
	if cgroup, err := memlimit.FromCgroup(); err == nil && cgroup < math.MaxInt64 {
		debug.SetMemoryLimit(min(memory, int64(cgroup)/8*7))
		memory = min(memory, int64(cgroup))
	}
	return memory
}

// ApplyMemoryLimits makes ulimit -v count as --max-memory, since Go dies where it runs out of address
// space. It tells the garbage collector of the result, and so MemoryLimit too.
func (s *Settings) ApplyMemoryLimits() {
	// The heap is mapped in steps of 64 MiB, and the first is there already.
	if space := spareAddressSpace(); space < math.MaxInt64 {
		s.MaxMemory = min(cmp.Or(s.MaxMemory, math.MaxInt64), max(space/4*3, 56<<20))
	}
	if s.MaxMemory > 0 {
		debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), s.MaxMemory/8*7))
		s.FitWindow(s.MaxMemory)
	}
}

// PostponeCollection puts the first collection off until the heap has firstCollection bytes, or the
// memory limit is reached. A stream's buffers are all allocated at its start and stay in use, so early
// collections free nothing. They cost a run of 15 to 150 ms a tenth of its time, on two cores.
func PostponeCollection(firstCollection int) {
	const leastHeap = 4 << 20 // before Go collects at all; it scales that by the percentage
	percent := debug.SetGCPercent(firstCollection / leastHeap * 100)
	restore := func(percent int) { debug.SetGCPercent(percent) }
	if percent < 0 {
		restore(percent)
	}
	// A pointer is never batched with other small objects, so the first collection frees this one.
	runtime.AddCleanup(new(*int), restore, percent)
}
