// Package strace runs programs under strace(1), for tests that watch system
// calls or make them fail.
package strace

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

// Wrap makes cmd run under strace with the given options, and returns a function
// that reads the trace afterwards. It skips the test where strace cannot run.
func Wrap(t *testing.T, cmd *exec.Cmd, options ...string) (trace func() string) {
	t.Helper()
	log := filepath.Join(t.TempDir(), "trace")
	probe := exec.CommandContext(t.Context(), "strace", "-o", log, "true")
	if err := probe.Run(); err != nil {
		t.Skip("strace cannot run: ", err)
	}
	cmd.Args = slices.Concat([]string{"strace", "-f", "-qq", "-e", "signal=none", "-o", log}, options, []string{cmd.Path}, cmd.Args[1:])
	cmd.Path = probe.Path
	return func() string {
		t.Helper()
		text, err := os.ReadFile(log)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
}

// Rerun runs the named test of this binary again, with the given system calls,
// separated by commas, failing with errno.
func Rerun(t *testing.T, test, calls, errno string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+test+"$")
	Wrap(t, cmd, "-e", "trace="+calls, "-e", "inject="+calls+":error="+errno)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("when %s fail with %s: %v\n%s", calls, errno, err, output)
	}
}
