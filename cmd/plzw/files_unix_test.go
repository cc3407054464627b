//go:build unix

package main

import (
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestOddNames(t *testing.T) {
	shown := map[string]string{
		"two  words":             "two  words",
		"-dash":                  "-dash",
		"-test.txt":              "-test.txt",
		"数据 بيانات":              "数据 بيانات",
		"100%s":                  "100%s",
		"a\x1b[2J\nb\u009b":      `a\x1b[2J\nb\u009b`,
		"\u202etxt.exe":          `\u202etxt.exe`,
		strings.Repeat("n", 250): strings.Repeat("n", 250),
	}
	const invalid = "caf\xe9"
	if runtime.GOOS == "linux" {
		shown[invalid] = `caf\xe9`
	}
	for name, want := range shown {
		dir := t.TempDir()
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(name), 0o644))
		_, verbose := finish(t, plzw(t, dir, "-v", "--rm", "--", name), exitSuccess)
		wantNames(t, dir, name+".plzw")
		finish(t, plzw(t, dir, "-d", "--", name+".plzw"), exitSuccess)
		wantContent(t, filepath.Join(dir, name), []byte(name))

		_, refusal := finish(t, plzw(t, dir, "--", name), exitFailure)
		_, usage := finish(t, plzw(t, dir, "--method", name), exitUsage)
		table, _ := finish(t, plzw(t, dir, "-l", "--", name+".plzw"), exitSuccess)
		for _, text := range []string{verbose, refusal, usage, string(table)} {
			if !strings.Contains(text, want) {
				t.Errorf("%q does not show the name as %s", text, want)
			}
		}

		listing, _ := finish(t, plzw(t, dir, "-l", "--json", "--", name+".plzw"), exitSuccess)
		var files []struct{ Name string }
		check(t, json.Unmarshal(listing, &files))
		if name == invalid {
			name = want
		}
		if files[0].Name != name+".plzw" || strings.ContainsAny(string(listing), "\x1b\u009b\u202e") {
			t.Errorf("%q is listed as %q", name, listing)
		}
	}
}

func TestNameWithNoRoomForSuffix(t *testing.T) {
	dir, name := t.TempDir(), strings.Repeat("n", 255)
	check(t, os.WriteFile(filepath.Join(dir, name), nil, 0o644))
	if _, stderr := finish(t, plzw(t, dir, "--rm", name), exitFailure); !strings.Contains(stderr, "too long; use -o") {
		t.Errorf("got %q", stderr)
	}
	wantNames(t, dir, name)
}

func TestAttributesCarryOverBothWays(t *testing.T) {
	modified := time.Date(2001, 2, 3, 4, 5, 6, 789000, time.UTC)
	uid, gid := os.Geteuid(), os.Getegid()
	if uid == 0 {
		uid, gid = 1234, 5678
	}
	for _, mode := range []fs.FileMode{0o400, 0o666, 0o750 | fs.ModeSetuid} {
		dir := t.TempDir()
		path := filepath.Join(dir, "a")
		check(t, os.WriteFile(path, []byte("data"), 0o600))
		check(t, os.Chown(path, uid, gid))
		check(t, os.Chmod(path, mode))
		check(t, os.Chtimes(path, modified, modified))
		for _, step := range []struct{ flag, from, to string }{{"-6", "a", "a.plzw"}, {"-d", "a.plzw", "a"}} {
			finish(t, plzw(t, dir, "--rm", step.flag, step.from), exitSuccess)
			info, err := os.Stat(filepath.Join(dir, step.to))
			check(t, err)
			owner := info.Sys().(*syscall.Stat_t)
			if info.Mode() != mode || !info.ModTime().Equal(modified) || int(owner.Uid) != uid || int(owner.Gid) != gid {
				t.Errorf("%s: got %v %v %d:%d, want %v %v %d:%d",
					step.to, info.Mode(), info.ModTime(), owner.Uid, owner.Gid, mode, modified, uid, gid)
			}
		}
	}
}

func TestUnreadablePartsOfATree(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root may read anything")
	}
	dir := t.TempDir()
	check(t, os.Mkdir(filepath.Join(dir, "a"), 0))
	check(t, os.WriteFile(filepath.Join(dir, "b"), nil, 0))
	check(t, os.WriteFile(filepath.Join(dir, "c"), nil, 0o644))
	_, stderr := finish(t, plzw(t, dir, "-r", "."), exitFailure)
	check(t, os.Chmod(filepath.Join(dir, "a"), 0o700))
	if want := "plzw: ./a: permission denied\nplzw: ./b: permission denied\n"; stderr != want {
		t.Errorf("got %q, want %q", stderr, want)
	}
	wantNames(t, dir, "a", "b", "c", "c.plzw")
}
