//go:build !linux || purego

package memory

func allocate[T any](n int) []T { return make([]T, n) }
