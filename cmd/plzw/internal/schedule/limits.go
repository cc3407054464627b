package schedule

import (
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
