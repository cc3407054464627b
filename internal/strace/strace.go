// Package strace runs programs under strace(1), for tests that watch system
// calls or make them fail.
package strace

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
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
	cmd.Args = slices.Concat([]string{"strace", "-f", "-qq", "-e", "signal=none", "-o", log}, options,
		[]string{cmd.Path}, cmd.Args[1:])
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
// separated by commas, failing with errno. The test must pass, and must have
// made each of those calls.
func Rerun(t *testing.T, test, calls, errno string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run=^"+test+"$")
	trace := Wrap(t, cmd, "-e", "trace="+calls, "-e", "inject="+calls+":error="+errno)
	output, err := cmd.CombinedOutput()
	if err != nil || !strings.Contains(string(output), "\n--- PASS: "+test+" ") {
		t.Fatalf("%s did not pass with %s failing with %s: %v\n%s", test, calls, errno, err, output)
	}
	for call := range strings.SplitSeq(calls, ",") {
		if !regexp.MustCompile(`\b` + call + `\b.*\(INJECTED\)`).MatchString(trace()) {
			t.Errorf("%s never called %s, so no fault was injected", test, call)
		}
	}
}
