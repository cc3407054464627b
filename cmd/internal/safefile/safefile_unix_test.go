//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestNoWayOfRenamingReplaces(t *testing.T) {
	for name, move := range map[string]func(from, to string) error{
		"best":  func(from, to string) error { return rename(from, to, false) },
		"link":  renameByLink,
		"claim": renameOverClaim,
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			t.Chdir(dir)
			check(t, os.WriteFile("new", []byte("new"), 0o600))
			check(t, os.WriteFile("taken", []byte("old"), 0o600))
			if err := move("new", "taken"); !errors.Is(err, fs.ErrExist) {
				t.Errorf("got %v, want fs.ErrExist", err)
			}
			check(t, move("new", "free"))
			wantFiles(t, dir, map[string]string{"taken": "old", "free": "new"})
		})
	}
}

func TestChangedSourceStays(t *testing.T) {
	past := time.Now().Add(-time.Hour)
	for name, change := range map[string]func() error{
		"rewritten": func() error { return os.WriteFile("a", []byte("new"), 0o600) },
		"rewritten with its time set back": func() error {
			time.Sleep(20 * time.Millisecond) // a tick of the file system's clock
			return errors.Join(os.WriteFile("a", []byte("new"), 0o600), os.Chtimes("a", past, past))
		},
		"replaced": func() error {
			return errors.Join(os.WriteFile("b", []byte("new"), 0o600), os.Chtimes("b", past, past),
				os.Rename("b", "a"))
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			t.Chdir(dir)
			check(t, os.WriteFile("a", []byte("old"), 0o600))
			check(t, os.Chtimes("a", past, past))
			source := watch(t, "a")
			check(t, change())
			if err := source.Remove("a.plzw"); !errors.Is(err, ErrChanged) {
				t.Errorf("got %v, want ErrChanged", err)
			}
			wantFiles(t, dir, map[string]string{"a": "new"})
		})
	}
}

func TestModeWhenOwnerCannotCarryOver(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	file, err := os.Create(path)
	check(t, err)
	check(t, file.Close()) // so that Chown fails, even for root
	for mode, want := range map[fs.FileMode]fs.FileMode{0o640: 0o600, 0o604: 0o600, 0o775 | fs.ModeSetuid: 0o755} {
		check(t, os.Chmod(path, mode))
		info, err := os.Stat(path)
		check(t, err)
		if got, sameGroup := copyOwner(file, info); got != want || sameGroup {
			t.Errorf("%v became %v, want %v", mode, got, want)
		}
	}
}

func TestOpenRegularAfterASwap(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("secret", nil, 0o600))
	check(t, os.Symlink("secret", "link"))
	check(t, syscall.Mkfifo("pipe", 0o600))
	if _, err := OpenRegular("link", false); err == nil {
		t.Error("a symbolic link was followed")
	}
	for _, name := range []string{"link", "pipe"} { // the pipe has no writer
		file, err := OpenRegular(name, true)
		check(t, err)
		check(t, file.Close())
	}
}

// A file with other hard links is not judged by its ctime, so each of the other
// signs must be enough.
func TestChangedSourceWithOtherNamesStays(t *testing.T) {
	past := time.Unix(1e9, 0)
	for name, c := range map[string]struct {
		change func() error
		want   error
	}{
		"other name removed": {func() error { return os.Remove("b") }, nil},
		"new time":           {func() error { return os.WriteFile("a", []byte("new"), 0o600) }, ErrChanged},
		"new size": {func() error {
			return errors.Join(os.WriteFile("a", []byte("longer"), 0o600), os.Chtimes("a", past, past))
		}, ErrChanged},
		"new file": {func() error {
			return errors.Join(os.WriteFile("c", []byte("new"), 0o600), os.Chtimes("c", past, past),
				os.Rename("c", "a"))
		}, ErrChanged},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			check(t, errors.Join(os.WriteFile("a", []byte("old"), 0o600), os.Chtimes("a", past, past),
				os.Link("a", "b")))
			source := watch(t, "a")
			time.Sleep(20 * time.Millisecond) // a tick of the file system's clock
			check(t, c.change())
			if err := source.Remove("a.plzw"); !errors.Is(err, c.want) {
				t.Errorf("got %v, want %v", err, c.want)
			}
		})
	}
}

func TestSourceStaysIfTheOutputsDirectoryIsGone(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("a", []byte("only copy"), 0o600))
	if err := watch(t, "a").Remove("gone/a.plzw"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
	wantFiles(t, ".", map[string]string{"a": "only copy"})
}

func TestLinkInPlaceOfTheTemporaryFileIsNotFollowed(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, errors.Join(os.WriteFile("victim", nil, 0o600), os.Symlink("victim", "planted")))
	if _, err := createNew("planted", 0o600); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v, want fs.ErrExist", err)
	}
	f, past := written(t, "a", ""), time.Unix(1e9, 0)
	defer f.Discard()
	check(t, os.Rename("planted", f.file.Name()))
	check(t, setModTime(f.file, past))
	if info, err := os.Stat("victim"); err != nil || info.ModTime().Equal(past) {
		t.Errorf("the time was set through the link: %v", err)
	}
}

func TestGuardFailsIfItCannotSeeTheTarget(t *testing.T) {
	if err := NewGuard().Check(os.DevNull + "/a"); !errors.Is(err, syscall.ENOTDIR) {
		t.Errorf("got %v", err)
	}
}

func TestFailedClaimLeavesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := renameOverClaim("missing", "a"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
	wantFiles(t, ".", nil)
}

func watch(t *testing.T, name string) *Source {
	t.Helper()
	file, err := OpenRegular(name, false)
	check(t, err)
	t.Cleanup(func() { _ = file.Close() })
	info, err := file.Stat()
	check(t, err)
	source, err := Watch(file, info)
	check(t, err)
	return source
}

func TestTreeFollowsNoLinkBelowItsRoot(t *testing.T) {
	root, outside := t.TempDir(), t.TempDir()
	link := filepath.Join(root, "link")
	check(t, os.Symlink(outside, link))
	err := NewTree(root, false).Make([]Dir{{Path: link, Perm: 0o700}, {Path: filepath.Join(link, "a"), Perm: 0o700}})
	if err == nil {
		t.Error("got no error")
	}
	wantFiles(t, outside, nil)
}
