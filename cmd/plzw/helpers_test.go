package main

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// patience is how long a test waits before it calls something a hang.
const patience = time.Minute

// plzw returns the command, to be run in dir.
func plzw(t *testing.T, dir string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, "plzw", args...)
	cmd.Dir = dir
	return cmd
}

// finish runs a command that must exit with status, and returns what it printed.
func finish(t *testing.T, cmd *exec.Cmd, status int) (stdout []byte, stderr string) {
	t.Helper()
	var out, messages bytes.Buffer
	cmd.Stdout, cmd.Stderr = &out, &messages
	err := cmd.Run()
	if cmd.ProcessState.ExitCode() != status {
		t.Fatalf("%q: got %v, want status %d\n%s", cmd.Args, err, status, &messages)
	}
	return out.Bytes(), messages.String()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantContent(t *testing.T, path string, want []byte) {
	t.Helper()
	got, err := os.ReadFile(path)
	check(t, err)
	if !bytes.Equal(got, want) {
		t.Errorf("%q has the wrong content", path)
	}
}

// isTemporary reports whether name is that of an unfinished output. It must not
// start with a dot, or Samba would hide the finished file.
func isTemporary(name string) bool {
	return strings.HasPrefix(name, "plzw-") && strings.HasSuffix(name, ".tmp")
}

func writeFile(t *testing.T, dir, name string, data []byte) {
	t.Helper()
	check(t, os.WriteFile(filepath.Join(dir, name), data, 0o644))
}

// compressed returns what plzw makes of data.
func compressed(t *testing.T, data []byte, flags ...string) []byte {
	t.Helper()
	cmd := plzw(t, "", flags...)
	cmd.Stdin = bytes.NewReader(data)
	stream, _ := finish(t, cmd, exitSuccess)
	return stream
}

// shell returns a command that runs script with sh in dir.
func shell(t *testing.T, dir, script string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, "sh", "-c", script)
	cmd.Dir = dir
	return cmd
}

// need skips the test unless script, a probe for something special, succeeds.
func need(t *testing.T, script string) {
	t.Helper()
	if output, err := shell(t, "", script).CombinedOutput(); err != nil {
		t.Skipf("%s: %v: %s", script, err, output)
	}
}

func namesIn(t *testing.T, dir string) []string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names
}

func wantNames(t *testing.T, dir string, want ...string) {
	t.Helper()
	if got := namesIn(t, dir); !slices.Equal(got, want) {
		t.Errorf("the directory holds %q, want %q", got, want)
	}
}
