//go:build unix

package main

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/plzw/plzw/internal/sample"
)

// endless is the size of a sparse file that no test waits for the end of.
const endless = 1 << 36

func sparseFile(t *testing.T, path string, size int64) {
	t.Helper()
	check(t, os.WriteFile(path, nil, 0o600))
	check(t, os.Truncate(path, size))
}

// startWriting starts cmd, and returns the temporary file that it makes.
func startWriting(t *testing.T, cmd *exec.Cmd) fs.FileInfo {
	t.Helper()
	check(t, cmd.Start())
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		for _, name := range namesIn(t, cmd.Dir) {
			if isTemporary(name) {
				info, err := os.Stat(filepath.Join(cmd.Dir, name))
				check(t, err)
				return info
			}
		}
	}
	t.Fatal("no temporary file appeared")
	return nil
}

func TestSignalsLeaveNoPartialFile(t *testing.T) {
	// Go lets a program die by some signals. For the others, the status must do.
	for sig, diesByIt := range map[syscall.Signal]bool{
		syscall.SIGINT: true, syscall.SIGTERM: true, syscall.SIGHUP: true,
		syscall.SIGQUIT: false, syscall.SIGABRT: false, syscall.SIGXCPU: false,
	} {
		t.Run(sig.String(), func(t *testing.T) {
			if signal.Ignored(sig) {
				t.Skip("the command would inherit that it is ignored")
			}
			dir := t.TempDir()
			sparseFile(t, filepath.Join(dir, "a"), endless)
			check(t, os.WriteFile(filepath.Join(dir, "a.plzw"), []byte("old"), 0o644))
			cmd := plzw(t, dir, "-f", "--rm", "a")
			if mode := startWriting(t, cmd).Mode(); mode != 0o600 {
				t.Errorf("the output of a private file has mode %v while it is written", mode)
			}
			check(t, cmd.Process.Signal(sig))
			err := cmd.Wait()
			status := cmd.ProcessState.Sys().(syscall.WaitStatus)
			if diesByIt && status.Signal() != sig || !diesByIt && status.ExitStatus() != 128+int(sig) {
				t.Errorf("got %v", err)
			}
			wantNames(t, dir, "a", "a.plzw")
			wantContent(t, filepath.Join(dir, "a.plzw"), []byte("old"))
		})
	}
}

func TestIgnoredHangupStaysIgnored(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), "sh", "-c", "trap '' HUP; exec plzw -o out")
	cmd.Dir = t.TempDir()
	stdin, err := cmd.StdinPipe()
	check(t, err)
	startWriting(t, cmd)
	check(t, cmd.Process.Signal(syscall.SIGHUP))
	_, err = stdin.Write(sample.Text(1, 1<<20))
	check(t, err)
	check(t, stdin.Close())
	check(t, cmd.Wait())
	wantNames(t, cmd.Dir, "out")
}

func TestFileCreatedMeanwhileIsNotReplaced(t *testing.T) {
	cmd := plzw(t, t.TempDir(), "-o", "out")
	stdin, err := cmd.StdinPipe()
	check(t, err)
	startWriting(t, cmd)
	check(t, os.WriteFile(filepath.Join(cmd.Dir, "out"), []byte("first"), 0o644))
	check(t, stdin.Close())
	err = cmd.Wait()
	if cmd.ProcessState.ExitCode() != exitFailure {
		t.Errorf("got %v, want a failure", err)
	}
	wantNames(t, cmd.Dir, "out")
	wantContent(t, filepath.Join(cmd.Dir, "out"), []byte("first"))
}

func TestChangedSourceIsNotRemoved(t *testing.T) {
	dir := t.TempDir()
	sparseFile(t, filepath.Join(dir, "a"), endless)
	cmd := plzw(t, dir, "--rm", "a")
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	startWriting(t, cmd)
	check(t, os.WriteFile(filepath.Join(dir, "a"), []byte("new"), 0o600))
	err := cmd.Wait()
	if cmd.ProcessState.ExitCode() != exitFailure || !strings.Contains(stderr.String(), "changed while") {
		t.Errorf("got %v, %q", err, &stderr)
	}
	wantContent(t, filepath.Join(dir, "a"), []byte("new"))
}

func closedPipe(t *testing.T) io.Writer {
	t.Helper()
	reader, writer, err := os.Pipe()
	check(t, err)
	check(t, reader.Close())
	t.Cleanup(func() { _ = writer.Close() })
	return writer
}

func TestClosedPipeEndsItQuietly(t *testing.T) {
	dir := t.TempDir()
	sparseFile(t, filepath.Join(dir, "a"), 1000)
	finish(t, plzw(t, dir, "a"), exitSuccess)
	for _, args := range [][]string{{"-c", "a"}, {"-dc", "a.plzw", "a.plzw"}, {"-l", "a.plzw"}, {"-f", "a", "-"},
		{"-o", "/dev/stdout", "a"}} {
		cmd := plzw(t, dir, args...)
		var stderr bytes.Buffer
		cmd.Stdout, cmd.Stderr = closedPipe(t), &stderr
		err := cmd.Run()
		status := cmd.ProcessState.Sys().(syscall.WaitStatus)
		if status.Signal() != syscall.SIGPIPE && status.ExitStatus() != 128+int(syscall.SIGPIPE) || stderr.Len() > 0 {
			t.Errorf("%q: got %v, %q", args, err, &stderr)
		}
	}
}

func TestClosedPipeForMessagesLeavesNoPartialFile(t *testing.T) {
	dir := t.TempDir()
	sparseFile(t, filepath.Join(dir, "endless"), endless) // so that it cannot finish first
	for i := range 20 {
		sparseFile(t, filepath.Join(dir, fmt.Sprint(i)), 100_000)
	}
	cmd := plzw(t, dir, "-rv", "-T4", ".")
	cmd.Stderr = closedPipe(t)
	err := cmd.Run()
	if cmd.ProcessState.ExitCode() != 128+int(syscall.SIGPIPE) {
		t.Errorf("got %v", err)
	}
	if names := namesIn(t, dir); slices.ContainsFunc(names, isTemporary) {
		t.Errorf("a temporary file is among %q", names)
	}
}
