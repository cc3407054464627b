package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/plzw/plzw/internal/strace"
)

// traceChanges runs plzw in dir, and returns its calls that sync, name or remove
// a file, as words such as "fsync:TEMP" and "unlink:a".
func traceChanges(t *testing.T, dir string, args ...string) string {
	t.Helper()
	cmd := plzw(t, dir, args...)
	trace := strace.Wrap(t, cmd, "-y", "-e", "trace=/^(fsync|rename|unlink|mkdir)")
	finish(t, cmd, exitSuccess)

	resolved, err := filepath.EvalSymlinks(dir)
	check(t, err)
	text := strings.ReplaceAll(trace(), resolved, ".")
	text = regexp.MustCompile(`plzw-\w+\.tmp`).ReplaceAllString(text, "TEMP")
	var calls []string
	pattern := regexp.MustCompile(`(fsync)\(\d+<(.*?)>|(rename|unlink|mkdir).*"(.*)"`)
	for _, call := range pattern.FindAllStringSubmatch(text, -1) {
		calls = append(calls, call[1]+call[3]+":"+filepath.Clean(call[2]+call[4]))
	}
	return strings.Join(calls, " ")
}

func TestSyncsComeBeforeAnythingIsDeleted(t *testing.T) {
	for args, want := range map[string]string{
		"d/a":                "rename:d/a.plzw",
		"--output-dir x d/a": "mkdir:x rename:x/a.plzw",
		"--rm d/a":           "fsync:d/TEMP rename:d/a.plzw fsync:d unlink:d/a",
		"--synchronous d/a":  "fsync:d/TEMP rename:d/a.plzw fsync:d",
		"-f -o old d/a":      "fsync:TEMP rename:old",
		"--rm -r --output-dir x/y d": "mkdir:x fsync:. mkdir:x/y fsync:x mkdir:x/y/d fsync:x/y " +
			"fsync:x/y/d/TEMP rename:x/y/d/a.plzw fsync:x/y/d unlink:d/a",
	} {
		dir := t.TempDir()
		check(t, os.Mkdir(filepath.Join(dir, "d"), 0o755))
		writeFile(t, dir, "d/a", []byte("data"))
		writeFile(t, dir, "old", nil)
		if got := traceChanges(t, dir, strings.Fields(args)...); got != want {
			t.Errorf("plzw %s:\n got %s\nwant %s", args, got, want)
		}
	}
}

func TestFailingSystemCalls(t *testing.T) {
	for _, c := range []struct {
		inject  string
		onlyDir bool // fail the call only on the directory
		status  int
		message string
		left    string
	}{
		{"fsync:error=EINVAL", false, exitSuccess, "", "a.plzw"},
		{"fsync:error=EOPNOTSUPP", false, exitSuccess, "", "a.plzw"},
		{"fsync:error=EIO", false, exitFailure, "a.plzw: input/output error (sync failed)", "a"},
		{"fsync:error=EIO", true, exitFailure, "a: not removed: sync .: input/output error", "a a.plzw"},
		{"fchmod:error=EPERM", false, exitSuccess, "did not carry over: operation not permitted (chmod failed)",
			"a.plzw"},
		{"utimensat:error=EPERM", false, exitSuccess, "did not carry over: operation not permitted (utimes failed)",
			"a.plzw"},
		{"renameat2:error=EINVAL:when=1", false, exitSuccess, "", "a.plzw"},
		{"renameat2,linkat,?renameat:error=EIO", false, exitFailure, "a.plzw: input/output error (rename failed)", "a"},
		{"unlinkat:error=EPERM", false, exitFailure, "a: not removed: remove a: operation not permitted", "a a.plzw"},
	} {
		t.Run(c.inject, func(t *testing.T) {
			dir := t.TempDir()
			writeFile(t, dir, "a", []byte("data"))
			cmd := plzw(t, dir, "--rm", "a")
			options := []string{"-e", "inject=" + c.inject}
			if c.onlyDir {
				options = append(options, "-P", dir)
			}
			strace.Wrap(t, cmd, options...)
			_, stderr := finish(t, cmd, c.status)
			if !strings.Contains(stderr, c.message) || c.message == "" && stderr != "" {
				t.Errorf("got %q, want %q", stderr, c.message)
			}
			wantNames(t, dir, strings.Fields(c.left)...)
		})
	}
}

func TestZerosAreWrittenWhereHolesAreRefused(t *testing.T) {
	dir, data := t.TempDir(), make([]byte, 300_000)
	data[100_000] = 1
	writeFile(t, dir, "a.plzw", compressed(t, data))
	cmd := plzw(t, dir, "-d", "a.plzw")
	trace := strace.Wrap(t, cmd, "-e", "inject=/^ftruncate:error=EPERM")
	finish(t, cmd, exitSuccess)
	wantContent(t, filepath.Join(dir, "a"), data)
	if tries := strings.Count(trace(), "INJECTED"); tries != 1 {
		t.Errorf("it asked for a hole %d times, want once", tries)
	}
}

func TestOnlyNamedLinksAreFollowed(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "a", nil)
	cmd := plzw(t, dir, "-rc", "-T1", "a", ".")
	trace := strace.Wrap(t, cmd, "-e", "trace=openat")
	finish(t, cmd, exitSuccess)
	for name, want := range map[string]bool{`"a"`: false, `"./a"`: true} {
		_, call, opened := strings.Cut(trace(), name)
		call, _, _ = strings.Cut(call, "\n")
		if !opened || strings.Contains(call, "O_NOFOLLOW") != want {
			t.Errorf("%s was opened with %q", name, call)
		}
	}
}

func TestZerosShorterThanAPageAreWritten(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "a.plzw", compressed(t, make([]byte, 100)))
	cmd := plzw(t, dir, "-d", "a.plzw")
	trace := strace.Wrap(t, cmd, "-e", "trace=/^ftruncate")
	finish(t, cmd, exitSuccess)
	if strings.Contains(trace(), "ftruncate") {
		t.Errorf("it asked for a hole: %s", trace())
	}
}

func TestGroupCarriesOverWhereTheOwnerCannot(t *testing.T) {
	const drop = "setpriv --groups=5678 --bounding-set=-chown "
	need(t, drop+"true")
	dir := t.TempDir()
	writeFile(t, dir, "a", nil)
	got, _ := finish(t, shell(t, dir, "chown 1234:5678 a; chmod 4750 a; "+drop+"plzw a; stat -c '%u:%g %a' a.plzw"),
		exitSuccess)
	if want := "0:5678 750\n"; string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
