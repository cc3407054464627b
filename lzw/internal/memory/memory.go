// Package memory provides the coders' buffers and tables.
package memory

// Sized returns n elements with undefined contents, in table's memory if that
// is large enough. T must hold no pointers.
func Sized[T any](table []T, n int) []T { return Reserve(table, n, n) }

// Reserve is like Sized, but asks for huge pages under the first hot elements
// only. The rest then costs memory only as far as it is used.
func Reserve[T any](table []T, n, hot int) []T {
	if n <= cap(table) {
		return table[:n]
	}
	// Growing by half spares a run of ever larger blocks an allocation each.
	return allocate[T](max(n, cap(table)+cap(table)/2), min(hot, n))[:n]
}
