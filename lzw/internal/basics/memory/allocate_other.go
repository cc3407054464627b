//go:build !linux || purego

package memory

func allocate[T any](n, _ int) []T { return make([]T, n) }

// Release leaves an outgrown table to the garbage collector.
func Release[T any]([]T) {}
