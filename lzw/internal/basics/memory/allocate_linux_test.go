//go:build !purego

package memory

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

func TestGODEBUGDisablesHugePages(t *testing.T) {
	for godebug, want := range map[string]bool{
		"": false, "disablethp=1": true, "gctrace=1,disablethp=1": true, "disablethp=1,disablethp=0": false,
		"xdisablethp=1": false,
	} {
		if got := disablesHugePages(godebug); got != want {
			t.Errorf("GODEBUG=%s: %v", godebug, got)
		}
	}
}

// isAdvised reports whether the kernel holds a request for huge pages at an address.
func isAdvised(t *testing.T, address uintptr) bool {
	t.Helper()
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	within := false
	for line := range strings.Lines(string(maps)) {
		var start, end uintptr
		if _, err := fmt.Sscanf(line, "%x-%x ", &start, &end); err == nil {
			within = start <= address && address < end
		} else if within && strings.HasPrefix(line, "VmFlags:") {
			return strings.Contains(line, " hg")
		}
	}
	return false
}

// adviceIsHeard reports false under an emulator that drops the request, as qemu-user does.
func adviceIsHeard(t *testing.T) bool {
	t.Helper()
	region, err := unix.Mmap(-1, 0, hugePage, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	if err != nil {
		t.Fatal(err)
	}
	defer unix.Munmap(region) //nolint:errcheck // It was mapped just above.
	return unix.Madvise(region, unix.MADV_HUGEPAGE) == nil && isAdvised(t, uintptr(unsafe.Pointer(&region[0])))
}

func TestAdviceEndsWithTheTable(t *testing.T) {
	if !mayAdvise() || !adviceIsHeard(t) {
		t.Skip("huge pages are not given on request")
	}
	if small := Sized[byte](nil, worthHuge-1); cap(small) >= worthHuge {
		t.Errorf("a small table was rounded up to %d bytes", cap(small))
	}
	table := Sized[byte](nil, hugePage)
	address := uintptr(unsafe.Pointer(&table[0]))
	if !isAdvised(t, address) {
		t.Fatal("a large table has no huge pages")
	}
	runtime.KeepAlive(table)
	for range 1000 {
		runtime.GC()
		if !isAdvised(t, address) {
			return
		}
	}
	t.Error("the advice stays on the heap")
}
