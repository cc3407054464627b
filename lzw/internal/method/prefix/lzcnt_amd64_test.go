//go:build !purego

package prefix

import (
	"os"
	"os/exec"
	"testing"

	"golang.org/x/sys/cpu"
)

// A processor without LZCNT runs it as BSR, and so gives wrong results rather than a fault.
func TestAssemblyNeedsLZCNT(t *testing.T) {
	if !cpu.X86.HasLZCNT {
		if useAVX2 {
			t.Error("the assembly is in use")
		}
		return
	}
	again := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	again.Env = append(os.Environ(), "GODEBUG=cpu.lzcnt=off")
	if output, err := again.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, output)
	}
}
