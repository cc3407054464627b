// The FUSE library does not build for 32 bits.
//go:build amd64 || arm64

package main

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"

	"github.com/plzw/plzw/internal/sample"
	"github.com/plzw/plzw/internal/strace"
)

// damagedArchive writes a.plzw with a sector of zeros, and returns the file as it should be, and as it is.
func damagedArchive(t *testing.T, dir string) (sound, damaged []byte) {
	sound = compressed(t, sample.Random(1, 100_000), "--parity")
	damaged = bytes.Clone(sound)
	clear(damaged[8192:][:4096])
	writeFile(t, dir, "a.plzw", damaged)
	return sound, damaged
}

func TestRepairKeepsAttributesAndLinks(t *testing.T) {
	dir := t.TempDir()
	path, modified := filepath.Join(dir, "a.plzw"), time.Unix(1e9, 5)
	sound, damaged := damagedArchive(t, dir)
	owner := os.Geteuid()
	if owner == 0 {
		owner = 1234
		check(t, os.Chown(path, owner, owner))
	}
	check(t, os.Chmod(path, 0o440))
	check(t, os.Chtimes(path, modified, modified))
	check(t, os.Symlink("a.plzw", filepath.Join(dir, "link")))
	check(t, os.Link(path, filepath.Join(dir, "other")))

	if _, stderr := finish(t, plzw(t, dir, "--repair", "link"), exitFailure); !strings.Contains(stderr, "hard links") {
		t.Error(stderr)
	}
	wantContent(t, path, damaged)
	check(t, os.Remove(filepath.Join(dir, "other")))
	finish(t, plzw(t, dir, "--repair", "link"), exitSuccess)
	wantContent(t, path, sound)
	wantNames(t, dir, "a.plzw", "link")
	info, err := os.Stat(path)
	check(t, err)
	if info.Mode() != 0o440 || !info.ModTime().Equal(modified) || int(info.Sys().(*syscall.Stat_t).Uid) != owner {
		t.Errorf("%v, %v, %+v", info.Mode(), info.ModTime(), info.Sys())
	}

	finish(t, plzw(t, dir, "--repair", "a.plzw"), exitSuccess)
	if again, err := os.Stat(path); err != nil || !os.SameFile(info, again) {
		t.Errorf("a sound file was replaced: %v", err)
	}
}

func TestRepairReplacesNothingUnsynced(t *testing.T) {
	dir := t.TempDir()
	_, damaged := damagedArchive(t, dir)
	cmd := plzw(t, dir, "--repair", "a.plzw")
	strace.Wrap(t, cmd, "-e", "inject=fsync:error=EIO")
	if _, stderr := finish(t, cmd, exitFailure); !strings.Contains(stderr, "sync failed") {
		t.Error(stderr)
	}
	wantContent(t, filepath.Join(dir, "a.plzw"), damaged)
	wantNames(t, dir, "a.plzw")
}

func TestRepairReportsAnUnsyncedName(t *testing.T) {
	for flag, status := range map[string]int{"--synchronous": exitFailure, "-k": exitSuccess} {
		dir := t.TempDir()
		sound, _ := damagedArchive(t, dir)
		cmd := plzw(t, dir, "--repair", flag, "a.plzw")
		strace.Wrap(t, cmd, "-P", dir, "-e", "inject=fsync:error=EIO")
		_, stderr := finish(t, cmd, status)
		if strings.Contains(stderr, "sync failed") != (status == exitFailure) || strings.Contains(stderr, "left as") {
			t.Error(stderr)
		}
		wantContent(t, filepath.Join(dir, "a.plzw"), sound)
	}
}

func TestRepairDropsNoAttributeInSilence(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.plzw")
	sound, damaged := damagedArchive(t, dir)
	if err := syscall.Setxattr(path, "user.origin", []byte("here"), 0); err != nil {
		t.Skip(err)
	}
	run := func(status int, args ...string) string {
		cmd := plzw(t, dir, append(args, "a.plzw")...)
		strace.Wrap(t, cmd, "-e", "inject=fsetxattr:error=EPERM")
		_, stderr := finish(t, cmd, status)
		return stderr
	}
	if stderr := run(exitFailure, "--repair"); !strings.Contains(stderr, "would not carry over") {
		t.Error(stderr)
	}
	wantContent(t, path, damaged)
	if stderr := run(exitSuccess, "--repair", "-o", "copy"); strings.Contains(stderr, "carry over") {
		t.Error(stderr)
	}
	if stderr := run(exitSuccess, "--repair", "-f"); !strings.Contains(stderr, "did not carry over") {
		t.Error(stderr)
	}
	wantContent(t, path, sound)
}

// failingFile is a file in which some sectors cannot be read. Without O_DIRECT, nor can their
// neighbours, as with a page cache that reads large units.
type failingFile struct {
	fs.MemRegularFile
	bad []int64
}

// failingUnit is the handle of an open failingFile: how many bytes fail together.
type failingUnit int64

//nolint:unparam // The FUSE library calls it.
func (f *failingFile) Open(_ context.Context, flags uint32) (fs.FileHandle, uint32, syscall.Errno) {
	if flags&syscall.O_DIRECT != 0 {
		return failingUnit(4096), fuse.FOPEN_DIRECT_IO, 0
	}
	return failingUnit(256 << 10), fuse.FOPEN_DIRECT_IO, 0
}

func (f *failingFile) Read(_ context.Context, h fs.FileHandle, p []byte, at int64) (fuse.ReadResult, syscall.Errno) {
	end, unit := min(at+int64(len(p)), int64(len(f.Data))), int64(h.(failingUnit))
	for _, bad := range f.bad {
		if start := bad - bad%unit; at < start+unit && start < end {
			return nil, syscall.EIO
		}
	}
	return fuse.ReadResultData(f.Data[min(at, end):end]), 0
}

func TestBadSectorsCountAsLostBytes(t *testing.T) {
	original := sample.Random(1, 1_000_000)
	archive := compressed(t, original, "--parity=10%")
	file := &failingFile{bad: []int64{0, 100 * 4096}}
	file.Data, file.Attr.Mode = archive, 0o444

	mount, dir, root := t.TempDir(), t.TempDir(), new(fs.Inode)
	server, err := fs.Mount(mount, root, &fs.Options{
		MountOptions: fuse.MountOptions{DirectMount: true},
		OnAdd: func(ctx context.Context) {
			root.AddChild("a.plzw", root.NewPersistentInode(ctx, file, fs.StableAttr{}), false)
		},
	})
	if err != nil {
		t.Skip("cannot mount: ", err)
	}
	defer func() { check(t, server.Unmount()) }()
	path := filepath.Join(mount, "a.plzw")

	for _, c := range []struct {
		args   []string
		status int
	}{
		{[]string{"-t"}, exitFailure},
		{[]string{"--repair", "-o", "mended"}, exitSuccess},
		{[]string{"-d", "--recover", "-o", "restored"}, exitSuccess},
	} {
		_, stderr := finish(t, plzw(t, dir, append(c.args, path)...), c.status)
		if strings.Count(stderr, "could not read 4096 bytes") != 2 || !strings.Contains(stderr, "at position 409600 ") {
			t.Errorf("%v: %s", c.args, stderr)
		}
	}
	wantContent(t, filepath.Join(dir, "mended"), archive)
	wantContent(t, filepath.Join(dir, "restored"), original)
}
