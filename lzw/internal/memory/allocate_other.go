//go:build !linux || purego

package memory

func allocate[T any](n, _ int) []T { return make([]T, n) }
