//go:build !amd64 || purego

package memory

// CanPrefetch reports whether the prefetch functions do anything.
const CanPrefetch = false

// Prefetch does nothing here; it is only ever a hint.
func Prefetch[A, B any](*A, *B) {}

// PrefetchFive does nothing either.
func PrefetchFive[A, B any](_, _ *A, _, _, _ *B) {}
