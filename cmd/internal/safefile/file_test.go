package safefile

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/plzw/plzw/cmd/internal/files"
)

func check(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantFiles checks that dir holds exactly these names with these contents.
func wantFiles(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	if len(entries) != len(want) {
		t.Errorf("the directory holds %v, want %v", entries, want)
	}
	for name, content := range want {
		if got, err := os.ReadFile(filepath.Join(dir, name)); err != nil || string(got) != content {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, content)
		}
	}
}

// written returns an uncommitted file.
func written(t *testing.T, target, content string) *File {
	t.Helper()
	f, err := Create(target, 0o600, false)
	check(t, err)
	_, err = f.Write([]byte(content))
	check(t, err)
	return f
}

func TestFailedCloseCommitsNothing(t *testing.T) {
	for _, guard := range []*Guard{nil, NewGuard()} {
		t.Chdir(t.TempDir())
		check(t, os.WriteFile("a", []byte("old"), 0o600))
		f := written(t, "a", "new")
		check(t, f.file.Close()) // so that Commit's Close fails
		if failure, ok := errors.AsType[*fs.PathError](guard.Commit(f, true, "input")); !ok || failure.Path != "a" {
			t.Errorf("got %v, want an error that names the target", failure)
		}
		f.Discard()
		wantFiles(t, ".", map[string]string{"a": "old"})
	}
}

func TestGuardReplacesNoInputAndNoOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("input", []byte("input"), 0o600))
	check(t, os.WriteFile("other", []byte("other"), 0o600))
	guard := NewGuard()
	guard.Protect("input", "an input")
	if f := written(t, "other", "unforced"); !errors.Is(guard.Commit(f, false, "a"), fs.ErrExist) {
		t.Error("a file was replaced without leave")
	} else {
		f.Discard()
	}
	check(t, guard.Commit(written(t, "new", "first"), false, "a"))
	replaced, _, err := files.Identify("other")
	check(t, err)
	check(t, guard.Commit(written(t, "other", "first"), true, "b"))
	if guard.roles[replaced] != "the output of b" {
		t.Error("a cached name for the replaced file would not be recognised")
	}
	for target, role := range map[string]string{"./input": "an input", "./new": "the output of a",
		"./other": "the output of b"} {
		f := written(t, target, "second")
		if clash, ok := errors.AsType[*ClashError](guard.Commit(f, true, "c")); !ok || clash.Role != role {
			t.Errorf("%s: got %v, want a clash with %s", target, clash, role)
		}
		f.Discard()
	}
	wantFiles(t, ".", map[string]string{"input": "input", "new": "first", "other": "first"})
}

func TestSparseFileHoldsWhatWasWritten(t *testing.T) {
	target := filepath.Join(t.TempDir(), "a")
	lengths := rapid.OneOf(rapid.IntRange(0, 3), rapid.IntRange(pageSize-2, pageSize+2), rapid.IntRange(0, 4*pageSize))
	rapid.Check(t, func(t *rapid.T) {
		f, err := Create(target, 0o600, true)
		check(t, err)
		var want []byte
		for _, runs := range rapid.SliceOfN(rapid.SliceOfN(lengths, 0, 4), 0, 6).Draw(t,
			"zeros between the ones of each write") {
			var data []byte
			for i, length := range runs {
				data = append(append(data, bytes.Repeat([]byte{1}, min(i, 1))...), make([]byte, length)...)
			}
			if n, err := f.Write(data); n != len(data) || err != nil {
				t.Fatalf("wrote %d of %d bytes: %v", n, len(data), err)
			}
			want = append(want, data...)
		}
		check(t, f.Flush())
		check(t, f.Commit(true))
		if got, err := os.ReadFile(target); err != nil || !bytes.Equal(got, want) {
			t.Fatalf("got %d bytes, %v; want %d", len(got), err, len(want))
		}
	})
}

func TestRunsEndAtPageBoundaries(t *testing.T) {
	data := make([]byte, 3*pageSize)
	data[len(data)-1] = 1
	if length, isZero := nextRun(data, 100); length != 3*pageSize-100 || !isZero {
		t.Errorf("got a run of %d bytes, zeros: %t", length, isZero)
	}
}

func TestOnlyUnfinishedFilesAreRegistered(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, err := Create("missing/a", 0o600, false); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
	check(t, written(t, "a", "").Commit(false))
	written(t, "b", "").Discard()
	for f := range unfinished.files.Range {
		t.Errorf("a signal would try to remove the file for %s", f.(*File).target)
	}
}

func TestZerosThatCannotBeWrittenAreAnError(t *testing.T) {
	t.Chdir(t.TempDir())
	f, err := Create("a", 0o600, true)
	check(t, err)
	defer f.Discard()
	_, err = f.Write(make([]byte, 10))
	check(t, err)
	check(t, f.file.Close())
	if err := f.Flush(); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("got %v", err)
	}
}

func TestGuardLetsOneOfManyCommitsThrough(t *testing.T) {
	t.Chdir(t.TempDir())
	for range 50 {
		guard, start := NewGuard(), make(chan struct{})
		var committed atomic.Int32
		var running sync.WaitGroup
		for range 4 {
			f := written(t, "a", "")
			running.Go(func() {
				defer f.Discard()
				<-start
				if guard.Commit(f, true, "input") == nil {
					committed.Add(1)
				}
			})
		}
		close(start)
		running.Wait()
		if committed.Load() != 1 {
			t.Fatalf("%d commits went through", committed.Load())
		}
	}
}

func TestNoFileAppearsAfterTheCleanUp(t *testing.T) {
	var r registry
	r.removeAll()
	if r.alive.TryRLock() {
		t.Error("another worker could still create a file")
	}
}
