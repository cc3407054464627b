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

// failingFile is a file in which some sectors cannot be read.
type failingFile struct {
	fs.MemRegularFile
	bad []int64
}

func (f *failingFile) Open(context.Context, uint32) (fs.FileHandle, uint32, syscall.Errno) {
	return nil, fuse.FOPEN_DIRECT_IO, 0
}

func (f *failingFile) Read(_ context.Context, _ fs.FileHandle, p []byte, at int64) (fuse.ReadResult, syscall.Errno) {
	end := min(at+int64(len(p)), int64(len(f.Data)))
	for _, bad := range f.bad {
		if at < bad+4096 && bad < end {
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
