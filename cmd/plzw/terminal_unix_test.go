//go:build unix

package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/plzw/plzw/lzw"
)

const columns = 80

// terminal is a pseudo-terminal that records what is shown on it.
type terminal struct {
	device *os.File
	ended  chan struct{}
	mu     sync.Mutex
	shown  []byte
}

func newTerminal(t *testing.T) *terminal {
	t.Helper()
	control, device, err := pty.Open()
	if err != nil {
		t.Skip("no pseudo-terminal: ", err)
	}
	t.Cleanup(func() { _, _ = control.Close(), device.Close() })
	check(t, pty.Setsize(device, &pty.Winsize{Rows: 24, Cols: columns}))
	screen := &terminal{device: device, ended: make(chan struct{})}
	go func() {
		_, _ = io.Copy(screen, control) // it ends with an error when the device closes
		close(screen.ended)
	}()
	return screen
}

func (s *terminal) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.shown = append(s.shown, p...)
	return len(p), nil
}

func (s *terminal) text() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return string(s.shown)
}

func (s *terminal) await(t *testing.T, pattern string) {
	t.Helper()
	want := regexp.MustCompile(pattern)
	for deadline := time.Now().Add(patience); !want.MatchString(s.text()); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("the terminal shows %q, want %s", s.text(), pattern)
		}
	}
}

// close returns all that was shown. The command must have ended.
func (s *terminal) close() string {
	_ = s.device.Close()
	<-s.ended
	return s.text()
}

func TestCompressedDataAndTerminals(t *testing.T) {
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "a"), []byte("plain words"), 0o644))
	finish(t, plzw(t, dir, "a"), exitSuccess)
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"", exitFailure, "will not write compressed data to a terminal"},
		{"-c a", exitFailure, "will not write compressed data to a terminal"},
		{"-o TERMINAL a", exitFailure, "will not write compressed data to a terminal"},
		{"-d", exitFailure, "will not read compressed data from a terminal"},
		{"-t", exitFailure, "will not read compressed data from a terminal"},
		{"-l", exitFailure, "will not read compressed data from a terminal"},
		{"-cf a", exitSuccess, lzw.Magic},
		{"-dc a.plzw", exitSuccess, "plain words"},
		{"-19f a", exitSuccess, "there is no level 19"},
		{"-rf .", exitSuccess, "a.plzw: skipped"},
		{"--only-smaller -o b a", exitSuccess, "a: skipped: it would not shrink"},
	} {
		screen := newTerminal(t)
		cmd := plzw(t, dir, strings.Fields(strings.Replace(c.args, "TERMINAL", screen.device.Name(), 1))...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = screen.device, screen.device, screen.device
		err := cmd.Run()
		shown := screen.close()
		if cmd.ProcessState.ExitCode() != c.status || !strings.Contains(shown, c.want) {
			t.Errorf("plzw %s: got %v, %q; want status %d, %q", c.args, err, shown, c.status, c.want)
		}
	}
}

func TestBarShowsRateAndTimeLeft(t *testing.T) {
	t.Parallel()
	dir, name := t.TempDir(), strings.Repeat("long", 30)+"\x1b[2Jend"
	sparseFile(t, filepath.Join(dir, name), endless)
	screen := newTerminal(t)
	cmd := plzw(t, dir, "-v", "-T1", name)
	cmd.Stderr = screen.device
	check(t, cmd.Start())
	screen.await(t, `end +\d+% \|.*\| \(.*/ ?69 GB, +[\d.]+ \w+/s\) \[\w+:\w+\]`)
	check(t, os.Truncate(filepath.Join(dir, name), 0))
	check(t, cmd.Wait())

	shown := screen.close()
	bars, _, erased := strings.Cut(shown, " \rlong")
	if !erased || strings.Contains(shown, "\x1b") {
		t.Errorf("want the bar erased before the summary, and no escape, in %q", shown)
	}
	for bar := range strings.SplitSeq(bars, "\r") {
		if len([]rune(bar)) > columns {
			t.Errorf("wider than the terminal: %q", bar)
		}
	}
}

func TestBarAppearsOnlyWhereItIsWanted(t *testing.T) {
	t.Parallel()
	var commands []*exec.Cmd
	var inputs []io.Closer
	start := func(stdout, stderr io.Writer, args ...string) {
		cmd := plzw(t, t.TempDir(), args...)
		stdin, err := cmd.StdinPipe()
		check(t, err)
		cmd.Stdout, cmd.Stderr = stdout, stderr
		check(t, cmd.Start())
		// More than a pipe holds, so that the command is at work when this returns.
		_, err = stdin.Write(make([]byte, 2<<20))
		check(t, err)
		commands, inputs = append(commands, cmd), append(inputs, stdin)
	}
	quiet, piping, wanted := newTerminal(t), newTerminal(t), newTerminal(t)
	var pipe bytes.Buffer
	start(nil, quiet.device, "-q", "-o", "out")
	start(nil, quiet.device, "--no-progress", "-o", "out")
	start(io.Discard, piping.device, "-c")
	start(nil, &pipe, "-o", "out")
	start(nil, wanted.device, "-o", "out")

	// By the third drawing of the last one's bar, the others would have drawn too.
	wanted.await(t, `(?s)(standard input.*2\.1 MB.*){3}`)
	for i, cmd := range commands {
		check(t, inputs[i].Close())
		check(t, cmd.Wait())
	}
	if shown := quiet.close() + piping.close() + pipe.String(); shown != "" {
		t.Errorf("got %q, want nothing", shown)
	}
}

func TestSignalAsksForALineOfProgress(t *testing.T) {
	t.Parallel()
	dir, messages := t.TempDir(), new(terminal)
	sparseFile(t, filepath.Join(dir, "a"), endless)
	cmd := plzw(t, dir, "-q", "-T1", "a")
	cmd.Stderr = messages
	startWriting(t, cmd)
	// A signal that comes before the command listens is lost.
	for messages.text() == "" {
		check(t, cmd.Process.Signal(syscall.SIGUSR1))
		time.Sleep(20 * time.Millisecond)
	}
	check(t, os.Truncate(filepath.Join(dir, "a"), 0))
	check(t, cmd.Wait())
	messages.await(t, `^plzw: a +\d+% .*/69 GB, .*/s\) \[.*\]\n`)
}

func TestBackgroundJobDrawsNoBar(t *testing.T) {
	t.Parallel()
	need(t, "bash -c true")
	dir, screen := t.TempDir(), newTerminal(t)
	writeFile(t, dir, "front", nil)
	writeFile(t, dir, "job", []byte(`set -m
		sleep 0.5 | plzw --progress -o out & wait
		plzw --progress front`))
	cmd := shell(t, dir, "exec bash job")
	cmd.Stdin, cmd.Stderr = screen.device, screen.device
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	check(t, cmd.Run())
	if shown := screen.close(); strings.Contains(shown, "standard input") || !strings.Contains(shown, "\rfront") {
		t.Errorf("want a bar for the job in the foreground alone, got %q", shown)
	}
}
