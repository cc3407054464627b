//go:build !purego

package classic

func (d *dictionary) match(text []byte, start int) int { return matchAMD64(d, text, start) }

// matchAMD64 is matchGo in half the instructions. So the processor sees further
// ahead, and the cache misses of several phrases overlap.
//
//go:noescape
func matchAMD64(d *dictionary, text []byte, start int) int
