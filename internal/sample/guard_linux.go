package sample

import (
	"os"
	"syscall"
	"testing"
	"unsafe"
)

// Guarded returns n zero elements that end at a guard page, so that assembly
// which reads or writes past them crashes the test. T must hold no pointers.
func Guarded[T any](tb testing.TB, n int) []T {
	tb.Helper()
	var element T
	size, page := n*int(unsafe.Sizeof(element)), os.Getpagesize()
	end := (size + page - 1) / page * page
	mapped, err := syscall.Mmap(-1, 0, end+page, syscall.PROT_READ|syscall.PROT_WRITE,
		syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err == nil {
		tb.Cleanup(func() { _ = syscall.Munmap(mapped) }) // It fails only for memory that is not mapped.
		err = syscall.Mprotect(mapped[end:], syscall.PROT_NONE)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&mapped[end-size])), n)
}
