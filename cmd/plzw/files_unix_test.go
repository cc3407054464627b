//go:build unix

package main

import (
	"encoding/json"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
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

func TestRecoveryFindsRoomBesideALongName(t *testing.T) {
	dir, name := t.TempDir(), strings.Repeat("é", 125)
	writeFile(t, dir, name, []byte("good"))
	writeFile(t, dir, name+".plzw", compressed(t, make([]byte, 100), "--method=stored")[:50])
	finish(t, plzw(t, dir, "-df", "--recover", name+".plzw"), exitFailure)
	wantNames(t, dir, name[:244]+".recovered", name, name+".plzw")
	wantContent(t, filepath.Join(dir, name), []byte("good"))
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
			if info.Mode() != mode || !info.ModTime().Equal(modified) || int(owner.Uid) != uid ||
				int(owner.Gid) != gid {
				t.Errorf("%s: got %v %v %d:%d, want %v %v %d:%d",
					step.to, info.Mode(), info.ModTime(), owner.Uid, owner.Gid, mode, modified, uid, gid)
			}
		}
	}
}

// unprivileged returns the command, to be run in dir by a user who is not root.
func unprivileged(t *testing.T, dir string, args ...string) *exec.Cmd {
	t.Helper()
	if os.Geteuid() != 0 {
		return plzw(t, dir, args...)
	}
	// Root without these capabilities is bound by the owner's permission bits.
	const drop = "setpriv --bounding-set=-dac_override,-dac_read_search "
	need(t, drop+"true")
	return shell(t, dir, drop+"plzw "+strings.Join(args, " "))
}

func TestUnreadablePartsOfATree(t *testing.T) {
	dir := t.TempDir()
	check(t, os.Mkdir(filepath.Join(dir, "a"), 0))
	check(t, os.WriteFile(filepath.Join(dir, "b"), nil, 0))
	writeFile(t, dir, "c", nil)
	_, stderr := finish(t, unprivileged(t, dir, "-r", "."), exitFailure)
	check(t, os.Chmod(filepath.Join(dir, "a"), 0o700))
	want := "plzw: ./a: permission denied (open failed)\nplzw: ./b: permission denied (open failed)\n"
	if stderr != want {
		t.Errorf("got %q, want %q", stderr, want)
	}
	wantNames(t, dir, "a", "b", "c", "c.plzw")
}

func TestRemoveInADirectoryThatCannotBeRead(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "a", []byte("data"))
	check(t, os.Chmod(dir, 0o333))
	t.Cleanup(func() { _ = os.Chmod(dir, 0o700) })
	finish(t, unprivileged(t, dir, "--rm", "a"), exitSuccess)
	check(t, os.Chmod(dir, 0o700))
	wantNames(t, dir, "a.plzw")
}

func TestStandardInputPassesOnNoAttributes(t *testing.T) {
	dir := t.TempDir()
	path, past := filepath.Join(dir, "a"), time.Unix(1e9, 0)
	writeFile(t, dir, "a", []byte("data"))
	if os.Geteuid() == 0 {
		check(t, os.Chown(path, 1234, 5678))
	}
	check(t, os.Chmod(path, 0o755|fs.ModeSetuid))
	check(t, os.Chtimes(path, past, past))
	for script, want := range map[string]fs.FileMode{
		"umask 077; plzw -o out <a":            0o600,
		"umask 002; plzw -o out <a":            0o664,
		"umask 077; plzw -o out /dev/stdin <a": 0o600,
		// A file that is replaced does not become easier to read.
		"umask 077; : >out; umask 002; plzw -f -o out <a": 0o600,
	} {
		finish(t, shell(t, dir, "rm -f out; "+script), exitSuccess)
		info, err := os.Stat(filepath.Join(dir, "out"))
		check(t, err)
		owner := int(info.Sys().(*syscall.Stat_t).Uid)
		if info.Mode() != want || owner != os.Geteuid() || info.ModTime().Equal(past) {
			t.Errorf("%s: got mode %v, owner %d, time %v", script, info.Mode(), owner, info.ModTime())
		}
	}
}

func diskUsage(t *testing.T, path string) int64 {
	t.Helper()
	info, err := os.Stat(path)
	check(t, err)
	return info.Sys().(*syscall.Stat_t).Blocks * 512
}

func TestOnlyNewFilesAreSparse(t *testing.T) {
	const hole = 2 << 20
	dir := t.TempDir()
	sparseFile(t, filepath.Join(dir, "probe"), hole)
	writeFile(t, dir, "dense", make([]byte, hole))
	if diskUsage(t, filepath.Join(dir, "probe")) >= hole/2 || diskUsage(t, filepath.Join(dir, "dense")) < hole {
		t.Skip("this file system has no holes, or compresses")
	}
	data := slices.Concat([]byte("start"), make([]byte, hole), []byte("middle"), make([]byte, hole))
	writeFile(t, dir, "a.plzw", compressed(t, data, "-1"))
	writeFile(t, dir, "a.Z", compressed(t, data, "-Z"))
	for script, sparse := range map[string]bool{
		"plzw -d a.plzw":                  true,
		"plzw -d a.Z":                     true,
		"plzw -d --recover a.plzw":        true,
		"plzw -d -o a <a.plzw":            true,
		"plzw -d --no-sparse a.plzw":      false,
		"plzw -dc a.plzw >a":              false,
		"plzw -dc a.plzw >>a":             false,
		"plzw -d -o /dev/fd/3 a.plzw 3>a": false,
	} {
		finish(t, shell(t, dir, "rm -f a; "+script), exitSuccess)
		wantContent(t, filepath.Join(dir, "a"), data)
		if used := diskUsage(t, filepath.Join(dir, "a")); sparse && used > hole/8 || !sparse && used < 2*hole {
			t.Errorf("%s: the output takes %d bytes on disk", script, used)
		}
	}
}

// Go replaces a closed standard output by /dev/null, open for reading and
// writing. That must not be taken for an error, because it is also how Python's
// subprocess.DEVNULL and daemon(3) open it.
func TestNullDeviceOpenBothWaysIsAnOutput(t *testing.T) {
	finish(t, shell(t, "", "echo data | plzw 1<>/dev/null"), exitSuccess)
}

func TestMagicEntryForFile(t *testing.T) {
	need(t, "file --version")
	for flag, want := range map[string]string{"": "plzw compressed data, version ",
		"--mime-type": "application/x-plzw"} {
		got, stderr := finish(t, shell(t, "", "echo data | plzw | file -b -m ../../packaging/plzw.magic "+flag+" -"),
			exitSuccess)
		if !strings.HasPrefix(string(got), want) || stderr != "" {
			t.Errorf("got %q, %q; want %q", got, stderr, want)
		}
	}
}
