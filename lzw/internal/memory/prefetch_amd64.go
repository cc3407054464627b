//go:build !purego

package memory

import "unsafe"

// CanPrefetch reports whether the prefetch functions do anything.
const CanPrefetch = true

// Prefetch starts to load two values into the cache. Unlike a read, it does not
// hold up the instructions after it.
func Prefetch[A, B any](a *A, b *B) { prefetch(unsafe.Pointer(a), unsafe.Pointer(b)) }

// PrefetchFive is Prefetch for five values. One call costs less than several, or than a loop.
func PrefetchFive[A, B any](a, b *A, c, d, e *B) {
	prefetchFive(unsafe.Pointer(a), unsafe.Pointer(b), unsafe.Pointer(c), unsafe.Pointer(d), unsafe.Pointer(e))
}

//go:noescape
func prefetch(a, b unsafe.Pointer)

//go:noescape
func prefetchFive(a, b, c, d, e unsafe.Pointer)
