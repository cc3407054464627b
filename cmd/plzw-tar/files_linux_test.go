package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/plzw/plzw/internal/sample"
)

func TestOwnersAndAttributes(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	file := filepath.Join(dir, "file")
	succeed(t, os.WriteFile(file, nil, 0o644))
	if err := unix.Setxattr(file, "user.a=b", []byte("\x00\xff"), 0); err != nil {
		t.Skip(err)
	}
	owner := os.Getuid()
	if owner == 0 {
		owner = 54321
		succeed(t, os.Chown(file, owner, owner))
	}
	succeed(t, plzwTar(t, dir, "-cf", "a", "--xattrs", "file").Run())
	for flag, want := range map[string]string{"--xattrs": "\x00\xff", "-p": ""} {
		succeed(t, plzwTar(t, dir, "-xf", "a", flag).Run())
		value := make([]byte, 9)
		n, _ := unix.Getxattr(file, "user.a=b", value)
		var stat unix.Stat_t
		succeed(t, unix.Stat(file, &stat))
		if string(value[:max(n, 0)]) != want || int(stat.Uid) != owner {
			t.Errorf("%s: the attribute is %q, and the owner %d", flag, value, stat.Uid)
		}
	}
}

func TestFileThatShrinksIsReported(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	succeed(t, os.WriteFile(filepath.Join(dir, "a"), sample.Random(1, 2<<20), 0o644))
	succeed(t, os.WriteFile(filepath.Join(dir, "b"), []byte("whole"), 0o644))
	var stderr, packed bytes.Buffer
	cmd := plzwTar(t, dir, "-c2", "--threads=1", "--block-size=64K", "a", "b")
	cmd.Stderr = &stderr
	out, err := cmd.StdoutPipe()
	succeed(t, err)
	succeed(t, cmd.Start())
	// The full pipe now holds it in the middle of the file.
	_, _ = io.CopyN(&packed, out, 1000)
	succeed(t, os.Truncate(filepath.Join(dir, "a"), 1<<20))
	_, _ = io.Copy(&packed, out)
	if err := cmd.Wait(); err == nil || !strings.Contains(stderr.String(), "a: changed while it was read") {
		t.Errorf("%v: %s", err, &stderr)
	}
	cmd = plzwTar(t, dir, "-xO", "b")
	cmd.Stdin = &packed
	if got, err := cmd.Output(); string(got) != "whole" {
		t.Errorf("%q, %v", got, err)
	}
}

func TestSignalLeavesNoPartOfAFile(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	member := sample.Member{Data: sample.Random(1, 2<<20)}
	member.Name = "a"
	cmd := plzwTar(t, dir, "-x")
	in, err := cmd.StdinPipe()
	succeed(t, err)
	succeed(t, cmd.Start())
	_, err = in.Write(sample.Tar(member)[:1<<20])
	succeed(t, err)
	if entries, _ := os.ReadDir(dir); len(entries) > 0 && entries[0].Name() == "a" {
		t.Errorf("under way: %v", entries)
	}
	succeed(t, cmd.Process.Signal(syscall.SIGTERM))
	_, _ = cmd.Process.Wait()
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		t.Errorf("left behind: %v", entries)
	}
}
