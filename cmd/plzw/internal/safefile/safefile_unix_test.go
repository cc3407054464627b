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
			return errors.Join(os.WriteFile("b", []byte("new"), 0o600), os.Chtimes("b", past, past), os.Rename("b", "a"))
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			t.Chdir(dir)
			check(t, os.WriteFile("a", []byte("old"), 0o600))
			check(t, os.Chtimes("a", past, past))
			file, err := OpenRegular("a", false)
			check(t, err)
			defer func() { _ = file.Close() }()
			info, err := file.Stat()
			check(t, err)
			source, err := Watch(file, info)
			check(t, err)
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
		if got := copyOwner(file, info); got != want {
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
