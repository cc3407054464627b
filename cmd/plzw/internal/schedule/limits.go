package schedule

import (
	"cmp"
	"math"
	"runtime/debug"
	"sync"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/plzw/plzw/cmd/plzw/internal/options"
)

const (
	// defaultBudget is the memory for all workers when no limit is tighter. It
	// is the same as the library's for lzw.AllCores.
	defaultBudget = 1 << 30
	// processMemory covers the program's code and the Go runtime.
	processMemory = 8 << 20
)

// limits is what the system allows this process.
type limits struct {
	memory     int64      // math.MaxInt64 if there is no limit
	spareFiles func() int // how many more files it may open
}

// usableMemory leaves a quarter of the limit for garbage and the page cache.
func (l limits) usableMemory() int64 { return l.memory/4*3 - processMemory }

func (l limits) memoryBudget() int64 { return min(l.usableMemory(), defaultBudget) }

// processLimits looks up the limits. It also tells the garbage collector of a
// cgroup's memory limit, since Go itself heeds only GOMEMLIMIT.
var processLimits = sync.OnceValue(func() limits {
	memory := debug.SetMemoryLimit(-1)
	if cgroup, err := memlimit.FromCgroup(); err == nil && cgroup < math.MaxInt64 {
		debug.SetMemoryLimit(min(memory, int64(cgroup)/8*7))
		memory = min(memory, int64(cgroup))
	}
	return limits{memory: memory, spareFiles: sync.OnceValue(spareFiles)}
})

// applyMemoryLimits makes ulimit -v count as --max-memory, since Go dies where it runs out of address
// space. It tells the garbage collector of the result, and so processLimits too.
func applyMemoryLimits(opts *options.Options) {
	// The heap is mapped in steps of 64 MiB, and the first is there already.
	if space := spareAddressSpace(); space < math.MaxInt64 {
		opts.MaxMemory = min(cmp.Or(opts.MaxMemory, math.MaxInt64), max(space/4*3, 56<<20))
	}
	if opts.MaxMemory > 0 {
		debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), opts.MaxMemory/8*7))
	}
}

// postponeCollection keeps the garbage collector off for a minute, unless the
// memory limit is reached. A stream's buffers are all allocated at its start and
// stay in use, so collections free nothing, and cost a short run a tenth of its
// time.
func postponeCollection() {
	percent := debug.SetGCPercent(-1)
	time.AfterFunc(time.Minute, func() { debug.SetGCPercent(percent) })
}
