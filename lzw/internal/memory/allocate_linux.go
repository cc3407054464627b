//go:build !purego

package memory

import (
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	// worthHuge is the least memory that is cheaper to fault in as one huge page.
	worthHuge = hugePage / 4
)

// allocate asks for huge pages under the usual part of a large table. A process that handles one
// file can otherwise spend as long on page faults as on decoding.
func allocate[T any](n, usual int) []T {
	var element T
	elementSize := int(unsafe.Sizeof(element))
	size, huge := n*elementSize, (usual*elementSize+hugePage-worthHuge)/hugePage*hugePage
	if huge == 0 {
		return make([]T, n)
	}
	raw := make([]byte, max(size, huge)+hugePage)
	raw = raw[-uintptr(unsafe.Pointer(unsafe.SliceData(raw)))%hugePage:]
	_ = syscall.Madvise(raw[:huge], syscall.MADV_HUGEPAGE) // It is only advice.
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(raw))), max(size, huge)/elementSize)
}
