// Package memory provides the coders' buffers and tables.
package memory

// Sized returns n elements with undefined contents, in table's memory if that
// is large enough. T must hold no pointers.
func Sized[T any](table []T, n int) []T { return Roomy(table, n, n) }

// Roomy is Sized for a table of which only the first usual elements are
// touched as a rule. The rest costs memory only as far as it is used.
func Roomy[T any](table []T, n, usual int) []T {
	if n <= cap(table) {
		return table[:n]
	}
	// Growing by half spares a run of ever larger blocks an allocation each.
	return allocate[T](max(n, cap(table)+cap(table)/2), min(usual, n))[:n]
}
