package parity

import (
	"fmt"
	"runtime"

	"golang.org/x/sys/cpu"

	"github.com/plzw/plzw/lzw/internal/basics/fault"
	"github.com/plzw/plzw/lzw/internal/basics/memory"
	"github.com/plzw/plzw/lzw/internal/container/layer"
)

// Memory returns about the most bytes that a [Writer] or a [Repairer] holds for a
// percentage, at any file size: 23 MiB for 5, and 52 MiB for 50. Without the vector
// instructions of SSSE3, ARM64 or POWER, the Reed-Solomon library adds a table of 32 MiB.
func Memory(percent int) int64 {
	// The window, two records, the rebuilt slices, and the code's tables.
	percent = min(max(percent, MinPercent), MaxPercent)
	total := int64(reach(percent) + readAhead + 6*layer.RecordSize(percent) + 1<<20)
	hasVectors := runtime.GOARCH == "amd64" && cpu.X86.HasSSSE3 ||
		runtime.GOARCH == "arm64" || runtime.GOARCH == "ppc64le"
	if !hasVectors || !usesVectors {
		total += 32 << 20
	}
	return total
}

// SetMaxMemory makes Read fail with lzw.ErrMaxMemory at parity whose [Memory] is more
// than this, and at once if any would be. Zero means no limit. It outlasts Reset.
func (r *Repairer) SetMaxMemory(bytes int64) { r.maxMemory = bytes }

// admit reports whether a percentage fits in the limit, and otherwise ends the input.
func (r *Repairer) admit(percent int) bool {
	if r.maxMemory == 0 || Memory(percent) <= r.maxMemory {
		return true
	}
	r.window.abandon(fault.MaxMemory(fmt.Sprintf("parity of %d%%", max(percent, MinPercent)), Memory(percent)))
	r.output.held = nil
	return false
}

// grown returns buffer with room for more bytes. Beyond the size of a small file it
// goes straight to its full size, because outgrown buffers would double the peak.
func grown(buffer []byte, more, full int) []byte {
	const small = 512 << 10
	need := len(buffer) + more
	if need <= cap(buffer) {
		return buffer
	}
	size := max(full, need)
	if need <= small {
		size = max(need, min(4*cap(buffer), small))
	}
	larger := memory.Sized[byte](nil, size)
	return larger[:copy(larger, buffer)]
}
