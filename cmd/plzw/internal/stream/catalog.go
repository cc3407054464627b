package stream

import (
	"runtime"

	"github.com/plzw/plzw/internal/catalog"
)

// collectEvery is how many members may leave their garbage, which is up to 1 kB each. The
// collector would let that grow as large as the encoder's tables, or may be turned off.
const collectEvery = 1 << 14

// collectingBuilder has the garbage collected as the members pass.
type collectingBuilder struct {
	*catalog.Builder
	collected int64 // the count of members at the last collection
}

func (b *collectingBuilder) Write(p []byte) (int, error) {
	if b.Count >= b.collected+collectEvery {
		b.collected = b.Count
		runtime.GC()
	}
	return b.Builder.Write(p)
}
