//go:build !purego

package memory

import "unsafe"

// Prefetch starts to load two values into the cache. Unlike a read, it does not
// hold up the instructions after it.
func Prefetch[A, B any](a *A, b *B) { prefetch(unsafe.Pointer(a), unsafe.Pointer(b)) }

//go:noescape
func prefetch(a, b unsafe.Pointer)
