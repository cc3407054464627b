package sample

import "runtime"

// LiveHeap returns the bytes that the heap holds after garbage collection.
func LiveHeap() int64 {
	// A finalizer keeps a table through one more collection.
	for range 3 {
		runtime.GC()
		runtime.Gosched()
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
