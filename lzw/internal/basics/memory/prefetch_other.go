//go:build !amd64 || purego

package memory

// Prefetch does nothing here; it is only ever a hint.
func Prefetch[A, B any](*A, *B) {}
