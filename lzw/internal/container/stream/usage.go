package stream

// usage tells a Writer or Reader that is used again and again when to let go of
// the memory that one large stream made it take.
type usage struct {
	largest  int64 // the most bytes of one stream that the memory had to hold
	smallRun int   // how many streams in a row were far smaller
}

const (
	// A stream is far smaller if it is below 1/shrinkRatio of the largest.
	shrinkRatio = 8
	// Memory is kept through this many of them, as it is costly to fault in again.
	shrinkAfter = 16
	// No stream this small makes a memory that is worth shrinking.
	shrinkAbove = 256 << 10
)

// shouldShrink is told the size of a finished stream.
func (u *usage) shouldShrink(size int64, blockSize int) bool {
	// Any stream of a few blocks counts as large.
	size = min(size, 2*int64(blockSize))
	if size == 0 {
		return false // A pool's user may call Reset twice for each stream.
	}
	u.smallRun++
	if size >= u.largest/shrinkRatio {
		u.largest, u.smallRun = max(u.largest, size), 0
	}
	if u.smallRun < shrinkAfter || u.largest <= shrinkAbove {
		return false
	}
	*u = usage{}
	return true
}
