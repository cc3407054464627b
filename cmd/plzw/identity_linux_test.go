// The FUSE library does not build for 32 bits.
//go:build amd64 || arm64

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"
)

// caseFolder makes a file system ignore letter case, by storing every name in
// lower case.
type caseFolder struct{ fuse.RawFileSystem }

func (c caseFolder) Lookup(cancel <-chan struct{}, in *fuse.InHeader, name string, out *fuse.EntryOut) fuse.Status {
	return c.RawFileSystem.Lookup(cancel, in, strings.ToLower(name), out)
}

func (c caseFolder) Unlink(cancel <-chan struct{}, in *fuse.InHeader, name string) fuse.Status {
	return c.RawFileSystem.Unlink(cancel, in, strings.ToLower(name))
}

func (c caseFolder) Rename(cancel <-chan struct{}, in *fuse.RenameIn, from, to string) fuse.Status {
	return c.RawFileSystem.Rename(cancel, in, strings.ToLower(from), strings.ToLower(to))
}

// runIgnoringCase runs script on a mount of dir that ignores letter case. The
// kernel may cache names for the given time.
func runIgnoringCase(t *testing.T, dir string, cache time.Duration, script string, status int) (stderr string) {
	t.Helper()
	root, err := fs.NewLoopbackRoot(dir)
	check(t, err)
	mount := t.TempDir()
	raw := fs.NewNodeFS(root, &fs.Options{EntryTimeout: &cache, AttrTimeout: &cache})
	server, err := fuse.NewServer(caseFolder{raw}, mount, &fuse.MountOptions{DirectMount: true})
	if err != nil {
		t.Skip("cannot mount: ", err)
	}
	go server.Serve()
	defer func() { check(t, server.Unmount()) }()
	check(t, server.WaitMount())
	// The shell changes directory. Doing that while forking could deadlock with
	// the server, which is in this process.
	_, stderr = finish(t, shell(t, "", "cd '"+mount+"' && "+script), status)
	return stderr
}

func TestNamesThatDifferInCaseShareNoOutput(t *testing.T) {
	one, two := compressed(t, []byte("one")), compressed(t, []byte("two"), "-Z")
	for name, c := range map[string]struct {
		threads   string
		oldOutput bool
		cache     time.Duration
	}{
		"in turn":               {"-T1", false, 0},
		"at once":               {"-T2", false, 0},
		"over an old file":      {"-T2", true, 0},
		"with the names cached": {"-T1", true, time.Hour},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			writeFile(t, dir, "data.plzw", one)
			writeFile(t, dir, "data.z", two)
			if c.oldOutput {
				writeFile(t, dir, "data", []byte("old"))
			}
			stderr := runIgnoringCase(t, dir, c.cache, "plzw -df --rm data.plzw DATA.Z "+c.threads, exitFailure)
			if !strings.Contains(stderr, "is also the output of") && c.cache == 0 { // a stale cache changes the words
				t.Errorf("got %q", stderr)
			}
			// Either may come first. The other's input must stay.
			restored, err := os.ReadFile(filepath.Join(dir, "data"))
			check(t, err)
			wantNames(t, dir, "data", map[string]string{"one": "data.z", "two": "data.plzw"}[string(restored)])
		})
	}
}

func TestInputInAnotherCaseIsNotReplaced(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "a.plzw.plzw", compressed(t, []byte("outer")))
	writeFile(t, dir, "a.plzw", compressed(t, []byte("inner")))
	stderr := runIgnoringCase(t, dir, 0, "plzw -df a.plzw.plzw A.plzw", exitFailure)
	if !strings.Contains(stderr, "is also an input") {
		t.Errorf("got %q", stderr)
	}
	wantContent(t, filepath.Join(dir, "a.plzw"), compressed(t, []byte("inner")))
	wantContent(t, filepath.Join(dir, "a"), []byte("inner"))
}

func TestOldOutputInAnotherCaseIsRefreshed(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "a", []byte("new"))
	writeFile(t, dir, "a.plzw", []byte("old"))
	runIgnoringCase(t, dir, 0, "plzw -f A.PLZW a", exitSuccess)
	wantNames(t, dir, "a", "a.plzw")
	wantContent(t, filepath.Join(dir, "a.plzw"), compressed(t, []byte("new")))
}

func TestBindMountHidesNoClash(t *testing.T) {
	need(t, "unshare -m true")
	dir := t.TempDir()
	writeFile(t, dir, "a.plzw", compressed(t, []byte("one")))
	writeFile(t, dir, "a.Z", compressed(t, []byte("two"), "-Z"))
	script := "mount --bind . $0 && plzw -df --rm a.plzw $0/a.Z"
	finish(t, shell(t, dir, "unshare -m sh -c '"+script+"' "+t.TempDir()), exitFailure)
	wantNames(t, dir, "a", "a.Z")
	wantContent(t, filepath.Join(dir, "a"), []byte("one"))
}
