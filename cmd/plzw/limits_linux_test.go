package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/plzw/plzw/internal/sample"
)

// fakeCgroup runs its arguments where the cgroup files, of version 1 or 2, claim
// a memory limit of $LIMIT bytes. It needs a mount namespace of its own.
const fakeCgroup = `mount -t tmpfs none /sys/fs/cgroup || exit
while IFS=: read -r _ controllers path; do
	mkdir -p "/sys/fs/cgroup/$controllers$path"
	echo "$LIMIT" | tee "/sys/fs/cgroup/$controllers$path/memory.max" \
		>"/sys/fs/cgroup/$controllers$path/memory.limit_in_bytes"
done </proc/self/cgroup
exec "$@"`

func TestPeakMemoryStaysWithinTheLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short, and the race detector's memory would count")
	}
	need(t, "env time -f %M true")
	const limit = 100 << 20
	// Small files come before and after a large one, so both kinds of worker run.
	dir, text := t.TempDir(), sample.Text(1, 3<<20)
	for i := range 10 {
		writeFile(t, dir, fmt.Sprint(i), text)
	}
	writeFile(t, dir, "5", sample.Repeat(text, 40<<20))
	// These are small only while they are compressed.
	zeros := compressed(t, make([]byte, 16<<20), "-1", "--block-size=16M")
	for i := range 12 {
		writeFile(t, dir, fmt.Sprint("zeros", i, ".plzw"), zeros)
	}
	script := t.TempDir()
	writeFile(t, script, "cgroup", []byte(fakeCgroup))

	for name, prefix := range map[string]string{
		"GOMEMLIMIT": fmt.Sprintf("env GOMEMLIMIT=%d ", limit),
		"cgroup":     fmt.Sprintf("env LIMIT=%d unshare -m sh %s/cgroup ", limit, script),
	} {
		t.Run(name, func(t *testing.T) {
			need(t, prefix+"true")
			for _, args := range []string{"-qrf .", "-qrt .", "-t zeros*", "-t <5.plzw"} {
				_, stderr := finish(t, shell(t, dir, "GOMAXPROCS=32 "+prefix+"time -f %M plzw "+args), exitSuccess)
				if kib, err := strconv.Atoi(strings.TrimSpace(stderr)); err != nil || kib<<10 > limit {
					t.Errorf("plzw %s: the peak in KiB was %s", args, stderr)
				}
			}
		})
	}
}

func TestWorkersKeepWithinTheLimitOnOpenFiles(t *testing.T) {
	dir := t.TempDir()
	for i := range 64 {
		writeFile(t, dir, fmt.Sprint(i), sample.Text(1, 50_000))
	}
	cmd := shell(t, dir, "ulimit -n 40 && plzw -r --rm -T64 .")
	for range 20 {
		cmd.ExtraFiles = append(cmd.ExtraFiles, os.Stderr)
	}
	finish(t, cmd, exitSuccess)
}

func TestOnlyBusyPipesGrow(t *testing.T) {
	const usual = 64 << 10
	for _, c := range []struct{ traffic, before, after int }{
		{2 << 20, usual, usual},
		{17 << 20, usual, 256 << 10},
		{17 << 20, 512 << 10, 512 << 10},
	} {
		var ends [4]*os.File // of the input's pipe, then the output's
		for i := 0; i < len(ends); i += 2 {
			var err error
			ends[i], ends[i+1], err = os.Pipe()
			check(t, err)
			if _, err := unix.FcntlInt(ends[i].Fd(), unix.F_SETPIPE_SZ, c.before); err != nil {
				t.Skip("cannot size a pipe: ", err)
			}
		}
		cmd := plzw(t, "", "--method=stored")
		cmd.Stdin, cmd.Stdout = ends[0], ends[3]
		go func() {
			_, _ = ends[1].Write(make([]byte, c.traffic)) // a short input shows in the sizes
			_ = ends[1].Close()
		}()
		check(t, cmd.Start())
		check(t, ends[3].Close())
		_, err := io.Copy(io.Discard, ends[2])
		check(t, err)
		check(t, cmd.Wait())
		for _, pipe := range []*os.File{ends[0], ends[2]} {
			if size, err := unix.FcntlInt(pipe.Fd(), unix.F_GETPIPE_SZ, 0); size != c.after {
				t.Errorf("after %d bytes, a pipe of %d holds %d, %v; want %d", c.traffic, c.before, size, err, c.after)
			}
			check(t, pipe.Close())
		}
	}
}

// Package net links the C library wherever cgo is on. Loading that takes longer
// than compressing a small file.
func TestCommandIsStatic(t *testing.T) {
	need(t, "go version")
	cmd := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", "{{if .CgoFiles}}{{.ImportPath}}{{end}}", ".")
	cmd.Env = append(os.Environ(), "CGO_ENABLED=1")
	if packages, _ := finish(t, cmd, exitSuccess); len(packages) > 0 {
		t.Errorf("these packages use cgo:\n%s", packages)
	}
}

func TestMaxMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short, and the race detector's memory would count")
	}
	need(t, "env time -f %M true")
	dir := t.TempDir()
	costly, err := os.ReadFile("../../lzw/testdata/golden/v2/context-bands.plzw")
	check(t, err)
	writeFile(t, dir, "costly.plzw", costly)
	writeFile(t, dir, "text", sample.Repeat(sample.Text(1, 3<<20), 20<<20))
	for _, c := range []struct {
		args, says string
		status     int
	}{
		{"-T16 text", "", exitSuccess},
		{"-T16 -t text.plzw", "", exitSuccess},
		{"-t <text.plzw", "", exitSuccess},
		{"-t --recover text.plzw", "", exitSuccess},
		{"-dc --range 100: text.plzw >/dev/null", "", exitSuccess},
		{"-t costly.plzw", "costly.plzw: memory limit exceeded: the block for offset 0 may take", exitFailure},
		{"-9 text", "more than --max-memory", exitUsage},
	} {
		_, stderr := finish(t, shell(t, dir, "env time -f %M plzw --max-memory 100M "+c.args), c.status)
		words := strings.Fields(stderr)
		kib, err := strconv.Atoi(words[len(words)-1])
		if err != nil || kib > 100<<10 || !strings.Contains(stderr, c.says) {
			t.Errorf("plzw %s: the message and the peak in KiB were %s", c.args, stderr)
		}
	}
}
