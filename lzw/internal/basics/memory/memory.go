// Package memory provides the coders' buffers and tables.
package memory

import (
	"math/bits"
	"reflect"
)

const hugePage = 2 << 20

// Sized returns n elements with undefined contents, in table's memory if that
// is large enough. T must hold no pointers.
func Sized[T any](table []T, n int) []T { return Reserve(table, n, n) }

// Frugal is like Sized, but does not round a small table up to a huge page. It is for
// what a flushed stream holds, since a program may have very many of those.
func Frugal[T any](table []T, n int) []T {
	if uintptr(n)*reflect.TypeFor[T]().Size() < hugePage {
		return Reserve(table, n, 0)
	}
	return Sized(table, n)
}

// Scratch is like Sized, for a buffer that follows the size of one piece. Its capacity
// is a power of two, so it never outgrows such a bound, and it has no huge pages.
func Scratch[T any](buffer []T, n int) []T {
	if n <= cap(buffer) {
		return buffer[:n]
	}
	return make([]T, n, PowerOfTwo(n))
}

// PowerOfTwo returns the least power of two that is no less than n.
func PowerOfTwo(n int) int { return 1 << bits.Len(uint(max(n, 1)-1)) }

// Reserve is like Sized, but asks for huge pages under the first hot elements
// only. The rest then costs memory only as far as it is used.
func Reserve[T any](table []T, n, hot int) []T {
	if n <= cap(table) {
		return table[:n]
	}
	// Growing by half spares a run of ever larger blocks an allocation each.
	return allocate[T](max(n, cap(table)+cap(table)/2), min(hot, n))[:n]
}

// Rounded returns the most that some buffers take, which together have a size. They are rounded up
// to size classes, and huge pages add up to 3 MiB to each that has 1 MiB or more.
func Rounded(size, buffers int64) int64 { return size + min(2*size, buffers*3<<20) + 64<<10 }

// Limit is the most bytes that a growing table may take, the one that it replaces included.
// Zero means no limit.
type Limit int64

// Check returns a LimitError if so many bytes pass the limit.
func (l Limit) Check(bytes int64) error {
	if l != 0 && bytes > int64(l) {
		return LimitError(bytes - int64(l))
	}
	return nil
}

// LimitError is the number of bytes by which a table would pass its Limit.
type LimitError int64

func (LimitError) Error() string { return "a table would pass its limit" }
