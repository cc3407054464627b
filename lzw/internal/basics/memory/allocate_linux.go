//go:build !purego

package memory

import (
	"os"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"unsafe"
)

// worthHuge is the least memory that is rounded up to one huge page.
const worthHuge = hugePage / 2

// mayAdvise reports whether huge pages are given on request, and only then.
var mayAdvise = sync.OnceValue(func() bool {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled") // Without the file there are none.
	return strings.Contains(string(mode), "[madvise]") && !disablesHugePages(os.Getenv("GODEBUG"))
})

// disablesHugePages reads GODEBUG as the runtime does: the last setting counts.
func disablesHugePages(godebug string) (disabled bool) {
	for setting := range strings.SplitSeq(godebug, ",") {
		if value, found := strings.CutPrefix(setting, "disablethp="); found {
			disabled = value != "0"
		}
	}
	return disabled
}

// allocate asks for huge pages under the hot part of a large table. A process
// that handles one file can otherwise spend as long on page faults as on decoding.
func allocate[T any](n, hot int) []T {
	var element T
	elementSize := int(unsafe.Sizeof(element))
	size, huge := n*elementSize, (hot*elementSize+hugePage-worthHuge)/hugePage*hugePage
	if huge == 0 || !mayAdvise() {
		return make([]T, n)
	}
	raw := make([]byte, max(size, huge)+hugePage)
	start := int(-uintptr(unsafe.Pointer(&raw[0])) % hugePage)
	_ = syscall.Madvise(raw[start:start+huge], syscall.MADV_HUGEPAGE) // It is only advice.
	// The advice is taken back before the host program gets this part of its heap
	// again. A finalizer runs before that, and a cleanup may not.
	runtime.SetFinalizer(&raw[0], func(first *byte) {
		_ = syscall.Madvise(unsafe.Slice(first, start+huge)[start:], syscall.MADV_NOHUGEPAGE)
	})
	return unsafe.Slice((*T)(unsafe.Pointer(&raw[start])), max(size, huge)/elementSize)
}

// Release gives the pages of a large table, which nothing may use again, back to the system. The
// garbage collector may take minutes to do so.
func Release[T any](table []T) {
	var element T
	size, page := cap(table)*int(unsafe.Sizeof(element)), os.Getpagesize()
	if size < hugePage {
		return
	}
	raw := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(table))), size)
	raw = raw[int(-uintptr(unsafe.Pointer(&raw[0]))%uintptr(page)):]
	_ = syscall.Madvise(raw[:len(raw)/page*page], syscall.MADV_DONTNEED) // It is only advice.
}
