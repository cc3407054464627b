package schedule

import (
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/plzw/plzw/cmd/internal/codec"
)

// limits is what the system allows this process.
type limits struct {
	memory     int64      // math.MaxInt64 if there is no limit
	spareFiles func() int // how many more files it may open
}

func (l limits) usableMemory() int64 { return codec.UsableMemory(l.memory) }

func (l limits) memoryBudget() int64 { return min(l.usableMemory(), codec.DefaultBudget) }

var processLimits = sync.OnceValue(func() limits {
	return limits{memory: codec.MemoryLimit(), spareFiles: sync.OnceValue(spareFiles)}
})

// postponeCollection puts the first collection off until the heap has firstCollection bytes, or the
// memory limit is reached. A stream's buffers are all allocated at its start and stay in use, so early
// collections free nothing. They cost a run of 15 to 150 ms a tenth of its time, on two cores.
func postponeCollection() {
	const (
		firstCollection = 256 << 20
		leastHeap       = 4 << 20 // before Go collects at all; it scales that by the percentage
	)
	percent := debug.SetGCPercent(100 * firstCollection / leastHeap)
	restore := func(percent int) { debug.SetGCPercent(percent) }
	if percent < 0 {
		restore(percent)
	}
	// A pointer is never batched with other small objects, so the first collection frees this one.
	runtime.AddCleanup(new(*int), restore, percent)
}
